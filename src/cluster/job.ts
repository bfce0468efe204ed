// What travels through the queue. A job is numbers and the hash of a code, which is kept in Redis beside it.
import { traceOf } from '../channels/index.js';
import { heldFor, holding } from '../channels/patterns.js';
import type { Code } from '../codes/code.js';
import { renamed } from '../codes/deferred.js';
import { symbolCount } from '../codes/use.js';
import { alternatives, InputError, printable, requireInteger } from '../errors.js';
import { codeFromJson, codeToJson, polarJson } from '../formats/json.js';
import { blockWords } from '../gf2/bits.js';
import { rangeFrom, tallyFields, taskFields, taskFrom } from '../results/fields.js';
import { polarHash, recordHash } from '../results/identity.js';
import { isRecord, parseJson } from '../text.js';
import { isPoint, kindOf, type Tally, type Task } from '../trials/kinds/index.js';
import type { Range } from '../trials/task.js';
import type { Workers } from './presence.js';
import { QUEUE_KINDS, type QueueKind } from './redis.js';

/** A job has the least version that can hold its task, so that older workers do all that they can. */
const VERSIONS = [1, 2, 3];

/** Keeps a worker from being tied up for ever by one job. */
const MOST_TRIALS = 2 ** 36;

/** A job carries the patterns of its blocks of a trace. This many words are a mebibyte. */
const MOST_PATTERN_WORDS = 2 ** 18;

export const mostInJob = (task: Task): number =>
  traceOf(task) ? Math.floor(MOST_PATTERN_WORDS / blockWords(symbolCount(task.code))) : MOST_TRIALS;

function patternsText(task: Task, range: Range): string {
  const { words = new Uint32Array() } = heldFor(task, symbolCount(task.code), range) ?? {};
  return Buffer.from(words.buffer).toString('base64');
}

function withPatterns(task: Task, { start, count }: Range, text: unknown): Task {
  const symbols = symbolCount(task.code);
  const bytes = Uint8Array.from(Buffer.from(String(text), 'base64'));
  if (bytes.length !== 4 * count * blockWords(symbols))
    throw new InputError(`expected the "patterns" of ${count} blocks`);
  return holding(task, { start, words: new Uint32Array(bytes.buffer) });
}

/** A worker's name for its device is shown in rows, and must not flood them. */
const LONGEST_DEVICE = 200;

export const codeKey = (hash: string): string => `becsim:code:${hash}`;

export interface Assigned {
  task: Task;
  range: Range;
  /** About how many trials of the task there are to come, which says what is worth compiling. */
  expected: number;
}

/** Version 1 names a polar form. Its `checks` name the same code as it was given, for workers that can peel. */
const hasBothForms = (task: Task): boolean => kindOf(task).version(task) === 1 && task.code.checks !== undefined;

/** The hashes that a job of this task names, each with what makes its text. */
export function codesFor(task: Task): [hash: string, text: () => string][] {
  const { code } = task;
  const textOf = (toJson: (code: Code) => object) => () => JSON.stringify({ ...toJson(code), name: '' });
  const record: [string, () => string] = [recordHash(code), textOf(codeToJson)];
  return hasBothForms(task) ? [record, [polarHash(code), textOf(polarJson)]] : [record];
}

/** The first release has no other kinds. */
const FIRST_KINDS: readonly Task['kind'][] = ['direct', 'survivor'];

/** The queue whose workers can all do this task. */
export function queueFor(task: Task, { count, hasFirstRelease }: Workers): QueueKind {
  const version = kindOf(task).version(task);
  if (version > 1) return QUEUE_KINDS[version - 1];
  // Splitting came into version 1 with the second release. Without a worker, the next to come could be of the first.
  const mayMeetFirst = hasFirstRelease || count.shared === count.second;
  return mayMeetFirst && !FIRST_KINDS.includes(task.kind) ? 'second' : 'shared';
}

export function jobFor({ task, range, expected }: Assigned): object {
  const version = kindOf(task).version(task);
  return {
    version,
    ...taskFields(task),
    ...(hasBothForms(task) && { code: polarHash(task.code), checks: recordHash(task.code) }),
    // A worker that does not know the depth `map` can answer it from `decode`.
    ...(version === 1 && isPoint(task) && task.depth === 'map' && { depth: 'decode', needsPeak: false }),
    ...(traceOf(task) && { patterns: patternsText(task, range) }),
    ...range,
    expected,
  };
}

export async function workFrom(job: unknown, codeFor: (hash: string) => Promise<Code>): Promise<Assigned> {
  if (!isRecord(job) || !VERSIONS.includes(job.version as number))
    throw new InputError(`expected version ${alternatives(VERSIONS)} of the job format`);
  const hash = job.checks ?? job.code;
  if (typeof hash !== 'string' || !/^[0-9a-f]{32}$/.test(hash)) throw new InputError('expected the hash of a code');
  const range = rangeFrom(job);
  requireInteger('"count"', range.count, 1, MOST_TRIALS);
  const expected = requireInteger('"expected"', job.expected, 1);
  const task = taskFrom(job.needsPeak === false ? { ...job, depth: 'map' } : job, await codeFor(hash));
  return { range, expected, task: traceOf(task) ? withPatterns(task, range, job.patterns) : task };
}

/** The name is replaced, so no text from the queue goes any further. */
export function codeFrom(text: string | null, hash: string): Code {
  if (text === null) throw new InputError("the job's code is not in Redis");
  const code = renamed(codeFromJson(parseJson(text)), `code ${hash.slice(0, 8)}`);
  if (recordHash(code) !== hash) throw new InputError('the code in Redis does not match its hash');
  return code;
}

export const answerFor = (tally: Tally, device: string): object => ({ ...tallyFields(tally), device });

export function answerFrom(answer: unknown, { task, range }: Assigned): { tally: Tally; device: string } {
  if (!isRecord(answer) || typeof answer.device !== 'string') throw new InputError('expected a tally and a device');
  return {
    tally: kindOf(task).tallyFrom(answer, task, range),
    device: printable(answer.device.slice(0, LONGEST_DEVICE)),
  };
}
