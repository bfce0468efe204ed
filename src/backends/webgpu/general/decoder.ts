// The decoder that takes any code, any G, and survivor trials too.
import { blocksOf } from '../../placement.js';
import type { Gpu } from '../device/gpu.js';
import type { Limits } from '../device/limits.js';
import { MOST_THREADS, roundUp, THREADS, TILE } from '../layout.js';
import { tablesOf } from '../tables.js';
import { type DeviceDecoder, groupsOf, type Mode } from '../work.js';
import { type Group, groupDispatches } from './dispatches.js';
import { type GeneralKernels, generalKernels } from './kernels.js';
import { cellLayout, recordLayout } from './scratch.js';
import { eliminatesInPass, type Shape } from './shape.js';

/**
 * A `width` below 32 takes trials with G up to that, several to a thread of the pass. 32 takes any trial. One that `mayShare` gives each trial
 * a workgroup for its elimination, unless there are trials enough for any device.
 */
export async function generalDecoder(
  gpu: Gpu,
  shape: Shape,
  width: number,
  mode: Mode,
  mayShare: boolean,
): Promise<DeviceDecoder> {
  const kernels = generalKernels(gpu, shape, width, mode);
  await Promise.all([kernels.runPass(), kernels.startRecords()]);
  return decoderFrom(kernels, shape, width, mayShare);
}

export function decoderFrom(kernels: GeneralKernels, shape: Shape, width: number, mayShare = false): DeviceDecoder {
  const { code, treeLength, usefulBits, twigs } = shape;
  const tables = tablesOf(code, { twigsAt: twigs.entries, catchUpsAt: twigs.catchUps });
  const fields = 32 / width;

  return async ({ first, count, widest, params: ofClass }, limits) => {
    const passes = Math.ceil(widest / 32);
    const layout = { ...recordLayout(shape, passes), ...cellLayout(shape, passes, !eliminatesInPass(shape, width)) };
    const common = { ...layout, ...ofClass, treeLength, usefulBits, passes, fieldsLog: Math.log2(fields) };
    const most = mostTrials(limits, shape, { ...layout, passes, fields });
    const groups = groupsOf(first, count, most).map((group) => padded(group, fields));
    const [{ count: largest, passThreads }] = groups;
    const isShared = mayShare && largest * THREADS <= MOST_THREADS;
    const slicesFor = (laterPasses: number) =>
      isShared ? Math.ceil(limits.busyThreads / (laterPasses * passThreads)) : 1;
    const each = await groupDispatches(kernels, shape, passes, { isShared, slicesFor });
    const dispatches = groups.flatMap((group) =>
      each.map(({ pipeline, threads, turns, params }) => ({
        pipeline,
        turns,
        threads: threads(group),
        params: { ...common, ...group, ...params },
      })),
    );
    const recordWords = groups[0].paddedCount * layout.recordWords;
    const cellWords = roundUp(passes * groups[0].passThreads, TILE) * 4 * layout.passQuads;
    return { dispatches, tables, recordWords, cellWords };
  };
}

function padded({ first, count }: Pick<Group, 'first' | 'count'>, fields: number): Group {
  const threads = Math.ceil(count / fields);
  // Whole tiles keep the threads of a pass together. But a few long trials may fill the memory without that padding.
  const passThreads = count < TILE ? threads : roundUp(threads, TILE);
  return { first, count, paddedCount: roundUp(count, TILE), passThreads };
}

/** The most trials in a group. */
function mostTrials(
  { threads, scratchWords }: Limits,
  { code, isSurvivor }: Shape,
  { passes, fields, recordWords, passQuads }: Record<'passes' | 'fields' | 'recordWords' | 'passQuads', number>,
): number {
  const passThreads = Math.min(threads, scratchWords / (4 * passQuads) / passes, MOST_THREADS / passes);
  // A survivor is weighed by a thread for each block.
  const threadsEach = isSurvivor ? blocksOf(code.length) : 1;
  const fitting = Math.min(fields * passThreads, scratchWords / recordWords, MOST_THREADS / threadsEach);
  // The padding to whole tiles must fit too.
  const step = fields * TILE;
  return fitting < step ? Math.min(fitting, TILE - 1) : fitting - (fitting % step);
}
