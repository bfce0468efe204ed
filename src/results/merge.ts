// The lines that make one file hold what several do.
import type { Piece } from '../trials/store.js';
import { endOf } from '../trials/task.js';
import type { Entry, Ledger } from './ledger.js';
import { fullestParts, partsOf } from './overlaps.js';
import { joined, type StretchPart, pieceOf, type Stretch } from './stretch.js';

/** The entry's trials that the `held` stretches do not give, with neighbouring ranges joined. */
export function piecesToAdd(ledger: Ledger, entry: Entry, held: ReadonlySet<Stretch>): Piece[] {
  // A line cannot be taken apart later. So lines still end wherever the same trials of a relative take over.
  const relatives = ledger.relativesOf(entry.task).filter((other) => other !== entry);
  const kept = new Set(relatives.flatMap((other) => fullestParts(other.stretches)).flatMap(endsOf));

  const pieces: Piece[] = [];
  for (const part of fullestParts(entry.stretches).filter(({ stretch }) => !held.has(stretch))) {
    for (const piece of splitAt(part, kept).map(pieceOf)) {
      const last = pieces.at(-1);
      if (last && endOf(last) === piece.start && !kept.has(piece.start))
        pieces[pieces.length - 1] = joined(last, piece);
      else pieces.push(piece);
    }
  }
  return pieces;
}

const endsOf = (part: StretchPart): number[] => [part.start, endOf(part)];

function splitAt(part: StretchPart, trials: ReadonlySet<number>): StretchPart[] {
  const parts = partsOf(part.stretch, (trial) => trials.has(trial) || endsOf(part).includes(trial));
  return parts.filter(({ start }) => start >= part.start && start < endOf(part));
}
