// An importance task and its tally, from JSON fields that come from outside.
import type { Code } from '../codes/code.js';
import { InputError, requireInteger } from '../errors.js';
import { MOST_NODES } from '../trials/importance/tree.js';
import type { ImportanceTally, OverflowCell } from '../trials/tally.js';
import type { ImportanceTask } from '../trials/task.js';

const isChance = (value: unknown): value is number => typeof value === 'number' && value >= 0 && value <= 1;

export function importanceFrom(fields: Record<string, unknown>, code: Code, seed: number): ImportanceTask {
  const { eps, total } = fields;
  const limit = requireInteger('"limit"', fields.limit, 0, code.k - 1);
  const splits = requireInteger('"splits"', fields.splits, 0, MOST_NODES);
  if (!isChance(eps) || !isChance(total) || (splits === 0 && total !== 1))
    throw new InputError('expected "eps" and "total" to be probabilities, and a "total" of 1 without "splits"');
  return { kind: 'importance', code, seed, eps, limit, splits, total };
}

export function overflowsFrom({ overflows }: Record<string, unknown>, trials: number): ImportanceTally {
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
