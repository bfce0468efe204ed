// Shortening: only the codewords that are 0 in some positions are kept, and those positions are not sent.
import { InputError } from '../errors.js';
import { fromSupport, range } from '../gf2/bits.js';
import { transformCheck } from '../gf2/transform.js';
import { fromChecks, sentColumns } from './checks.js';
import { type Checks, type Code, makeCode } from './code.js';
import { renamed } from './deferred.js';
import { constraintRows, solveChecks } from './matrix.js';

/** `positions` count in the code as it was before its `punctured` positions went. */
export function shortened(code: Code, positions: readonly number[], punctured: readonly number[]): Code {
  if (positions.length === 0) return code;
  const isPunctured = new Set(punctured);
  const both = positions.find((position) => isPunctured.has(position));
  if (both !== undefined) throw new InputError(`position ${both} is punctured, and cannot be shortened too`);
  const isWanted = new Set(positions);
  const isGone = range(code.n + isPunctured.size)
    .filter((position) => !isPunctured.has(position))
    .map((position) => isWanted.has(position));
  if (isWanted.size >= code.n) throw new InputError('every position is shortened: leave at least one to send');
  return renamed(code.checks ? withoutColumns(code.checks, isGone) : withZeros(code, isGone), code.name);
}

function withoutColumns(checks: Checks, isGone: readonly boolean[]): Code {
  const gone = new Set(sentColumns(checks).filter((_, position) => isGone[position]));
  const kept = range(checks.columns).filter((column) => !gone.has(column));
  const placeOf = new Map(kept.map((column, place) => [column, place]));
  const moved = (columns: readonly number[]) => columns.flatMap((column) => placeOf.get(column) ?? []);
  return fromChecks({
    ...checks,
    columns: kept.length,
    rows: checks.rows.map(moved),
    punctured: moved(checks.punctured),
  });
}

function withZeros(code: Code, isGone: readonly boolean[]): Code {
  const { length } = code;
  const zeroAt = (j: number) => transformCheck(fromSupport(length, [j]), length);
  const zeros = code.sent.filter((_, position) => isGone[position]).map(zeroAt);
  const frozen = solveChecks([...constraintRows(code).values(), ...zeros]);
  const sent = code.sent.filter((_, position) => !isGone[position]);
  return makeCode({ ...code, frozen, sent, distanceBound: Math.min(code.distanceBound, sent.length) });
}
