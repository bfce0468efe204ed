// How much scratch memory a device gets. WebGPU does not tell how much is free, and macOS and Windows may page where they
// could refuse. So it starts small, and doubles only while some work fills it and gets quicker by that.
import { byCode } from '../../../codes/by-code.js';
import type { Code } from '../../../codes/code.js';

/** 256 MiB for the cells, and as much for the records. A GPU that shares a laptop's memory can spare that. */
const FIRST_SCRATCH_WORDS = 2 ** 26;

/** Work that does not fit is cut into equal groups, and some of it takes only half of a buffer. */
const SHARE_THAT_FILLS = 1 / 4;

/** A rate is taken over this long, which is several batches. */
const SECONDS_TO_KNOW_RATE = 1;

/** A smaller gain may be noise, and is not worth twice the memory. */
const LEAST_GAIN = 1.1;

/** A batch that has ended, and the most words that either buffer has been asked for. */
export interface Usage {
  trials: number;
  seconds: number;
  words: number;
}

interface Search {
  trials: number;
  seconds: number;
  /** The allowance before it was last doubled, and the rate then. */
  before?: { words: number; rate: number };
  isOver?: boolean;
}

export class Allowance {
  words: number;
  private readonly searchOf = byCode<Search, string>(() => ({ trials: 0, seconds: 0 }));

  constructor(
    private readonly mostWords: number,
    firstWords = FIRST_SCRATCH_WORDS,
  ) {
    this.words = Math.min(mostWords, firstWords);
  }

  learn(code: Code, subject: string, usage: Usage): void {
    const search = this.searchOf(code, subject);
    search.trials += usage.trials;
    search.seconds += usage.seconds;
    if (search.isOver || search.seconds < SECONDS_TO_KNOW_RATE) return;
    const { before } = search;
    const rate = search.trials / search.seconds;
    Object.assign(search, { trials: 0, seconds: 0, before: undefined });

    if (before && rate < LEAST_GAIN * before.rate) {
      this.words = before.words;
      search.isOver = true;
    } else if (usage.words > SHARE_THAT_FILLS * this.words && this.words < this.mostWords) {
      search.before = { words: this.words, rate };
      this.words = Math.min(2 * this.words, this.mostWords);
    }
  }
}
