// Direct Monte Carlo, a point at a time.
import { countErrors, needsOf, requireDecodable, requireWholeBlocks, withAllLists } from '../analysis/block-errors.js';
import { clopperPearson } from '../analysis/interval.js';
import { type ChannelChoice, type Erasures, traceOf } from '../channels/index.js';
import { type Code, hasPolarForm, requireClassical } from '../codes/code.js';
import { expectedInactivations } from '../codes/density.js';
import { hasTargets } from '../codes/problem.js';
import { type Decoder, namesOf, readDecoders, type Ties } from '../decoder/decoders.js';
import { reaches } from '../decoder/depths.js';
import { InputError, printable, requireInteger } from '../errors.js';
import type { Resources } from '../platform/resources.js';
import { isRoundedToZero } from '../random/stream.js';
import { requireDone } from '../trials/backend.js';
import { areIndependent } from '../trials/erasures.js';
import type { DirectTally, DirectTask } from '../trials/kinds/direct.js';
import { trialsIn } from '../trials/ranges.js';
import { type Outcome, type RunPlan, runTask } from '../trials/runner.js';
import { announceShard, type Share, shareOf } from '../trials/shards.js';
import type { Failure, Store, View } from '../trials/store.js';
import { erasuresFor, NO_FILES } from './channel-option.js';
import { adviseOnLists, isPeakFree } from './cost-of-lists.js';
import { FailureSearch, MOST_FAILURES } from './failures.js';
import { checkSweep, DEFAULT_BUDGET, type Sweep, type SweepOptions } from './options.js';
import { readEps } from './points.js';
import { type SimulationRow, simulationRow } from './rows.js';
import { throttled, timeLeft } from './timing.js';
import { sampledWork } from './work.js';

/** Limits are for each point, and the first that is reached ends it. With none: 100 errors, or a default budget. */
export interface SimulateOptions extends SweepOptions<SimulationRow> {
  /** Any of `map` (the default), `bp`, `bp:50`, `sc`, `scl:L` and `scl:all`. All are answered from the same trials. */
  decoders?: readonly string[];
  ties?: Ties;
  /** A limit on errors, which every decoder must reach. */
  errors?: number;
  /** Also find the bit erasure rate, for `map` and `bp`. */
  bits?: boolean;
  /** Also find E[G_i]. */
  profile?: boolean;
  /** Also give the counts of trials by G, by D and by the peak of G_i. */
  histograms?: boolean;
  /** Also count the additions of bits that the readable decoder makes, on a sample of the trials. */
  work?: boolean;
  /** false waives answering list sizes from the stored trials later, which makes some codes much faster. */
  lists?: boolean;
  /** Such as `burst:4`. By default each position is erased on its own. */
  channel?: ChannelChoice;
  /** Also give this many of the first trials that failed. */
  failures?: number;
}

/** A trace, or patterns in memory, take the place of `eps`. With no limit, all their blocks are run. */
export interface TraceOptions extends Omit<SimulateOptions, 'eps'> {
  channel: ChannelChoice;
}

type Options = Omit<SimulateOptions, 'eps'> & Partial<Pick<SimulateOptions, 'eps'>>;

/** That gives an interval of about ± 20 %. */
const DEFAULT_ERRORS = 100;

/** Where no error can occur, this many trials still show G. */
const TRIALS_WITHOUT_ERRORS = 10_000;

/** Near a quantum code's threshold most trials fail, and it takes this many to tell the curves of two sizes apart. */
const LEAST_QUANTUM_TRIALS = 4096;

interface Limits extends Pick<Options, 'trials' | 'errors' | 'seconds'> {
  /** The limit on errors does not end a point before this. */
  leastTrials?: number;
}

function limitsOf({ trials, errors, seconds, minBler }: Options, task: DirectTask): Limits {
  const { code, eps } = task;
  const blocks = traceOf(task)?.blocks;
  if (blocks) return { trials: Math.min(trials ?? blocks, blocks), errors, seconds };
  const hasNone = trials === undefined && errors === undefined && seconds === undefined;
  // Waiting for errors would never end where there can be none.
  if (trials === undefined && seconds === undefined && (eps === 0 || code.k === 0))
    return { trials: TRIALS_WITHOUT_ERRORS, errors };
  const leastTrials = code.css ? LEAST_QUANTUM_TRIALS : 0;
  if (hasNone) return { errors: DEFAULT_ERRORS, leastTrials, ...(minBler === undefined && DEFAULT_BUDGET) };
  return { trials, errors, seconds };
}

/** No machine runs this many trials in a year. */
const ENDLESS_TRIALS = 1e17;

const USE_CURVE = 'use curve, which reaches any BLER';

const waitsForErrors = ({ errors, trials, seconds, minBler }: Options): boolean =>
  errors !== undefined && (trials ?? seconds ?? minBler) === undefined;

function checkRounding(points: readonly number[], options: Options): void {
  const eps = points.find(isRoundedToZero);
  if (eps === undefined) return;
  const fault = `simulate rounds eps ${eps} to 0, so that no trial has an erasure`;
  if (waitsForErrors(options)) throw new InputError(`${fault} and the run could never end: ${USE_CURVE}`);
  options.onNote?.(`${fault}: ${USE_CURVE}`);
}

/** E[G] is a bound on the BLER of every decoder but peeling. */
function warnIfEndless(task: DirectTask, options: Options): void {
  const { code, eps, depth } = task;
  if (depth === 'none' || !hasPolarForm(code) || !areIndependent(task)) return;
  const bound = expectedInactivations(code, eps);
  if (!waitsForErrors(options) || eps === 0 || code.k === 0 || bound * ENDLESS_TRIALS > 1) return;
  options.onNote?.(`${printable(code.name)} at eps ${eps} fails too seldom for any run to see an error: ${USE_CURVE}`);
}

function checkBits(decoders: readonly Decoder[], { onNote }: Options): void {
  const without = namesOf(decoders.filter(({ hasBitRate }) => !hasBitRate));
  if (without.length === 0) return;
  const fault = `there is no bit erasure rate for ${without.join(', ')}, as SC and lists give up on the whole block`;
  if (without.length === decoders.length) throw new InputError(`${fault}: use map or bp, or do not ask for bits`);
  onNote?.(fault);
}

function checkBlocks(task: DirectTask, { trials = 0, shard, onNote }: Options): void {
  const blocks = traceOf(task)?.blocks ?? Infinity;
  if (shard && shard.count > blocks) throw new InputError(`${shard.count} shards cannot share ${blocks} blocks`);
  if (trials > blocks)
    onNote?.(`the trace has only ${blocks} blocks of ${printable(task.code.name)}, and each is run once`);
}

export function simulation(options: Options, open = NO_FILES): Sweep<SimulationRow> {
  const { ties = 'fail', seed = 1, minBler = 0, shard, signal, channel, failures, onNote } = options;
  const bits = Boolean(options.bits);
  const decoders = readDecoders(options.decoders ?? ['map'], ties, bits);
  if (bits) checkBits(decoders, options);
  const needs = { ...needsOf(decoders, bits), ...(options.profile && { depth: 'profile' as const }) };
  if (options.profile && decoders.every(({ depth }) => depth === 'none'))
    throw new InputError('a profile belongs to SC decoding, and bp has none: add the decoder map');
  if (options.lists === false && reaches(needs.depth, 'decode'))
    throw new InputError('a run that waives list sizes can have no list and no profile');
  const histograms = Boolean(options.histograms);
  const work = Boolean(options.work);
  if (histograms && needs.depth === 'none')
    throw new InputError('the histograms are of G and D, and bp has neither: add the decoder map');
  const wishes = { ...(bits && { bits }), ...(histograms && { histograms }), ...(work && { work }) };
  const view: View = { decoders: namesOf(decoders), ties, ...wishes };
  const points = channel !== undefined && options.eps === undefined ? [] : readEps(options.eps ?? []);
  if (failures !== undefined) requireInteger('the number of failures', failures, 1, MOST_FAILURES);
  if (options.errors !== undefined) requireInteger('errors', options.errors, 1);
  // Without points there is a trace, whose blocks are the trials that shards share.
  const trials = options.trials ?? (points.length === 0 ? Number.MAX_SAFE_INTEGER : undefined);
  checkSweep({ ...options, trials }, options.errors === undefined ? undefined : 'a number of errors');
  checkRounding(points, options);
  // BLER falls with ε, so from the top down the first point below the least BLER is the last that is needed.
  if (minBler > 0) points.sort((a, b) => b - a);
  const pointsOf = erasuresFor(channel, points, { open, onNote });

  const rowsOf = (task: DirectTask, outcome: Outcome<DirectTask>) =>
    outcome.tally.trials > 0
      ? withAllLists(decoders, outcome.tally).map((decoder) => simulationRow(task, outcome, decoder, view))
      : [];

  function planFor(task: DirectTask, store?: Store): RunPlan<DirectTask> & Share {
    const { trials, errors = Infinity, seconds = Infinity, leastTrials = 0 } = limitsOf(options, task);
    const share = shareOf(task, view, { trials, shard }, store);
    const mostTrials = trialsIn(share.windows);
    const errorsIn = (tally: DirectTally) =>
      withAllLists(decoders, tally).map((decoder) => countErrors(tally, decoder, ties));
    function judge({ tally }: Outcome<DirectTask>) {
      if (tally.trials < leastTrials) return undefined;
      const short = errorsIn(tally).filter((count) => count < errors);
      if (short.length === 0) return 'errors';
      const isTooLow = (count: number) => clopperPearson(count, tally.trials).high < minBler;
      return minBler > 0 && short.every(isTooLow) ? 'min-bler' : undefined;
    }
    /** On the low side: three more errors are supposed, which is the usual bound when none has been seen. */
    function trialsLeft(tally: DirectTally): number {
      if (errors === Infinity && minBler === 0) return mostTrials - tally.trials;
      if (tally.trials === 0) return 0;
      const high = (Math.min(...errorsIn(tally)) + 3) / tally.trials;
      const toFallBelow = minBler > 0 && high > minBler ? (tally.trials * high) / minBler : Infinity;
      return Math.max(0, Math.min(mostTrials, errors / high, toFallBelow) - tally.trials);
    }
    const onProgress = throttled((outcome: Outcome<DirectTask>, rate: number) => {
      const needed = Math.min(mostTrials, (outcome.tally.trials * errors) / Math.min(...errorsIn(outcome.tally)));
      const secondsLeft = timeLeft(needed - outcome.tally.trials, seconds - outcome.seconds, rate);
      options.onProgress?.({ rows: rowsOf(task, outcome), trialsPerSecond: rate, secondsLeft });
    });
    return {
      ...share,
      store,
      seconds,
      signal,
      judge: errors < Infinity || minBler > 0 ? judge : undefined,
      trialsLeft,
      onProgress: options.onProgress && onProgress,
    };
  }

  function finalRowsOf(task: DirectTask, outcome: Outcome<DirectTask>): SimulationRow[] {
    const rows = rowsOf(task, outcome);
    if (!work) return rows;
    // A shard's blocks lie anywhere in a trace.
    const workOf = sampledWork(task, (shard && traceOf(task)?.blocks) || outcome.tally.trials);
    const own = withAllLists(decoders, outcome.tally);
    return rows.map((row, i) => ({ ...row, ...workOf(own[i]) }));
  }

  async function runPoint(task: DirectTask, resources: Resources): Promise<SimulationRow[]> {
    const { backend, store } = resources;
    const plan = planFor(task, store);
    // A report needs these wishes even if every trial is stored already.
    if (histograms || work || resources.isEnsemble) store?.announce([{ task, view: plan.view }]);
    if (failures === undefined) return finalRowsOf(task, await runTask(task, backend, plan));
    const search = new FailureSearch(task, decoders, failures, resources, signal);
    const outcome = await runTask(task, backend, { ...plan, onPiece: (piece) => search.note(piece) });
    const found: Record<string, Failure[]> = {};
    for (const decoder of withAllLists(decoders, outcome.tally)) found[decoder.name] = await search.firstOf(decoder);
    store?.announce([{ task, view: { ...plan.view, failures: { most: failures, found } } }]);
    return finalRowsOf(task, outcome).map((row) => ({ ...row, failures: found[row.decoder] }));
  }

  return async (codes, resources) => {
    const { backend, store } = resources;
    const all: SimulationRow[] = [];
    for (const code of codes) requireDecodable(code, decoders);
    if (bits) for (const code of codes) requireClassical(code, 'a bit erasure rate');
    if (work) for (const code of codes) requireClassical(code, "a count of the decoder's work");
    if (options.profile) for (const code of codes) requireWholeBlocks(code, 'a profile of G');
    // Stored trials must answer list sizes later, unless that is waived. Those who ask for bp seldom want lists.
    const keepsLists = needs.depth === 'map' && !needs.peeling && store !== undefined && options.lists !== false;
    if (options.lists === false && !store)
      options.onNote?.('waiving list sizes has no effect without a results file, as only that keeps their counts');
    function taskAt(code: Code, erasures: Erasures): DirectTask {
      const task: DirectTask = { kind: 'direct', code, seed, ...erasures, ...needs };
      if (task.depth !== 'map' || !hasPolarForm(code) || hasTargets(code)) return task;
      const withPeak: DirectTask = { ...task, depth: 'decode' };
      return keepsLists || (histograms && options.lists !== false && isPeakFree(withPeak)) ? withPeak : task;
    }
    const tasks = codes.map((code) => pointsOf(code).map((erasures) => taskAt(code, erasures)));
    for (const [task] of tasks) checkBlocks(task, options);
    for (const [task] of tasks) requireDone(backend, task);
    if (keepsLists && !histograms && onNote)
      adviseOnLists(
        tasks.map(([first]) => first),
        backend,
        onNote,
      );
    for (const own of tasks) announceShard(own, view, { shard, trials: limitsOf(options, own[0]).trials }, store);
    for (const tasksOfCode of tasks) {
      for (const task of tasksOfCode) {
        if (signal?.aborted) return all;
        warnIfEndless(task, options);
        const rows = await runPoint(task, resources);
        all.push(...rows);
        rows.forEach((row) => options.onRow?.(row));
        if (rows.every((row) => row.bler < minBler && (row.errors > 0 || row.high < minBler))) break;
      }
    }
    return all;
  };
}
