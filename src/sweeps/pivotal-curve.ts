// The MAP curve of a code with symbols or targets, from minimal failing sets.
import { isSettled, relativeWidth } from '../analysis/gate.js';
import { LocalKernel } from '../backends/cpu/local-kernel.js';
import { type Code, hasPolarForm } from '../codes/code.js';
import { hasTargets } from '../codes/problem.js';
import { useText } from '../codes/use.js';
import { InputError, printable } from '../errors.js';
import type { Resources } from '../platform/resources.js';
import { positionsOf } from '../trials/erasures.js';
import type { PivotalTask } from '../trials/kinds/pivotal.js';
import type { Outcome } from '../trials/runner.js';
import { announceShard } from '../trials/shards.js';
import { fixedRows, marked } from './curve-rows.js';
import type { CurveSettings } from './curve-settings.js';
import { type Estimator, LEAST_TRIALS, runCurveTrials } from './curve-trials.js';
import { DEFAULT_BUDGET } from './options.js';
import { pivotalRows } from './pivotal-rows.js';
import type { CurveRow } from './rows.js';

/** If a long code has fewer wanted positions than this share, a trial must start with most of it erased, which takes minutes. */
const LEAST_WANTED_SHARE = 1 / 64;

/** The last survivor supposes single erasures, and that any hidden codeword is a failure. */
export const needsMinimalSets = (code: Code): boolean => code.symbol !== undefined || hasTargets(code);

export function requireFewEnough(code: Code): void {
  if (code.wanted && !hasPolarForm(code) && code.wanted.length < LEAST_WANTED_SHARE * code.n)
    throw new InputError(`${printable(code.name)} has too few wanted positions for a code so long: use simulate`);
}

export function requirePivotalCurve(
  code: Code,
  { decoders, points }: Pick<CurveSettings, 'decoders' | 'points'>,
): void {
  const subject = code.css ? 'a quantum code' : useText(code);
  const other = decoders.find(({ curve }) => curve !== 'survivors');
  if (other) throw new InputError(`curve has no estimator for ${other.name} with ${subject}: use map, or simulate`);
  if (points.erasures) throw new InputError(`curve has no estimator for numbers of erasures with ${subject}: give eps`);
  requireFewEnough(code);
}

export class PivotalCurve {
  private readonly task: PivotalTask;
  private readonly kernel = new LocalKernel();

  constructor(
    code: Code,
    private readonly settings: CurveSettings,
    private readonly resources: Resources,
  ) {
    requirePivotalCurve(code, settings);
    // In rising order, so that runs with the same points share their trials.
    const points = settings.channels.map(({ eps }) => eps).sort((a, b) => a - b);
    this.task = { kind: 'pivotal', code, seed: settings.seed, points };
  }

  async announce(): Promise<void> {
    if (this.kernel.minimalSet(this.task, 0)?.length)
      announceShard([this.task], this.settings.view, this.settings, this.resources.store);
  }

  async *curves(): AsyncGenerator<CurveRow[]> {
    const { task, settings, resources } = this;
    if (settings.signal?.aborted) return;
    const set = this.kernel.minimalSet(task, 0);
    const effort = { seconds: 0, backend: resources.backend.name, device: resources.backend.device };
    if (!set?.length) {
      yield fixedRows(task.code, 'map', set ? 'fails' : 'decodes', { ...settings, effort });
      return;
    }
    const outcome = await this.run();
    if (outcome.tally.trials === 0) return;
    const lightest = settings.codeword ? this.kernel.minimalSet(task, outcome.tally.witness ?? 0) : undefined;
    const word = lightest && { lightestCodeword: marked(task.code.n, positionsOf(task.code, lightest)) };
    yield this.rowsOf(outcome).map((row) => ({ ...row, ...word }));
  }

  /** In the order that the points were given in. */
  private rowsOf(outcome: Outcome<PivotalTask>): CurveRow[] {
    const rows = new Map(pivotalRows(this.task, outcome, this.settings.precision).map((row) => [row.eps, row]));
    return this.settings.channels.map(({ eps }) => rows.get(eps) as CurveRow);
  }

  private async run(): Promise<Outcome<PivotalTask>> {
    const { task, settings, resources } = this;
    const { precision, minBler, onProgress, seconds = DEFAULT_BUDGET.seconds } = settings;
    const estimator: Estimator<PivotalTask> = {
      firstGuess: LEAST_TRIALS,
      trialsNeeded: (outcome) => {
        const { trials } = outcome.tally;
        if (trials < LEAST_TRIALS) return LEAST_TRIALS;
        const open = this.rowsOf(outcome).filter((row) => !isSettled(row, minBler));
        if (open.length === 0) return 'settled';
        return trials * Math.max(...open.map((row) => (relativeWidth(row) / precision) ** 2));
      },
      rowsOf: (outcome) => this.rowsOf(outcome),
    };
    const outcome = await runCurveTrials(task, estimator, settings, { seconds, onProgress }, resources);
    resources.store?.announce([{ task, view: outcome.view }]);
    return outcome;
  }
}
