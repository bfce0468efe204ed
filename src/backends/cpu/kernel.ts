import { survivorTally } from '../../trials/outcomes.js';
import { digitsOf } from '../../trials/stream.js';
import type { SurvivorTally } from '../../trials/tally.js';
import type { Depth, Range } from '../../trials/task.js';
import { DEPTH_DECODE, DEPTH_FLAGS, DEPTH_PROFILE, DEPTH_STREAM } from '../../trials/trial-format.js';
import { counterWords } from '../counters.js';
import type { Program } from './program.js';
import { LENGTH, SIZE_WORDS } from './size-format.js';

/** One range of trials. */
export interface Job extends Range {
  seed: number;
  /** Absent for survivor trials. Without a depth only the random stream runs, as a yardstick. */
  channel?: { eps: number; depth?: Depth };
}

/** The counters of direct trials, or the tally of survivor trials. */
export type JobResult = Uint32Array | SurvivorTally;

type Address = keyof Program['tables'] | 'sizes' | 'inactivations' | 'outcomes';

const DEPTH_NUMBERS = { flags: DEPTH_FLAGS, decode: DEPTH_DECODE, profile: DEPTH_PROFILE };

interface Exports extends Record<Address | 'batch', WebAssembly.Global<'i32'>> {
  memory: WebAssembly.Memory;
  configure(): void;
  runDirect(seed: number, start: number, count: number, head: number, tail: number, depth: number): void;
  runSurvivors(seed: number, start: number, count: number): void;
}

/** One instance of the kernel in assembly/, which runs jobs on the calling thread. It keeps its latest program. */
export function startKernel(module: WebAssembly.Module): (job: Job, program?: Program) => JobResult {
  const wasm = new WebAssembly.Instance(module).exports as unknown as Exports;
  const view = (name: Address, words: number) => new Uint32Array(wasm.memory.buffer, wasm[name].value, words);
  let length = 0;

  return ({ seed, channel, start, count }, program) => {
    if (program) {
      view('sizes', SIZE_WORDS).set(program.sizes);
      wasm.configure();
      length = program.sizes[LENGTH];
      for (const [name, table] of Object.entries(program.tables)) view(name as Address, table.length).set(table);
    }
    if (channel) {
      const { head, tail } = digitsOf(channel.eps);
      wasm.runDirect(seed, start, count, head, tail, channel.depth ? DEPTH_NUMBERS[channel.depth] : DEPTH_STREAM);
      return view('inactivations', counterWords(length)).slice();
    }
    const outcomes = new Uint32Array(count);
    for (let done = 0; done < count; done += wasm.batch.value) {
      const size = Math.min(wasm.batch.value, count - done);
      wasm.runSurvivors(seed, start + done, size);
      outcomes.set(view('outcomes', size), done);
    }
    return survivorTally(outcomes, start);
  };
}
