// Syndrome decoding by meeting in the middle. A word is cut into columns, each of which can be changed in some ways.
// This lists every set of changes, at most one to a column, that has a given syndrome and fits a budget.

export interface Change {
  column: number;
  /** The positions of the column that it flips. */
  mask: number;
  syndrome: number;
  /** The weight that it adds. A change that adds none is free. */
  cost: number;
}

/** How many sets of changes fit a budget at most, and about how many uses of a hash table it takes to try them all. */
export interface ChangeCount {
  sets: number;
  lookups: number;
}

/** The odd number nearest to 2^32 over the golden ratio, for Fibonacci hashing. */
const SCRAMBLE = 0x9e3779b9;

/** Making typed arrays anew would take longer than most matches do. So these are kept, and grow when they must. */
const scratch = {
  probes: new Int32Array(0),
  keys: new Int32Array(0),
  links: new Int32Array(0),
  heads: new Int32Array(0),
};

function borrow(name: keyof typeof scratch, length: number): Int32Array {
  if (scratch[name].length < length) scratch[name] = new Int32Array(2 * length);
  return scratch[name];
}

/**
 * Writes the syndromes of all the ways to pick at most one change from each column. Read in mixed radix, an index has
 * a digit for each column, the first lowest. The digit 0 picks none.
 */
function writeSyndromes(syndromes: Int32Array, columns: readonly Change[][]): void {
  syndromes[0] = 0;
  let filled = 1;
  for (const changes of columns) {
    const before = filled;
    for (const { syndrome } of changes) {
      for (let i = 0; i < before; i++) syndromes[filled + i] = syndromes[i] ^ syndrome;
      filled += before;
    }
  }
}

/** A hash table of those syndromes. Its chains run from the last entry down, and end at −1. */
function tableOf(columns: readonly Change[][]) {
  const size = waysOf(columns);
  // With four slots or more for each entry, most look-ups meet an empty one.
  const shift = Math.clz32(size) - 2;
  const slots = 1 << (32 - shift);
  const keys = borrow('keys', size);
  const links = borrow('links', size);
  const heads = borrow('heads', slots).fill(-1, 0, slots);
  writeSyndromes(keys, columns);
  for (let entry = 0; entry < size; entry++) {
    const slot = Math.imul(keys[entry], SCRAMBLE) >>> shift;
    links[entry] = heads[slot];
    heads[slot] = entry;
  }
  return { keys, heads, links, shift };
}

const waysOf = (columns: readonly Change[][]): number => columns.reduce((ways, { length }) => ways * (length + 1), 1);

function pickedBy(index: number, columns: readonly Change[][]): Change[] {
  const picked: Change[] = [];
  let rest = index;
  for (const changes of columns) {
    const digit = rest % (changes.length + 1);
    if (digit > 0) picked.push(changes[digit - 1]);
    rest = (rest - digit) / (changes.length + 1);
  }
  return picked;
}

/**
 * One side of the match is a hash table. It holds the free changes of some columns, with or without one paid change.
 * The other side has the free changes of the other columns, with any paid changes that come before that one.
 */
export class Changes {
  /** The free changes, for each column that has any, and the others by cost. */
  private readonly free: Change[][] = [];
  private readonly paid: Change[][] = [];

  /** The changes of one column must come one after another. */
  add(change: Change): void {
    if (change.cost > 0) {
      this.paid[change.cost] ??= [];
      this.paid[change.cost].push(change);
      return;
    }
    const last = this.free.at(-1);
    if (last?.[0].column === change.column) last.push(change);
    else this.free.push([change]);
  }

  /** For each budget up to this one. */
  workUpTo(budget: number): ChangeCount[] {
    const ways = waysOf(this.free);
    let lookups = 0;
    return this.paidCounts(budget).map(({ singles, sets, openSets }) => {
      // A larger budget must never seem cheaper, as thinning lists all lighter words along with the heavier.
      lookups = Math.max(lookups, this.halves(singles, openSets).lookups);
      return { sets: ways * sets, lookups };
    });
  }

  solve(syndrome: number, budget: number, onSet: (changes: Change[], cost: number) => void): void {
    const { singles, openSets } = this.paidCounts(budget)[budget];
    const { cut } = this.halves(singles, openSets);
    const tabled = this.free.slice(0, cut);
    const probed = this.free.slice(cut);
    let paid: Change[] = [];
    for (let cost = 1; cost <= budget; cost++) if (this.paid[cost]) paid = paid.concat(this.paid[cost]);
    // In the table the paid changes are one more column, the last.
    const { keys, heads, links, shift } = tableOf([...tabled, paid]);
    const tabledWays = waysOf(tabled);
    const probedWays = waysOf(probed);
    const probes = borrow('probes', probedWays);
    writeSyndromes(probes, probed);
    const chosen: Change[] = [];

    function onMatch(entry: number, probe: number, spent: number): void {
      const last: Change | undefined = entry < tabledWays ? undefined : paid[Math.floor(entry / tabledWays) - 1];
      const cost = spent + (last?.cost ?? 0);
      if (cost > budget) return;
      const set = [...pickedBy(entry % tabledWays, tabled), ...pickedBy(probe, probed), ...chosen];
      if (last) set.push(last);
      if (cost === 0 || new Set(set.map(({ column }) => column)).size === set.length) onSet(set, cost);
    }

    /** Finds the sets that add paid changes, from this one on, to those that are chosen. */
    function extend(from: number, rest: number, spent: number): void {
      // The entries without a paid change come first, and are for the set without any.
      const leastEntry = from === 0 ? 0 : (from + 1) * tabledWays;
      for (let probe = 0; probe < probedWays; probe++) {
        const key = rest ^ probes[probe];
        for (let entry = heads[Math.imul(key, SCRAMBLE) >>> shift]; entry >= leastEntry; entry = links[entry])
          if (keys[entry] === key) onMatch(entry, probe, spent);
      }
      for (let i = from; i + 1 < paid.length && spent + paid[i].cost + paid[i + 1].cost <= budget; i++) {
        chosen.push(paid[i]);
        extend(i + 1, rest ^ paid[i].syndrome, spent + paid[i].cost);
        chosen.pop();
      }
    }
    extend(0, syndrome, 0);
  }

  /** How many columns' free changes go into the table, so that the two sides together are smallest. */
  private halves(singles: number, openSets: number): { cut: number; lookups: number } {
    let tabled = 1 + singles;
    let probed = openSets * waysOf(this.free);
    let cut = 0;
    for (const { length } of this.free) {
      if (tabled * (length + 1) >= probed) break;
      tabled *= length + 1;
      probed /= length + 1;
      cut++;
    }
    return { cut, lookups: tabled + probed };
  }

  /** For each budget: the paid changes that fit it, their sets that do, and those with room for their dearest again. */
  private paidCounts(budget: number): { singles: number; sets: number; openSets: number }[] {
    const counts = [{ singles: 0, sets: 1, openSets: 1 }];
    for (let cost = 1; cost <= budget; cost++) counts.push({ singles: 0, sets: 0, openSets: 0 });
    for (let cost = 1; cost <= budget; cost++) {
      const singles = this.paid[cost]?.length ?? 0;
      counts[cost].singles = singles;
      for (let before = budget - cost; singles > 0 && before >= 0; before--) {
        let ways = counts[before].sets;
        for (let taken = 1; ways > 0 && before + taken * cost <= budget; taken++) {
          const spent = before + taken * cost;
          ways *= (singles - taken + 1) / taken;
          counts[spent].sets += ways;
          if (spent + cost <= budget) counts[spent + cost].openSets += ways;
        }
      }
    }
    // So far each count is for its exact cost.
    for (let cost = 1; cost <= budget; cost++) {
      counts[cost].singles += counts[cost - 1].singles;
      counts[cost].sets += counts[cost - 1].sets;
      counts[cost].openSets += counts[cost - 1].openSets;
    }
    return counts;
  }
}
