// The WebGPU back end.
import { erasedShare } from '../../channels/index.js';
import { expectedInactivations } from '../../codes/density.js';
import type { Backend } from '../../trials/backend.js';
import type { DirectTask } from '../../trials/kinds/direct.js';
import { emptyTally, type Task } from '../../trials/kinds/index.js';
import { dividing } from '../graph.js';
import { Batches } from './batches.js';
import { Clock } from './clock.js';
import { Gpu } from './device/gpu.js';
import { limitsFor } from './device/limits.js';
import type { DeviceSource } from './device/source.js';
import { SubmitPace } from './device/submit-pace.js';
import { refusalOf } from './refusals.js';
import { type Runner, runnersOf } from './runners.js';
import { Session, type SessionOptions } from './session.js';
import { graphRefusal } from './sparse/layout.js';

/** With more variables than this, SC takes several passes a trial, and inactivating on the checks is far quicker. */
const MOST_SC_VARIABLES = 32;

const isGraphQuicker = (task: DirectTask): boolean =>
  !graphRefusal(task.code) && expectedInactivations(task.code, erasedShare(task)) > MOST_SC_VARIABLES;

export interface WebgpuOptions extends Omit<SessionOptions, 'clock' | 'compilesInBackground'> {
  /** For tests: whether to find D on the checks wherever that can be done. */
  prefersGraph?(): boolean;
  /** For tests, which give it a clock of their own. */
  pace?: SubmitPace;
}

export async function webgpuBackend(source: DeviceSource, options: WebgpuOptions = {}): Promise<Backend> {
  const clock = new Clock();
  const { pace = new SubmitPace() } = options;
  async function open(): Promise<Session> {
    const device = await source.request();
    const settings = { ...options, clock, compilesInBackground: !source.blocksToCompile };
    return new Session(new Gpu(device, source.needsNudges, pace), limitsFor(device, source.isSoftware), settings);
  }
  function reopen(): Promise<Session> {
    pace.shorten();
    return open();
  }
  const batches = new Batches(await open(), reopen, clock);
  const runners: Partial<Record<Task['kind'], Runner<Task>>> = runnersOf(
    batches,
    dividing(options.prefersGraph ?? isGraphQuicker),
  );

  function runnerFor(task: Task): Runner<Task> {
    const runner = runners[task.kind];
    if (!runner) throw new Error(refusalOf(task));
    return runner;
  }

  return {
    name: 'webgpu',
    device: source.description,
    concurrency: 2,
    secondsPerRange: 0.4,
    mostSecondsPerRange: (task) => runners[task.kind]?.mostSecondsPerRange?.(task),
    clock: () => clock.read(),
    setUpSeconds: () => clock.setUpSeconds,
    refusal: refusalOf,
    prepare: async (task) => void (await runnerFor(task).prepare(task)),
    run: async (task, range, signal, outlook) =>
      range.count > 0 ? runnerFor(task).run(task, { range, signal, outlook }) : emptyTally(task),
    close: () => batches.close(),
  };
}
