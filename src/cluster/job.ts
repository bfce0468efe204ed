// What travels through the queue. A job is numbers and the hash of a code, which is kept in Redis beside it.
import type { Code } from '../codes/code.js';
import { InputError, printable, requireInteger } from '../errors.js';
import { codeFromJson } from '../formats/json.js';
import { isRecord, parseJson } from '../formats/text.js';
import { rangeFrom, tallyFields, tallyFrom, taskFields, taskFrom } from '../results/fields.js';
import { codeHash } from '../results/identity.js';
import type { Tally } from '../trials/tally.js';
import type { Range, Task } from '../trials/task.js';

const VERSION = 1;

/** Keeps a worker from being tied up for ever by one job. */
export const MOST_TRIALS = 2 ** 36;

/** A worker's name for its device is shown in rows, and must not flood them. */
const LONGEST_DEVICE = 200;

export const codeKey = (hash: string): string => `becsim:code:${hash}`;

export interface Work {
  task: Task;
  range: Range;
  /** About how many trials of the task there are to come, which says what is worth compiling. */
  expected: number;
}

export const jobFor = ({ task, range, expected }: Work): object => ({
  version: VERSION,
  ...taskFields(task),
  // A worker that does not know the depth `map` can answer it from `decode`.
  ...(task.kind === 'direct' && task.depth === 'map' && { depth: 'decode', needsPeak: false }),
  ...range,
  expected,
});

export async function workFrom(job: unknown, codeFor: (hash: string) => Promise<Code>): Promise<Work> {
  if (!isRecord(job) || job.version !== VERSION) throw new InputError(`expected version ${VERSION} of the job format`);
  if (typeof job.code !== 'string' || !/^[0-9a-f]{32}$/.test(job.code))
    throw new InputError('expected the hash of a code');
  const range = rangeFrom(job);
  requireInteger('"count"', range.count, 1, MOST_TRIALS);
  return {
    range,
    expected: requireInteger('"expected"', job.expected, 1),
    task: taskFrom(job.needsPeak === false ? { ...job, depth: 'map' } : job, await codeFor(job.code)),
  };
}

/** The name is replaced, so no text from the queue goes any further. */
export function codeFrom(text: string | null, hash: string): Code {
  if (text === null) throw new InputError("the job's code is not in Redis");
  const code = { ...codeFromJson(parseJson(text)), name: `code ${hash.slice(0, 8)}` };
  if (codeHash(code) !== hash) throw new InputError('the code in Redis does not match its hash');
  return code;
}

export const answerFor = (tally: Tally, device: string): object => ({ ...tallyFields(tally), device });

export function answerFrom(answer: unknown, { task, range }: Work): { tally: Tally; device: string } {
  if (!isRecord(answer) || typeof answer.device !== 'string') throw new InputError('expected a tally and a device');
  return { tally: tallyFrom(answer, task, range), device: printable(answer.device.slice(0, LONGEST_DEVICE)) };
}
