// Which decoders a code has on a device, and when another one is worth compiling.
import { type Notify, oneLine } from '../../errors.js';
import type { Outlook } from '../../trials/backend.js';
import { type Gpu, Refused } from './device/gpu.js';
import { type ClassSize, Ranking } from './ranking.js';
import type { CostTable, Variant } from './variants.js';
import type { DeviceDecoder } from './work.js';

/** Until a code has run for this long, its rate is mostly latency, and says little. */
const LEAST_SECONDS = 0.05;

/** The later points of a sweep use a kernel too, so it need repay only this share of its compiling at one of them. */
const SHARE_TO_REPAY = 0.4;

/** The table may be wrong for this device. So up to this share of a run's time goes into the variants it rejects. */
const SHARE_TO_EXPLORE = 0.05;

/** Some trials: how many they are in all, and how many of them each class has. */
interface Mix {
  trials: number;
  classes: readonly ClassSize[];
}

export class Upgrades {
  readonly ranking = new Ranking();
  private readonly compiled = new Map<Variant, DeviceDecoder>();
  private candidates: readonly Variant[];
  /** All the trials so far, the latest batch of them, and the seconds that they took against what was predicted. */
  private past: Mix = { trials: 0, classes: [] };
  private latest = this.past;
  seconds = 0;
  private predicted = 0;
  /** The seconds of compiling that have gone into variants which the table rejects. */
  private explored = 0;

  constructor(
    private readonly table: CostTable,
    private readonly onNote?: Notify,
  ) {
    this.candidates = table.variants;
  }

  /** The variants that have been neither compiled nor refused. At first, the one to start with comes first. */
  get untried(): readonly Variant[] {
    return this.candidates;
  }

  get isAtStart(): boolean {
    return this.compiled.size === 1;
  }

  /** If the device refuses a variant, the smaller ones are still there. It is an error only if there is no other. */
  async compile(gpu: Gpu, variant: Variant): Promise<void> {
    try {
      this.compiled.set(variant, await variant.compile(gpu));
      this.ranking.add(variant);
    } catch (error) {
      if (!(error instanceof Refused) || this.compiled.size === 0) throw error;
      this.onNote?.(`webgpu goes on with its other kernels, as ${oneLine(error.message)}`);
    }
    this.candidates = this.candidates.filter((other) => other !== variant);
  }

  decoderOf(variant: Variant): DeviceDecoder {
    return this.compiled.get(variant) as DeviceDecoder;
  }

  /** Learns from a batch that took this long. */
  record(batch: Mix, seconds: number): void {
    const classes = batch.classes.map(({ count, widest }, index) => {
      const before = this.past.classes[index] ?? { count: 0, widest };
      return { count: before.count + count, widest: Math.max(before.widest, widest) };
    });
    this.past = { trials: this.past.trials + batch.trials, classes };
    this.latest = batch;
    this.seconds += seconds;
    this.predicted += this.costOf(batch);
  }

  /**
   * Whether variants should be timed before a batch of this many trials. That waits until batches have stopped
   * growing, so that the times are those of a full device.
   */
  wantsTimes(trials: number): boolean {
    const { classes, trials: before } = this.latest;
    const isSteady = 3 * Math.min(trials, before) > 2 * Math.max(trials, before);
    if (!isSteady || this.seconds < LEAST_SECONDS) return false;
    return classes.some((size, index) => this.ranking.toTime(index, size, this.seconds).length > 0);
  }

  /** The variant to compile now, if any. The caller must do so. */
  next(outlook: Outlook): Variant | undefined {
    if (this.seconds < LEAST_SECONDS) return undefined;
    return this.mostGainful(outlook) ?? this.nextToExplore();
  }

  /** The variant that is predicted to gain most over what it takes to compile, if any gains at all. */
  private mostGainful(outlook: Outlook): Variant | undefined {
    const gains = this.candidates.map((variant) => {
      const saved = Math.max(this.savedSoFar(variant), this.savedAhead(variant, outlook));
      return { variant, gain: saved - SHARE_TO_REPAY * variant.compileSeconds };
    });
    const [best] = gains.filter(({ gain }) => gain > 0).sort((a, b) => b.gain - a.gain);
    return best?.variant;
  }

  /** Of the variants that could take some of the trials, the quickest to compile, once the run can afford it. */
  private nextToExplore(): Variant | undefined {
    const isOfUse = (variant: Variant) =>
      this.past.classes.some(({ count, widest }) => count > 0 && variant.cost(widest) < Infinity);
    const [variant] = this.candidates.filter(isOfUse).sort((a, b) => a.compileSeconds - b.compileSeconds);
    if (!variant || this.explored + variant.compileSeconds > SHARE_TO_EXPLORE * this.seconds) return undefined;
    this.explored += variant.compileSeconds;
    return variant;
  }

  /** With nothing known of what is to come, the best guess is as much again. */
  private savedSoFar(variant: Variant): number {
    return this.secondsFor(this.past) - this.secondsFor(this.past, variant);
  }

  private savedAhead(variant: Variant, outlook: Outlook): number {
    const without = this.secondsFor(this.latest) / this.latest.trials;
    const withIt = this.secondsFor(this.latest, variant) / this.latest.trials;
    const trials = Math.min(outlook.trials, outlook.seconds / withIt);
    return trials * (without - withIt);
  }

  private secondsFor(mix: Mix, added?: Variant): number {
    return (this.costOf(mix, added) * this.seconds) / this.predicted;
  }

  /** By the table, with the variants that are compiled and perhaps one more. */
  private costOf({ trials, classes }: Mix, added?: Variant): number {
    const variants = added ? [...this.compiled.keys(), added] : [...this.compiled.keys()];
    let cost = trials * this.table.fixedCost;
    for (const { count, widest } of classes) {
      if (count > 0) cost += count * Math.min(...variants.map((variant) => variant.cost(widest)));
    }
    return cost;
  }
}
