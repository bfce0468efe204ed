// Tasks, ranges and tallies as JSON fields. Results files and queue jobs both come from outside, so all is checked.
import { readDecoders, TIES } from '../analysis/decoders.js';
import type { Code } from '../codes/code.js';
import { InputError, quote, requireInteger } from '../errors.js';
import { isRecord } from '../formats/text.js';
import { STREAM_VERSION } from '../random/stream.js';
import { readEps } from '../sweeps/options.js';
import { outcomeOf } from '../trials/outcomes.js';
import { type Piece, type ShardPlan, STOPS, type View } from '../trials/store.js';
import type { DirectTally, SurvivorCell, SurvivorTally, Tally } from '../trials/tally.js';
import { DEPTHS, endOf, type Range, survivorErasures, type Task } from '../trials/task.js';
import { codeHash } from './identity.js';
import { importanceFrom, overflowsFrom } from './importance-fields.js';
import { populationsFrom, splittingFrom } from './splitting-fields.js';

type Fields = Record<string, unknown>;

export const taskFields = ({ code, ...rest }: Task): Fields => ({
  code: codeHash(code),
  stream: STREAM_VERSION,
  ...rest,
});

export function taskFrom(fields: Fields, code: Code): Task {
  const { stream, kind, seed: given, eps, depth } = fields;
  if (stream !== STREAM_VERSION) {
    throw new InputError(`expected version ${STREAM_VERSION} of the random stream, but found ${quote(String(stream))}`);
  }
  const seed = requireInteger('"seed"', given, 0);
  if (kind === 'survivor' && code.k >= 2 && code.k <= code.n) return { kind, code, seed };
  if (kind === 'splitting') return splittingFrom(fields, code, seed);
  if (kind === 'importance') return importanceFrom(fields, code, seed);
  const known = DEPTHS.find((name) => name === depth);
  if (kind === 'direct' && known && typeof eps === 'number' && eps >= 0 && eps <= 1)
    return { kind, code, seed, eps, depth: known };
  throw new InputError(
    'expected a direct task with "eps" and "depth", or a survivor task on a code with k of 2 or more',
  );
}

export function rangeFrom(fields: Fields): Range {
  const range = {
    start: requireInteger('"start"', fields.start, 0),
    count: requireInteger('"count"', fields.count, 1),
  };
  requireInteger('the end of a range', endOf(range), 1);
  return range;
}

export function viewFrom(view: unknown, task: Task): View {
  const { decoders, ties, eps, precision, shard } = isRecord(view) ? view : ({} as Fields);
  const plan = shard === undefined ? undefined : shardFrom(shard);
  const known = TIES.find((name) => name === ties);
  if (task.kind === 'direct' && Array.isArray(decoders) && known)
    return { decoders: readDecoders(decoders.map(String), known), ties: known, shard: plan };
  if (task.kind !== 'direct' && Array.isArray(eps) && typeof precision === 'number') {
    const named = Array.isArray(decoders) ? readDecoders(decoders.map(String), 'fail') : undefined;
    return { decoders: named, eps: readEps(eps as number[]), precision, shard: plan };
  }
  throw new InputError('expected a "view" with "decoders" and "ties", or with "eps" and "precision"');
}

function shardFrom(shard: unknown): ShardPlan {
  if (!isRecord(shard) || !Array.isArray(shard.totals) || shard.totals.length === 0)
    throw new InputError('expected a "shard" with "index", "count" and "totals"');
  const count = requireInteger('the "count" of shards', shard.count, 1);
  const index = requireInteger('the "index" of a shard', shard.index, 0, count - 1);
  const totals: number[] = [];
  for (const total of shard.totals) totals.push(requireInteger('each of "totals"', total, (totals.at(-1) ?? 0) + 1));
  return { index, count, totals };
}

export function pieceFrom(fields: Fields, task: Task): Piece {
  const { seconds, backend, device } = fields;
  if (typeof seconds !== 'number' || !(seconds >= 0) || typeof backend !== 'string' || typeof device !== 'string')
    throw new InputError('expected "seconds", "backend" and "device"');
  const { start, count } = rangeFrom(fields);
  const tally = tallyFrom(fields, task, { start, count });
  return { start, count, tally, seconds, backend, device, stop: STOPS.find((stop) => stop === fields.stop) };
}

export function tallyFields(tally: Tally): Fields {
  return Object.fromEntries(Object.entries(tally).filter(([key]) => key !== 'kind' && key !== 'trials'));
}

export function tallyFrom(fields: Fields, task: Task, range: Range): Tally {
  if (task.kind === 'splitting') return populationsFrom(fields, task, range);
  if (task.kind === 'importance') return overflowsFrom(fields, range.count);
  return task.kind === 'direct' ? directFrom(fields, task, range.count) : survivorsFrom(fields, task.code, range);
}

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

function directFrom(fields: Fields, { code, depth }: Task & { kind: 'direct' }, trials: number): DirectTally {
  function counts(key: string, most: number, total?: number): number[] {
    const list = fields[key];
    if (!Array.isArray(list) || list.length > most || !list.every(isCount))
      throw new InputError(`expected "${key}" to be a list of at most ${most} counts`);
    const sum = (list as number[]).reduce((a, b) => a + b, 0);
    if (sum !== (total ?? sum))
      throw new InputError(`expected "${key}" to add up to ${total} trials, but it adds up to ${sum}`);
    return list as number[];
  }
  const tally: DirectTally = { kind: 'direct', trials, inactivations: counts('inactivations', code.k + 1, trials) };
  if (depth === 'flags') return tally;
  tally.ambiguity = counts('ambiguity', code.k + 1, trials);
  if (depth === 'map') return tally;
  tally.peak = counts('peak', code.k + 1, tally.ambiguity[0]);
  if (depth === 'decode') return tally;
  tally.unresolved = counts('unresolved', code.length);
  if (tally.unresolved.length < code.length) throw new InputError(`expected ${code.length} sums in "unresolved"`);
  return tally;
}

function survivorsFrom(fields: Fields, code: Code, range: Range): SurvivorTally {
  const cells = (Array.isArray(fields.cells) ? fields.cells : []) as SurvivorCell[];
  const mostErased = survivorErasures(code);
  let trials = 0;
  let previous = 0;
  for (const cell of cells) {
    const isCell = Array.isArray(cell) && cell.length === 3 && isCount(cell[0]) && isCount(cell[1]) && isCount(cell[2]);
    if (
      !isCell ||
      cell[0] < 1 ||
      cell[1] < cell[0] ||
      cell[1] > mostErased ||
      cell[2] < 1 ||
      outcomeOf(cell[0], cell[1]) <= previous
    ) {
      throw new InputError('expected "cells" to hold [weight, erased, count] in rising order');
    }
    previous = outcomeOf(cell[0], cell[1]);
    trials += cell[2];
  }
  if (trials !== range.count)
    throw new InputError(`expected "cells" to add up to ${range.count} trials, but they add up to ${trials}`);
  return {
    kind: 'survivor',
    trials,
    cells,
    witness: requireInteger('"witness"', fields.witness, range.start, endOf(range) - 1),
  };
}
