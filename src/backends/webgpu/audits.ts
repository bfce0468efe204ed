// Drivers miscompile. So a kernel must match the readable decoder on some trials before its counts are used.
import { byCode } from '../../codes/by-code.js';
import type { Code } from '../../codes/code.js';
import { INACTIVATIONS } from '../counter-format.js';
import { counterArray } from '../counters.js';
import type { Sourced } from '../source.js';
import { batchKindOf, modeOf } from './batch-kinds.js';
import { Cuts } from './cuts.js';
import type { Batch } from './device/batch.js';
import { decodeAll } from './run-batch.js';
import { sort, type SortStyle } from './sort.js';
import type { DeviceDecoder, Enlisted } from './work.js';

/** The readable decoder is slow on long codes, so an audit replays only this many positions in all. */
const SAMPLE = { positions: 8192, mostTrials: 64 };

/** How many trials an audit replays. */
export const sampleSize = (code: Code): number => Math.min(SAMPLE.mostTrials, SAMPLE.positions / code.length);

/** Sources with one key take the same kernels. At ε = 0 or 1 nothing is random, so an audit there says little of other points. */
export const sourceKey = ({ eps, channel }: Sourced): string => `${channel?.kind} ${eps > 0 && eps < 1}`;

/** Makes each audit once, on the first trials that need the kernel. */
export class Audits {
  private readonly ofSorts = byCode(() => new Map<string, Promise<void>>());
  private readonly ofDecoders = new WeakMap<DeviceDecoder, Map<string, Promise<void>>>();

  /** Audits the sort on a small batch. */
  sort(batch: Batch, style: SortStyle): Promise<void> {
    const { task } = batch;
    const key = [modeOf(task).goal, style, 'eps' in task && sourceKey(task)].join();
    return once(this.ofSorts(task.code), key, () => auditSort(batch, style));
  }

  /** Audits a decoder on some trials of one class of a sorted batch. */
  decoder(batch: Batch, decoder: DeviceDecoder, classIndex: number, enlisted: Enlisted): Promise<void> {
    const made = this.ofDecoders.get(decoder) ?? new Map<string, Promise<void>>();
    this.ofDecoders.set(decoder, made);
    return once(made, String(classIndex), () => auditDecoder(batch, decoder, enlisted));
  }
}

/** An audit that fails is made again next time, since it may only have run out of memory. */
function once(made: Map<string, Promise<void>>, key: string, audit: () => Promise<void>): Promise<void> {
  const audited = made.get(key) ?? audit();
  made.set(key, audited);
  return audited.catch((error: unknown) => {
    made.delete(key);
    throw error;
  });
}

async function auditSort(batch: Batch, style: SortStyle): Promise<void> {
  const { task, range } = batch;
  const { counters } = await sort(batch, style);
  const found = counterArray(counters, INACTIVATIONS);
  const expected = new Uint32Array(found.length);
  for (let t = 0; t < range.count; t++) expected[batchKindOf(task).inactivations(task, range.start + t)]++;
  requirePassed(task.code, String(found) === String(expected));
}

async function auditDecoder(batch: Batch, decoder: DeviceDecoder, enlisted: Enlisted): Promise<void> {
  const { task, range, memory } = batch;
  const count = Math.min(enlisted.count, sampleSize(task.code));
  // A worklist that is in order of span has its usual trials in the middle. The earliest cuts leave some to be repeated.
  const first = enlisted.first + Math.floor((enlisted.count - count) / 2);
  const sample = { ...enlisted, first, count, params: { ...enlisted.params, ...new Cuts().params } };
  const trials = [...(await batch.readWorklist(first, count))];
  const work = await decoder(sample, memory.limits);
  const decoded = await decodeAll(batch, [{ enlisted: sample, decoder, work }]);
  requirePassed(task.code, batchKindOf(task).agrees(task, range.start, trials, decoded));
}

export function requirePassed(code: Code, agrees: boolean): void {
  if (agrees) return;
  const fault = `on this device a kernel for ${code.name} disagrees with the readable decoder`;
  throw new Error(`${fault}, so its counts are not used: choose the cpu back end or another adapter`);
}
