// What a reader of results must be told: which trials are missing, and which lines were not used.
import { type Notify, printable } from '../errors.js';
import { between, byStart, gapsIn, spanText, trialsIn } from '../trials/ranges.js';
import { endOf, type Range } from '../trials/task.js';
import { type Entry, type Ledger, taskText } from './ledger.js';
import { fullestParts } from './overlaps.js';
import type { StretchPart } from './stretch.js';

/** A note names this many ranges, and counts the rest. */
const MOST_NAMED = 3;

function listed(texts: readonly string[]): string {
  const rest = texts.length - MOST_NAMED;
  return (
    texts.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? `, and ${rest} more ${rest > 1 ? 'ranges' : 'range'}` : '')
  );
}

/** The gaps before the last trial that is stored, or that a shard was told of. */
export function missingTrials(ledger: Ledger, { task, views }: Entry): Range[] {
  const parts = ledger.partsFor(task);
  const totals = new Map(views.flatMap(({ shard }) => (shard ? [[shard.index, shard.totals.at(-1) ?? 0]] : [])));
  const end = [...totals.values(), ...parts.map(endOf)].reduce((most, trial) => Math.max(most, trial), 0);
  return gapsIn(between(0, end), parts);
}

/** The parts that are not used, other than plain repeats: those that start and end where used lines do. */
function setAside({ stretches }: Entry): StretchPart[] {
  const used = fullestParts(stretches);
  if (trialsIn(used) === trialsIn(stretches.map(({ whole }) => whole))) return [];
  const unused = stretches.flatMap((stretch) => {
    const own = used.filter((part) => part.stretch === stretch);
    return gapsIn(stretch.whole, own).map((gap) => ({ ...gap, stretch }));
  });
  const isUsedBoundary = (trial: number) =>
    used.some((part) => part.start <= trial && trial <= endOf(part) && part.stretch.boundaries.includes(trial));
  function isRepeat(chain: StretchPart[]): boolean {
    const range = between(chain[0].start, endOf(chain[chain.length - 1]));
    return isUsedBoundary(range.start) && isUsedBoundary(endOf(range)) && gapsIn(range, used).length === 0;
  }
  return chainsOf(unused).flatMap((chain) => (isRepeat(chain) ? [] : chain));
}

/** Lists of parts in which each follows on from the one before. */
function chainsOf(parts: readonly StretchPart[]): StretchPart[][] {
  const chains: StretchPart[][] = [];
  for (const part of parts.toSorted(byStart)) {
    const chain = chains.find((each) => endOf(each[each.length - 1]) === part.start);
    if (chain) chain.push(part);
    else chains.push([part]);
  }
  return chains;
}

function remarksOn(ledger: Ledger, entry: Entry): string[] {
  const remarks: string[] = [];
  const aside = setAside(entry).map((part) => `${spanText(part)} in ${printable(part.stretch.origin)}`);
  if (aside.length > 0) remarks.push(`set aside ${listed(aside)}, which overlap others that are counted`);
  const missing = missingTrials(ledger, entry);
  if (missing.length > 0) {
    const advice = 'Add the files that hold them, or run the command without --shard on the merged file';
    remarks.push(`${trialsIn(missing)} trials are missing: ${listed(missing.map(spanText))}. ${advice}`);
  }
  return remarks;
}

/** The points of a sweep usually lack the same trials, and then share a note. */
export function noteCoverage(ledger: Ledger, onNote?: Notify): void {
  if (!onNote) return;
  const subjects = new Map<string, Set<string>>();
  for (const entry of ledger.entries) {
    for (const remark of remarksOn(ledger, entry))
      subjects.set(remark, (subjects.get(remark) ?? new Set<string>()).add(taskText(entry.task)));
  }
  for (const [remark, [first, ...others]] of subjects) {
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    onNote(`${first}${more}: ${remark}`);
  }
}
