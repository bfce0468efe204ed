// Decodes direct trials in one kernel that is unrolled for the code, with the elimination in registers too.
import type { Code } from '../../../codes/code.js';
import type { Schedule } from '../../schedule.js';
import type { Gpu } from '../device/gpu.js';
import { fieldConstants, MOST_THREADS, roundUp, THREADS } from '../layout.js';
import { flagConstants, tablesOf } from '../tables.js';
import { shaderSource } from '../wgsl/assemble.js';
import { type DeviceDecoder, groupsOf, type Mode, modeConstants } from '../work.js';
import { type Expressions, type Value, ZERO } from './expressions.js';
import { leanestPass, unrollPass } from './pass.js';

/**
 * The pass for shaders/unrolled/columns.wgsl. Each equation that is not always 0 gets a slot, and after those so
 * does the partial sum at each of the `positions`.
 */
export function passIntoColumns(schedule: Schedule, width: number, positions: readonly number[] = []) {
  /** For each slot, the first bit of the leaf whose equation it holds. */
  const slotBits: number[] = [];
  /** The slots of the equations that follow a new variable. Only there can G_i peak. */
  const peakSlots: number[] = [];
  let createdAtLastPeak = ZERO;

  function fillSlot(e: Expressions, bit: number, value: Value): void {
    const slot = slotBits.length;
    e.effect(`columns[${slot % 32}][${slot >>> 5}] = $0`, value);
    slotBits.push(bit);
  }
  function fillWord(e: Expressions): void {
    while (slotBits.length === 0 || slotBits.length % 32 !== 0) fillSlot(e, 0, ZERO);
  }
  let equationSlots = 0;
  const pass = unrollPass(schedule, width, {
    areKept: true,
    equation(e, bit, value, created) {
      if (value === ZERO) return;
      if (created !== createdAtLastPeak) {
        e.effect(`createdAt[${peakSlots.length}] = $0`, created);
        peakSlots.push(slotBits.length);
        createdAtLastPeak = created;
      }
      fillSlot(e, bit, value);
    },
    finish(e, partialSums, created) {
      e.effect('created = $0', created);
      fillWord(e);
      equationSlots = slotBits.length;
      for (const position of positions) fillSlot(e, 0, partialSums[position]);
      fillWord(e);
    },
  });
  return { ...pass, slotBits, peakSlots, equationSlots };
}

/** A `width` below 32 takes trials with G up to that, several to a thread. 32 takes any trial. */
export async function unrolledDirect(gpu: Gpu, code: Code, mode: Mode, width: number): Promise<DeviceDecoder> {
  const { source, slotBits, peakSlots, equationSlots } = leanestPass(code, mode.goal === 'profile', (schedule) =>
    passIntoColumns(schedule, width, mode.goal === 'bits' ? code.sent : []),
  );
  const height = slotBits.length / 32;
  const constants = {
    ...flagConstants(code),
    ...modeConstants(code, mode),
    ...fieldConstants(width),
    FLAG_WORDS: Math.ceil(code.length / width),
    HEIGHT: height,
    EQUATION_HEIGHT: equationSlots / 32,
    PEAKS: peakSlots.length,
    // WGSL has no empty arrays.
    PEAK_SLOTS: [...peakSlots, 0],
  };
  const name = width < 32 ? 'decode-packed' : 'decode-wide';
  const pipeline = await gpu.compile(name, shaderSource(name, constants, source));
  const tables = tablesOf(code, { slotBitsAt: slotBits });

  return async ({ first, count, widest }, { scratchWords }) => {
    // The columns of every pass but the last wait in scratch.
    const keptColumns = 32 * Math.floor((widest - 1) / 32);
    const wordsEach = keptColumns * height;
    const groups = groupsOf(first, count, Math.min(MOST_THREADS, scratchWords / wordsEach - THREADS));
    const dispatches = groups.map((group) => ({
      pipeline,
      threads: Math.ceil((group.count * width) / 32),
      turns: code.length * Math.ceil(widest / 32),
      params: { ...group, keptColumns },
    }));
    return { dispatches, tables, recordWords: 0, cellWords: wordsEach * roundUp(groups[0].count, THREADS) };
  };
}
