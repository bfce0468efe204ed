// Tasks, ranges and tallies as JSON fields. Results files and queue jobs both come from outside, so all is checked.
import type { Points } from '../analysis/channel.js';
import { holding } from '../channels/patterns.js';
import { type Code, hasPolarForm } from '../codes/code.js';
import { namesOf, readDecoders, TIES } from '../decoder/decoders.js';
import { alternatives, InputError, quote, requireInteger } from '../errors.js';
import { STREAM_VERSION } from '../random/stream.js';
import { readPoints, readTargets } from '../sweeps/points.js';
import { isRecord } from '../text.js';
import { isPoint, kindOf, KINDS, type Tally, type Task } from '../trials/kinds/index.js';
import { type Fields, isCount } from '../trials/kinds/kind.js';
import { type Failure, type Piece, type ShardPlan, STOPS, type View } from '../trials/store.js';
import { endOf, type Range } from '../trials/task.js';
import { recordHash } from './identity.js';

/** The patterns of a trace are left out. */
export function taskFields(task: Task): Fields {
  const { code, ...rest } = holding(task, undefined);
  return { code: recordHash(code), stream: STREAM_VERSION, ...rest };
}

export function taskFrom(fields: Fields, code: Code): Task {
  const { stream, kind, seed } = fields;
  if (stream !== STREAM_VERSION) {
    throw new InputError(`expected version ${STREAM_VERSION} of the random stream, but found ${quote(String(stream))}`);
  }
  const names = Object.keys(KINDS) as Task['kind'][];
  const known = names.find((name) => name === kind);
  if (!known) throw new InputError(`expected the "kind" of this task to be ${alternatives(names)}`);
  const task = KINDS[known].taskFrom(fields, code, requireInteger('"seed"', seed, 0));
  if (!hasPolarForm(code) && !kindOf(task).needsChecks(task))
    throw new InputError(`expected a code with a polar form for a task of the kind ${known}`);
  return task;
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
  const fields: Fields = isRecord(view) ? view : {};
  const { decoders, ties, bits, histograms, work, failures, eps, erasures, precision, shard, cut } = fields;
  const ensemble = ensembleFrom(fields.ensemble);
  const plan = shard === undefined ? undefined : shardFrom(shard);
  const known = TIES.find((name) => name === ties);
  if (isPoint(task) && Array.isArray(decoders) && known) {
    const named = namesOf(readDecoders(decoders.map(String), known, bits === true));
    return {
      decoders: named,
      ties: known,
      ...(bits === true && { bits }),
      ...(histograms === true && { histograms }),
      ...(work === true && { work }),
      shard: plan,
      failures: failuresFrom(failures),
      ensemble,
    };
  }
  if (!isPoint(task) && Array.isArray(erasures ?? eps) && typeof precision === 'number') {
    const named = Array.isArray(decoders) ? namesOf(readDecoders(decoders.map(String), 'fail')) : undefined;
    const points = readPoints({ eps, erasures } as Points);
    const targets = fields.targets === undefined ? undefined : readTargets(fields.targets as number[]);
    return { decoders: named, ...points, precision, shard: plan, cut: cutFrom(cut), ensemble, targets };
  }
  throw new InputError('expected a "view" with "decoders" and "ties", or with "eps" and "precision"');
}

function ensembleFrom(ensemble: unknown): View['ensemble'] {
  if (ensemble === undefined) return undefined;
  if (!isRecord(ensemble) || typeof ensemble.name !== 'string')
    throw new InputError('expected an "ensemble" with "name", "member" and "members"');
  const members = requireInteger('"members"', ensemble.members, 2);
  return { name: ensemble.name, member: requireInteger('"member"', ensemble.member, 0, members - 1), members };
}

function failuresFrom(failures: unknown): View['failures'] {
  if (failures === undefined) return undefined;
  const isFailure = (each: unknown) =>
    isRecord(each) && isCount(each.trial) && Array.isArray(each.erased) && each.erased.every(isCount);
  const isList = (list: unknown) => Array.isArray(list) && list.every(isFailure);
  if (!isRecord(failures) || !isRecord(failures.found) || !Object.values(failures.found).every(isList))
    throw new InputError('expected the "failures" that were "found", each with "trial" and "erased"');
  return { most: requireInteger('"most"', failures.most, 1), found: failures.found as Record<string, Failure[]> };
}

function cutFrom(cut: unknown): View['cut'] {
  if (cut === undefined) return undefined;
  if (!isRecord(cut) || !Array.isArray(cut.skipped))
    throw new InputError('expected a "cut" with "trials" and "skipped"');
  return { trials: requireInteger('the "trials" of a cut', cut.trials, 1), skipped: cut.skipped.map(String) };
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
  const tally = kindOf(task).tallyFrom(fields, task, { start, count });
  return { start, count, tally, seconds, backend, device, stop: STOPS.find((stop) => stop === fields.stop) };
}

export function tallyFields(tally: Tally): Fields {
  return Object.fromEntries(Object.entries(tally).filter(([key]) => key !== 'kind' && key !== 'trials'));
}
