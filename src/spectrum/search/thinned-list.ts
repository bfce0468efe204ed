// Follows one list of paths through one coset. When the list grows too long, paths are dropped at random, and each that
// is kept then stands for those that were not.
import { offer, type Samples } from './samples.js';
import { STEPS_PER_WORD, type Suffix, type Suffixes } from './suffix.js';
import { constraintValue, Paths, penalty, type Tree } from './tree.js';

/** These parts of a ThinnedJob. */
interface ListSettings {
  mostWeight: number;
  cosets: readonly { paths: number }[];
  isLevel: boolean;
}

/**
 * Paths side by side: the place of each in memory, the value of its latest bit, its metric, and how many it stands
 * for.
 */
class List {
  size = 0;
  readonly places: Int32Array;
  readonly values: Uint8Array;
  readonly metrics: Int32Array;
  readonly counts: Float64Array;

  constructor(room: number) {
    this.places = new Int32Array(room);
    this.values = new Uint8Array(room);
    this.metrics = new Int32Array(room);
    this.counts = new Float64Array(room);
  }

  push(place: number, value: number, metric: number, count: number): void {
    this.places[this.size] = place;
    this.values[this.size] = value;
    this.metrics[this.size] = metric;
    this.counts[this.size] = count;
    this.size++;
  }
}

/**
 * Early paths have the most descendants, and often meet a run of frozen bits that few get through. So a search holds
 * half of its steps in reserve, and lets the list grow by this share of what is left of them, up to a most.
 */
const BURST = { share: 1 / 16, mostTimes: 32, mostBytes: 2 ** 25 };

/** Takes the word that is in a place in memory, and how many it stands for. */
type OnWord = (place: number, weight: number, count: number) => void;

/** What one search of one coset has found, by weight. */
type Run = Record<'counts' | 'variances' | 'grains' | 'steps', Float64Array>;

function emptyRun(mostWeight: number): Run {
  const byWeight = () => new Float64Array(mostWeight + 1);
  return { counts: byWeight(), variances: byWeight(), grains: byWeight(), steps: byWeight() };
}

export class ListSearch {
  private readonly mostWeight: number;
  private readonly isLevel: boolean;
  private result: Run;
  private readonly paths: Paths;
  /** The u of each place in memory, of `words` words each. */
  private readonly us: Uint32Array;
  private readonly words: number;
  private readonly room: number;
  private readonly children: List;
  private readonly list: List;
  private readonly childrenOf: Uint8Array;
  /** For each place in memory, the least weight at which no suffix has counted its path's words. */
  private readonly uncounted: Int32Array;
  /** The places that paths have left, and the first that none has had yet. */
  private free: number[] = [];
  private unused = 0;

  constructor(
    private readonly tree: Tree,
    private readonly suffixes: Suffixes,
    { mostWeight, cosets, isLevel }: ListSettings,
    private readonly samples: Samples,
  ) {
    this.mostWeight = mostWeight;
    this.isLevel = isLevel;
    this.result = emptyRun(mostWeight);
    // Thinning can leave two paths more than its share for each metric.
    this.room = this.longest(Math.max(...cosets.map(({ paths }) => paths))) + 2 * (mostWeight + 1);
    this.paths = new Paths(tree, this.room, false);
    this.words = Math.ceil(tree.length / 32);
    this.us = new Uint32Array(this.room * this.words);
    this.list = new List(this.room);
    this.children = new List(2 * this.room);
    this.childrenOf = new Uint8Array(this.room);
    this.uncounted = new Int32Array(this.room);
  }

  /** One search of one coset. */
  run(first: number, mostPaths: number, uniform: () => number): Run {
    this.result = emptyRun(this.mostWeight);
    const { list, result } = this;
    let salt: number | undefined;
    const onWord: OnWord = (place, weight, count) => {
      if (weight < this.uncounted[place]) return;
      result.counts[weight] += count;
      salt ??= Math.floor(uniform() * 2 ** 32);
      offer(this.samples, weight, this.uOf(place), count, salt);
    };
    this.uncounted[0] = 0;
    this.free = [];
    this.unused = 1;
    this.us.fill(0, 0, this.words);
    list.size = 0;
    list.push(0, 0, 0, 1);
    let reserve = (mostPaths * (this.tree.length - first)) / 2;
    for (let bit = 0; bit < this.tree.length && list.size > 0; bit++) {
      const suffix = this.suffixes[bit];
      if (suffix && bit > first) this.finish(suffix, mostPaths, uniform, onWord);
      this.branch(bit, first);
      const allowed = Math.min(this.longest(mostPaths), Math.floor(mostPaths / 2 + BURST.share * reserve));
      if (this.children.size > allowed) this.thin(allowed, uniform);
      reserve -= Math.max(0, this.children.size - mostPaths / 2);
      this.advance(bit);
    }
    for (let i = 0; i < list.size; i++) onWord(list.places[i], list.metrics[i], list.counts[i]);
    return result;
  }

  private uOf(place: number): Uint32Array {
    return this.us.subarray(place * this.words, (place + 1) * this.words);
  }

  /** The least weight of any word that a path may still add to the counts. */
  private lightestOf(place: number, metric: number): number {
    return Math.max(metric, this.uncounted[place]);
  }

  /**
   * Counts each path's words up to the weight that the suffix reaches. The path goes on for the heavier ones. The paths
   * of one metric may take as many steps together as a full list would take bit by bit. Weights that cost a path more
   * than its share are counted only by chance, and then count for more.
   */
  private finish(suffix: Suffix, mostPaths: number, uniform: () => number, onWord: OnWord): void {
    const { list, result } = this;
    const members = new Int32Array(this.mostWeight + 1);
    for (let i = 0; i < list.size; i++) members[list.metrics[i]]++;
    for (let i = 0; i < list.size; i++) {
      const place = list.places[i];
      const lightest = this.lightestOf(place, list.metrics[i]);
      const allowed = suffix.size * Math.max(1, mostPaths / members[list.metrics[i]]);
      const ending = suffix.endingOf(this.paths, place, this.uOf(place), list.metrics[i], this.mostWeight);
      if (ending.reach < lightest) continue;
      const oddsAt = (weight: number) => Math.max(1, ending.mostSteps(weight) / allowed);
      const luck = uniform();
      let top = -1;
      for (let weight = lightest; weight <= ending.reach; weight++) {
        const stepsBelow = weight > lightest ? ending.stepsToFind(weight - 1) : 0;
        result.steps[weight] += list.counts[i] * (ending.stepsToFind(weight) - stepsBelow);
        const odds = oddsAt(weight);
        if (odds > 1) result.grains[weight] = Math.max(result.grains[weight], odds * list.counts[i]);
        if (luck * odds < 1) top = weight;
      }
      if (top >= 0) {
        ending.list(top, (weight) => {
          if (weight < lightest) return;
          const count = list.counts[i] * oddsAt(weight);
          result.steps[weight] += count * STEPS_PER_WORD;
          result.variances[weight] += count * (count - 1);
          onWord(place, weight, count);
        });
      }
      this.uncounted[place] = ending.reach + 1;
    }
  }

  private longest(mostPaths: number): number {
    if (this.isLevel) return mostPaths;
    const bytesPerPath = 4 * this.tree.length;
    return Math.max(mostPaths, Math.min(BURST.mostTimes * mostPaths, BURST.mostBytes / bytesPerPath));
  }

  /** Lists the ways in which each path can go on. A child has its parent's place for now. */
  private branch(bit: number, first: number): void {
    const { list, children, mostWeight } = this;
    const constraint = this.tree.constraints[bit];
    children.size = 0;
    for (let i = 0; i < list.size; i++) {
      const place = list.places[i];
      const metric = list.metrics[i];
      const lightest = this.lightestOf(place, metric);
      if (lightest > mostWeight) continue;
      const message = this.paths.message(place, bit);
      let forced = -1;
      if (bit <= first) forced = Number(bit === first);
      else if (constraint) forced = constraintValue(constraint, this.us, place * this.words);
      if (bit > first) this.result.steps[lightest] += list.counts[i];
      for (let value = 0; value < 2; value++) {
        const next = metric + penalty(message, value);
        if (next <= mostWeight && forced !== 1 - value) children.push(place, value, next, list.counts[i]);
      }
    }
  }

  /** Unless the list is level, the lowest metric gets half of the paths. The other metrics share the rest equally. */
  private thin(mostPaths: number, uniform: () => number): void {
    const { children, mostWeight } = this;
    const totals = new Float64Array(mostWeight + 1);
    const members = new Int32Array(mostWeight + 1);
    for (let i = 0; i < children.size; i++) {
      totals[children.metrics[i]] += children.counts[i];
      members[children.metrics[i]]++;
    }
    const present: number[] = [];
    for (let metric = 0; metric <= mostWeight; metric++) if (members[metric] > 0) present.push(metric);

    // A path that stands for fewer than its metric's grain is either raised to that, or dropped.
    const grains = new Float64Array(mostWeight + 1);
    const phases = new Float64Array(mostWeight + 1);
    let left = mostPaths;
    present.forEach((metric, index) => {
      const ways = index === 0 && !this.isLevel ? Math.min(2, present.length) : present.length - index;
      const share = Math.max(1, Math.floor(left / ways));
      left -= Math.min(share, members[metric]);
      if (members[metric] <= share) return;
      grains[metric] = totals[metric] / share;
      phases[metric] = uniform();
    });

    // Systematic sampling: a path is kept each time that the sum of the chances passes a whole number.
    const size = children.size;
    children.size = 0;
    for (let i = 0; i < size; i++) {
      const metric = children.metrics[i];
      const count = children.counts[i];
      if (count < grains[metric]) {
        const lightest = this.lightestOf(children.places[i], metric);
        this.result.grains[lightest] = Math.max(this.result.grains[lightest], grains[metric]);
        phases[metric] += count / grains[metric];
        if (phases[metric] < 1) continue;
        phases[metric]--;
      }
      children.push(children.places[i], children.values[i], metric, Math.max(count, grains[metric]));
    }
  }

  /** Makes the children the list. Where a path has two, the first gets a copy of it. */
  private advance(bit: number): void {
    const { list, children, childrenOf, us, words } = this;
    for (let i = 0; i < children.size; i++) childrenOf[children.places[i]]++;
    for (let i = 0; i < list.size; i++) if (childrenOf[list.places[i]] === 0) this.free.push(list.places[i]);
    list.size = 0;
    for (let i = 0; i < children.size; i++) {
      const parent = children.places[i];
      let place = parent;
      childrenOf[parent]--;
      if (childrenOf[parent] > 0) {
        place = this.free.pop() ?? this.unused;
        if (place === this.unused) this.unused++;
        this.paths.copy(parent, place, bit);
        us.copyWithin(place * words, parent * words, (parent + 1) * words);
        this.uncounted[place] = this.uncounted[parent];
      }
      us[place * words + (bit >>> 5)] |= children.values[i] << (bit & 31);
      this.paths.decide(place, bit, children.values[i]);
      list.push(place, children.values[i], children.metrics[i], children.counts[i]);
    }
  }
}
