// How much work is put on a device at once.
import { MOST_THREADS, MOST_TURNS, WORKLIST_WORDS } from '../layout.js';

export interface Limits {
  /** The most trials in a batch. */
  batchTrials: number;
  /** How many threads fill the device. A group of trials is given no more, which saves memory. */
  threads: number;
  /** How many keep it busy, if each runs long and alike. A lap over sparse checks is given no more. */
  busyThreads: number;
  /** How many even a small device runs at once. A dispatch is cut into slices of no fewer. */
  leastThreads: number;
  /** The turns of a thread in one dispatch of a sparse kernel, and in all the dispatches of a submit. */
  roundTurns: number;
  submitTurns: number;
  /** How many neighbouring threads share the checks of one bundle, in a lap that goes layer by layer. */
  teamSize: number;
  /** About the time of a long trial that a workgroup shares, over that with one thread. It says only what to try first. */
  sharingCost: number;
  /** The most words in the buffer of cells, and in that of records. allowance.ts says how much of that is taken. */
  scratchWords: number;
  /** Scratch that is cleared and used again and again is kept to this many words, unless that would idle the device. */
  reusedWords: number;
}

/**
 * A large GPU holds about 100,000 threads. At n = 2048, 2 GiB are enough for 65,536 of them. A turn of a sparse kernel
 * waits for memory up to ten times, which should be about 5 µs. So 24,000 in a row stay within a submit's time.
 */
const HARDWARE: Limits = {
  batchTrials: 2 ** 22,
  threads: 2 ** 18,
  busyThreads: 2 ** 17,
  leastThreads: 2 ** 10,
  roundTurns: MOST_TURNS / 4,
  submitTurns: MOST_TURNS,
  teamSize: 1,
  sharingCost: 0.7,
  scratchWords: 2 ** 29,
  reusedWords: 2 ** 29,
};

/**
 * A software device has only a few cores to fill, and is quicker while a group fits in their caches. It waits for each
 * load before the next, so it gains where the threads of a wave miss the cache together: up to twice the speed at n = 64,800.
 */
const SOFTWARE: Limits = {
  batchTrials: 2 ** 20,
  threads: 2 ** 12,
  busyThreads: 2 ** 7,
  leastThreads: 2 ** 7,
  roundTurns: MOST_TURNS,
  submitTurns: 4 * MOST_TURNS,
  teamSize: 8,
  sharingCost: 3,
  scratchWords: 2 ** 25,
  reusedWords: 2 ** 22,
};

/** A device that cannot spare 1 MiB is of no use. */
const LEAST_SCRATCH_WORDS = 2 ** 18;

export function limitsFor({ limits }: GPUDevice, isSoftware: boolean): Limits {
  const wanted = isSoftware ? SOFTWARE : HARDWARE;
  // Sizes of buffers are kept to whole quads.
  const bufferWords = 4 * Math.floor(Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize) / 16);
  return {
    ...wanted,
    batchTrials: Math.min(wanted.batchTrials, Math.floor(bufferWords / WORKLIST_WORDS)),
    threads: Math.min(wanted.threads, MOST_THREADS),
    scratchWords: Math.min(wanted.scratchWords, bufferWords),
  };
}

/** Limits that need half the memory, or nothing if that would be too little. */
export function halved({ batchTrials, scratchWords, ...rest }: Limits): Limits | undefined {
  if (scratchWords / 2 < LEAST_SCRATCH_WORDS) return undefined;
  return { ...rest, batchTrials: Math.ceil(batchTrials / 2), scratchWords: 4 * Math.floor(scratchWords / 8) };
}
