// Which decoders a code has on a device, and when a faster one is worth compiling.
import type { Code } from '../../codes/code.js';
import type { Outlook } from '../../trials/backend.js';
import { type Gpu, Refused } from './device/gpu.js';
import { fixedCost, type Variant, variantsOf } from './variants.js';
import type { Decoder, Mode, Queued } from './work.js';

/** Until a code has run for this long, its rate is mostly latency, and says little. */
const LEAST_SECONDS = 0.05;

/** The later points of a sweep use a kernel too, so it need repay only this share of its compiling at one of them. */
const SHARE_TO_REPAY = 0.4;

/** Some trials: how many they are in all, and how many of them each class has. */
interface Mix {
  trials: number;
  classes: readonly Pick<Queued, 'count' | 'widest'>[];
}

export class Upgrades {
  private readonly compiled = new Map<Variant, Decoder>();
  private candidates: Variant[];
  private readonly fixedCost: number;
  /** All the trials so far, the latest batch of them, and the seconds that they took against what was predicted. */
  private past: Mix = { trials: 0, classes: [] };
  private latest = this.past;
  private seconds = 0;
  private predicted = 0;

  constructor(code: Code, mode: Mode) {
    this.candidates = variantsOf(code, mode);
    this.fixedCost = fixedCost(code, mode);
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
    } catch (error) {
      if (!(error instanceof Refused) || this.compiled.size === 0) throw error;
    }
    this.candidates = this.candidates.filter((other) => other !== variant);
  }

  /** The quickest decoder there is for trials with up to this G. */
  decoderFor(widest: number): Decoder {
    const [[, decoder]] = [...this.compiled].sort(([a], [b]) => a.cost(widest) - b.cost(widest) || 0);
    return decoder;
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

  /** The variant that gains most over what it takes to compile, if any gains at all. */
  worthCompiling(outlook: Outlook): Variant | undefined {
    if (this.seconds < LEAST_SECONDS) return undefined;
    const gains = this.candidates.map((variant) => {
      const saved = Math.max(this.savedSoFar(variant), this.savedAhead(variant, outlook));
      return { variant, gain: saved - SHARE_TO_REPAY * variant.compileSeconds };
    });
    const [best] = gains.filter(({ gain }) => gain > 0).sort((a, b) => b.gain - a.gain);
    return best?.variant;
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

  private costOf({ trials, classes }: Mix, added?: Variant): number {
    const variants = added ? [...this.compiled.keys(), added] : [...this.compiled.keys()];
    let cost = trials * this.fixedCost;
    for (const { count, widest } of classes) {
      if (count > 0) cost += count * Math.min(...variants.map((variant) => variant.cost(widest)));
    }
    return cost;
  }
}
