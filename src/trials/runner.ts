// Runs one task until a limit is reached. Ranges run side by side but are counted in order, so what has been counted
// is always an unbroken run of trials.
import { type Backend, clockOf, now, requireDone } from './backend.js';
import { isCheckpoint, nextCheckpoint } from './checkpoints.js';
import { addTallies, asRun, emptyTally, type TallyOf, type Task } from './kinds/index.js';
import { addEfforts, type Effort, type Piece, type Stop, type Store, type View } from './store.js';
import { endOf, type Range } from './task.js';
import { RangesUnderWay } from './under-way.js';

export interface Outcome<T extends Task> extends Effort {
  tally: TallyOf<T>;
  /** Absent while the run goes on, and if it was interrupted. */
  stop?: Stop;
}

export function emptyOutcome<T extends Task>(task: T): Outcome<T> {
  return { tally: emptyTally(task), seconds: 0, backend: '', device: '' };
}

/** The sum of some pieces, of which there must be one at least. */
export function outcomeOf<T extends Task>(pieces: readonly Piece[]): Outcome<T> {
  const tally = pieces.map((piece) => piece.tally).reduce(addTallies) as TallyOf<T>;
  const { seconds, backend, device } = (pieces as readonly Effort[]).reduce(addEfforts);
  return { seconds, backend, device, tally, stop: pieces[pieces.length - 1].stop };
}

export interface RunPlan<T extends Task> {
  /** The trials that may be run, in rising order. Stored ones that follow on count too, unless this is a shard. */
  windows: readonly Range[];
  isShard?: boolean;
  seconds?: number;
  /** Time that went into this run before it began. It is counted, and stored, with the first new piece. */
  secondsBefore?: number;
  /** A rule on the counts, for checkpoints. */
  judge?(outcome: Outcome<T>): Stop | undefined | Promise<Stop | undefined>;
  /** About how many more trials it will take, to judge by the counts so far. */
  trialsLeft?(tally: TallyOf<T>): number;
  view?: View;
  store?: Store;
  signal?: AbortSignal;
  /** Gets each piece that is counted, stored or new, in order. */
  onPiece?(piece: Piece): void;
  /** Gets the outcome so far, and the trials a second of this run alone. */
  onProgress?(outcome: Outcome<T>, rate: number): void;
}

/** A range below this share of the usual one is mostly overhead, and the CPU takes 128 trials at once. */
const SMALLEST_RANGE = { share: 1 / 8, trials: 128 };

export async function runTask<T extends Task>(task: T, backend: Backend, plan: RunPlan<T>): Promise<Outcome<T>> {
  const { store, seconds = Infinity, view = {} } = plan;
  const later = plan.windows.slice(1);
  let [window] = plan.windows;
  let stored = store?.piecesFor(task) ?? [];
  let outcome = emptyOutcome(task);
  let counted = window.start;

  function count(piece: Piece): void {
    outcome = { ...addEfforts(outcome, piece), tally: addTallies(outcome.tally, piece.tally as TallyOf<T>) };
    counted = endOf(piece);
    plan.onPiece?.(piece);
  }

  /** Counts the stored pieces that come next, from window to window. Says whether a run ended with the last of them. */
  function countStored(): boolean {
    let hasEnded = false;
    for (;;) {
      if (counted >= endOf(window) && later.length > 0) {
        [window] = later.splice(0, 1);
        counted = Math.max(counted, window.start);
        continue;
      }
      stored = stored.filter((piece) => endOf(piece) > counted);
      const [next] = stored;
      if (!(next?.start <= counted) || (plan.isShard && counted >= endOf(window))) return hasEnded;
      count(next);
      hasEnded = next.stop !== undefined;
    }
  }

  /** Counts what is stored, and says whether a limit has been reached. */
  async function advance(): Promise<Stop | undefined> {
    const hasEnded = countStored();
    const verdict = hasEnded || isCheckpoint(task, counted) ? await plan.judge?.(outcome) : undefined;
    if (verdict) return verdict;
    if (counted >= endOf(window)) return 'trials';
    return outcome.seconds >= seconds ? 'time' : undefined;
  }

  /** The next trials from `start` that are not stored, up to the next checkpoint. */
  function rangeFrom(start: number, most: number): Range {
    const checkpoint = plan.judge ? nextCheckpoint(task, start) : Infinity;
    // Ranges shrink towards the end, so that all threads finish together.
    const fairShare = (endOf(window) - start) / backend.concurrency;
    const least = Math.max(SMALLEST_RANGE.share * most, SMALLEST_RANGE.trials);
    const size = Math.min(most, Math.ceil(Math.max(least, fairShare)));
    const nextStored = stored[0]?.start ?? Infinity;
    const end = Math.min(start + size, endOf(window), checkpoint, nextStored);
    return { start, count: end - start };
  }

  // The time of a judge, which may search for long, belongs to the run as that of its trials does.
  const began = now();
  let stop = await advance();
  let unstored = (plan.secondsBefore ?? 0) + (outcome.tally.trials > 0 ? now() - began : 0);
  if (stop || plan.signal?.aborted) return { ...outcome, seconds: outcome.seconds + unstored, stop };

  const given = asRun(task);
  requireDone(backend, given.task);
  const abandon = new AbortController();
  const interrupt = () => abandon.abort();
  plan.signal?.addEventListener('abort', interrupt);
  try {
    await unlessAborted(backend.prepare(given.task, abandon.signal), abandon.signal);
    const outlook = () => ({ trials: plan.trialsLeft?.(outcome.tally) ?? 0, seconds: seconds - outcome.seconds });
    const ranges = new RangesUnderWay(given.task, backend, { rangeFrom, outlook }, abandon.signal);
    const fresh = { trials: 0, seconds: 0 };
    let latest = clockOf(backend);
    while (!stop && !abandon.signal.aborted) {
      const { range, tally: pending } = ranges.take(counted);
      const tally = await unlessAborted(pending, abandon.signal);
      if (!tally) break;
      const finished = clockOf(backend);
      const effort = { seconds: unstored + finished - latest, backend: backend.name, device: backend.device };
      const piece = { ...range, ...effort, tally: given.tallyFrom(tally) };
      fresh.trials += piece.count;
      fresh.seconds += finished - latest;
      unstored = 0;
      count(piece);
      stop = await advance();

      latest = clockOf(backend);
      const judged = latest - finished;
      outcome = { ...outcome, seconds: outcome.seconds + judged };
      stop ??= outcome.seconds >= seconds ? 'time' : undefined;
      const endsRun = counted === endOf(piece) ? stop : undefined;
      store?.add(task, view, { ...piece, seconds: piece.seconds + judged, stop: endsRun });
      if (!stop) plan.onProgress?.(outcome, fresh.trials / fresh.seconds);
    }
    return { ...outcome, stop };
  } finally {
    plan.signal?.removeEventListener('abort', interrupt);
    abandon.abort();
    store?.flush();
  }
}

/** Many promises can wait on one signal, and Node warns of a leak if it has over ten listeners. So they share one. */
const waiting = new WeakMap<AbortSignal, Set<() => void>>();

function waitersOn(signal: AbortSignal): Set<() => void> {
  const waiters = waiting.get(signal) ?? new Set<() => void>();
  if (!waiting.has(signal)) signal.addEventListener('abort', () => waiters.forEach((giveUp) => giveUp()));
  waiting.set(signal, waiters);
  return waiters;
}

/** The promise's result, or nothing as soon as the signal aborts. */
export function unlessAborted<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = () => resolve(undefined);
    const waiters = signal && waitersOn(signal).add(giveUp);
    void promise.then(resolve, reject).finally(() => waiters?.delete(giveUp));
  });
}
