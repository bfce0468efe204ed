// The WebGPU back end: cuts ranges into batches, and goes on after a lost device or a lack of memory.
import { type Backend, now } from '../../trials/backend.js';
import { addTallies, emptyTally, type Tally } from '../../trials/tally.js';
import { endOf, type Task } from '../../trials/task.js';
import { byCode } from '../by-code.js';
import { Clock } from './clock.js';
import { Gpu, OutOfMemory } from './device/gpu.js';
import { halved, limitsFor } from './device/limits.js';
import type { DeviceSource } from './device/source.js';
import { Session, type SessionOptions } from './session.js';

const LOSSES_IN_A_ROW = 3;

/** A device may have been reset because a batch took too long. Later ones are this many times smaller. */
const SHRINK_AFTER_LOSS = 4;

/** No system resets a device sooner than this. A first loss that comes sooner had some other cause. */
const LEAST_RESET_SECONDS = 1;

/** A call can fail this long before the loss of its device is announced. */
const LOSS_MILLISECONDS = 50;

export async function webgpuBackend(
  source: DeviceSource,
  options: Pick<SessionOptions, 'variants' | 'checks'> = {},
): Promise<Backend> {
  const clock = new Clock();
  async function open(): Promise<Session> {
    const device = await source.request();
    const settings = { ...options, clock, compilesInBackground: !source.blocksToCompile };
    return new Session(new Gpu(device, source.needsNudges), limitsFor(device, source.isSoftware), settings);
  }
  let current = Promise.resolve(await open());
  let isClosed = false;
  let hasBeenLost = false;
  /** For each code, the largest batch that is thought not to reset the device. */
  const safe = byCode(() => ({ trials: Infinity }));

  /** Does the work, and does it again for as long as a failure can be mended. `onLoss` is told before a new device. */
  async function persist<T>(work: (session: Session) => Promise<T>, onLoss?: () => void): Promise<T> {
    for (let losses = 0; ;) {
      const attempt = current;
      const session = await attempt;
      const { memory } = session;
      try {
        return await work(session);
      } catch (error) {
        if (isClosed) throw error;
        // Another batch ran out of memory, and took this one's buffers with it.
        if (session.memory !== memory) continue;
        if (error instanceof OutOfMemory) {
          const smaller = halved(memory.limits);
          if (!smaller) throw error;
          session.limitTo(smaller);
          continue;
        }
        await Promise.race([session.gpu.device.lost, new Promise((resolve) => setTimeout(resolve, LOSS_MILLISECONDS))]);
        if (!session.gpu.isLost || isClosed) throw error;
        losses++;
        if (losses > LOSSES_IN_A_ROW) throw new Error(`the device was lost ${losses} times in a row`, { cause: error });
        if (current !== attempt) continue;
        onLoss?.();
        current = open();
      }
    }
  }

  const run: Backend['run'] = async (task: Task, range, signal, outlook) => {
    let tally: Tally = emptyTally(task);
    for (let start = range.start; start < endOf(range); start = range.start + tally.trials) {
      signal?.throwIfAborted();
      const began = now();
      let count = 0;
      const runBatch = (session: Session) => {
        count = Math.min(endOf(range) - start, session.memory.limits.batchTrials, safe(task.code).trials);
        return session.run(task, { start, count }, outlook);
      };
      const shrink = () => {
        const isSuspect = hasBeenLost || now() - began > LEAST_RESET_SECONDS;
        if (isSuspect) safe(task.code).trials = Math.ceil(count / SHRINK_AFTER_LOSS);
        hasBeenLost = true;
      };
      tally = addTallies(tally, await persist(runBatch, shrink));
    }
    return tally;
  };

  return {
    name: 'webgpu',
    device: source.description,
    concurrency: 2,
    secondsPerRange: 0.4,
    clock: () => clock.read(),
    prepare: (task) => persist((session) => session.prepare(task)),
    run,
    async close() {
      isClosed = true;
      (await current.catch(() => undefined))?.gpu.device.destroy();
    },
  };
}
