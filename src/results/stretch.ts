// A results file may have millions of lines. So only their sum is kept, with a few numbers for each line.
import { addTallies, kindOf, type Tally } from '../trials/kinds/index.js';
import { addEfforts, type Piece } from '../trials/store.js';
import { endOf, type Range } from '../trials/task.js';

/** Two pieces as one. The second must follow on from the first. */
export function joined(a: Piece, b: Piece): Piece {
  const tally = addTallies(a.tally, b.tally);
  return { start: a.start, count: a.count + b.count, tally, ...addEfforts(a, b), stop: b.stop };
}

/** An odd number that looks random, by the finishing steps of MurmurHash3. */
function scrambled(key: number): number {
  const once = Math.imul(key ^ (key >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) | 1;
}

/**
 * A weighted sum of the counts, modulo 2^32. Checksums add as tallies do, so they compare ranges however they were
 * split.
 */
function checksumOf(tally: Tally): number {
  let sum = 0;
  kindOf(tally).forEachCount(tally, (key, count) => {
    sum = (sum + Math.imul(scrambled(key), count)) | 0;
  });
  return sum;
}

/** Reads the lines for these trials again, from this place in their file, and gives their sum. */
export type ReadAgain = (place: number, range: Range) => Piece;

/** The lines of one task in one file, for as long as each follows on from the one before. */
export class Stretch {
  /** The first trial of each line, and then the end of the last. */
  readonly boundaries: number[];
  /** For each boundary, the checksum of the trials before it. */
  readonly checksums: number[];
  private readonly places: number[];

  /** `origin` names the file. Without `readAgain` the stretch cannot be taken apart, and counts as one line. */
  constructor(
    readonly origin: string,
    public whole: Piece,
    place = 0,
    private readonly readAgain?: ReadAgain,
  ) {
    this.boundaries = [whole.start, endOf(whole)];
    this.checksums = [0, checksumOf(whole.tally)];
    this.places = [place];
  }

  /** Adds the piece if it follows on, and says whether it did. */
  extend(piece: Piece, place = 0): boolean {
    if (piece.start !== endOf(this.whole)) return false;
    this.whole = joined(this.whole, piece);
    const checksum = (this.checksums[this.checksums.length - 1] + checksumOf(piece.tally)) | 0;
    if (this.readAgain) {
      this.places.push(place);
    } else {
      this.boundaries.pop();
      this.checksums.pop();
    }
    this.boundaries.push(endOf(piece));
    this.checksums.push(checksum);
    return true;
  }

  linesIn(range: Range): number {
    return this.boundaries.indexOf(endOf(range)) - this.boundaries.indexOf(range.start);
  }

  /** The sum of the lines between two boundaries. */
  part(range: Range): Piece {
    if (range.count === this.whole.count || !this.readAgain) return this.whole;
    return this.readAgain(this.places[this.boundaries.indexOf(range.start)], range);
  }
}

/** The trials of a stretch between two of its boundaries. */
export interface StretchPart extends Range {
  stretch: Stretch;
}

export const pieceOf = (part: StretchPart): Piece => part.stretch.part(part);
