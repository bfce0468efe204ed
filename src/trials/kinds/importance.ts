// Importance sampling, for the chance that a list overflows at one ε. Each trial erases some set of information bits.
import type { Code } from '../../codes/code.js';
import { listHolding } from '../../decoder/decoders.js';
import { InputError, requireInteger } from '../../errors.js';
import { sumOf } from '../../sum.js';
import {
  coverOf,
  type ImportanceTally,
  importanceTally,
  type OverflowCell,
  sampled,
  type Sampling,
} from '../importance/sample.js';
import { MOST_NODES } from '../importance/tree.js';
import { outlineOf } from '../patterns.js';
import { replayAsking } from '../replay.js';
import type { Range } from '../task.js';
import type { DirectTally, DirectTask } from './direct.js';
import { type Fields, isChance, type StandIn, type TaskKind } from './kind.js';

export interface ImportanceTask extends Sampling {
  readonly kind: 'importance';
  readonly code: Code;
}

export type { ImportanceTally };

type AsDirect = StandIn<DirectTask, DirectTally, ImportanceTally>;

/** A tree that has not been split has one set, the empty one, which every pattern erases. So its trials are direct ones. */
export function asDirect({ code, seed, eps, limit, splits, erasures }: ImportanceTask): AsDirect | undefined {
  if (splits > 0 || erasures !== undefined) return undefined;
  return {
    task: { kind: 'direct', code, seed, eps, depth: limit === 0 ? 'flags' : 'decode' },
    tallyFrom({ trials, inactivations, peak = inactivations ?? [] }) {
      const count = sumOf(peak.slice(limit + 1));
      return importanceTally(trials, count > 0 ? [[1, count]] : []);
    },
  };
}

export const importance: TaskKind<ImportanceTask, ImportanceTally, AsDirect> = {
  command: 'curve',
  cost: 1,
  standIn: asDirect,
  identity: ({ eps, limit, splits, total, erasures }) => [eps, limit, splits, total].concat(erasures ?? []),
  needsChecks: () => false,
  version: () => 2,
  text: ({ eps, erasures, limit }) => {
    const point = erasures === undefined ? `eps ${eps}` : `${erasures} erasures`;
    return ` at ${point} with ${listHolding(limit).name}`;
  },
  taskFrom,
  empty: () => importanceTally(0, []),
  add: (a, b) => importanceTally(a.trials + b.trials, [...a.overflows, ...b.overflows]),
  tallyFrom,
  forEachCount({ overflows }, visit) {
    for (const [sets, count] of overflows) visit(sets, count);
  },
  replay: (task, range) => replayAsking(task, sampled(coverOf(outlineOf(task.code), task), task, range)).tally,
};

function taskFrom(fields: Fields, code: Code, seed: number): ImportanceTask {
  const { eps, total } = fields;
  const limit = requireInteger('"limit"', fields.limit, 0, code.k - 1);
  const splits = requireInteger('"splits"', fields.splits, 0, MOST_NODES);
  if (!isChance(eps) || !isChance(total) || (splits === 0 && total !== 1))
    throw new InputError('expected "eps" and "total" to be probabilities, and a "total" of 1 without "splits"');
  const task: ImportanceTask = { kind: 'importance', code, seed, eps, limit, splits, total };
  if (fields.erasures === undefined) return task;
  return { ...task, erasures: requireInteger('"erasures"', fields.erasures, 0, code.n) };
}

function tallyFrom({ overflows }: Fields, _: ImportanceTask, { count: trials }: Range): ImportanceTally {
  const fault = new InputError(
    'expected "overflows" to hold [sets, count] in rising order, for at most all the trials',
  );
  if (!Array.isArray(overflows)) throw fault;
  let previous = 0;
  let left = trials;
  for (const cell of overflows) {
    if (!Array.isArray(cell) || cell.length !== 2 || !cell.every(Number.isInteger)) throw fault;
    const [sets, count] = cell as number[];
    if (sets <= previous || count < 1 || count > left) throw fault;
    previous = sets;
    left -= count;
  }
  return { kind: 'importance', trials, overflows: overflows as OverflowCell[] };
}
