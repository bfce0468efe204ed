// From a curve to the rows that users see.
import { isResolved, withoutUnderflow } from '../analysis/resolved.js';
import { wordsOfWeight } from '../analysis/survivor.js';
import type { Code } from '../codes/code.js';
import { encode } from '../decoder/words.js';
import { type CurveRequest, type JoinedCurve, weightsFromSearch } from '../spectrum/join.js';
import { codewordOf } from '../spectrum/search/isolation.js';
import type { SurvivorTask } from '../trials/kinds/survivor.js';
import { replaySurvivor } from '../trials/replay.js';
import type { Outcome } from '../trials/runner.js';
import type { Effort } from '../trials/store.js';
import { type CurveRow, pointOf, provenance } from './rows.js';

/** A count of the lightest words is given only if the ends of its interval are within this factor of each other. */
const WIDEST_COUNT = 4;

type Lightest = Pick<CurveRow, 'lightestWeight' | 'lightestCount' | 'lightestExact'>;

function lightestWords({ task, tally }: CurveRequest, { census }: JoinedCurve): Lightest {
  const [[seen]] = tally.cells;
  const weight = Math.min(seen, census?.lightest?.weight ?? Infinity);
  const searched = census && weightsFromSearch(task.code, tally, census).get(weight);
  const { count, low, high } = searched ?? wordsOfWeight(task.code.n, tally, weight, weight);
  const isMeaningful = count > 0 && Number.isFinite(high) && high <= WIDEST_COUNT * low;
  return { lightestWeight: weight, lightestCount: isMeaningful ? count : null, lightestExact: searched?.grain === 0 };
}

/** One of the lightest words that the trials or the search found. */
export function lightestCodeword({ task, tally }: CurveRequest, { census }: JoinedCurve): string {
  const searched = census?.lightest;
  if (searched && searched.weight < tally.cells[0][0]) return codewordOf(task.code, searched.samples[0].u).join('');
  return replaySurvivor(task, tally.witness ?? 0).codeword;
}

export function curveRows(request: CurveRequest, curve: JoinedCurve, outcome: Outcome<SurvivorTask>): CurveRow[] {
  const { task, tally, precision } = request;
  const lightest = lightestWords(request, curve);
  return request.eps.map((eps, i) => ({
    ...pointOf(task.code, eps),
    trials: tally.trials,
    ...withoutUnderflow(curve.points[i], eps),
    resolved: isResolved(curve.points[i], eps, precision),
    ...lightest,
    ...provenance(outcome, task.seed),
    decoder: 'map',
  }));
}

/** A code with at most one non-zero word fails exactly when that word is erased. So does one with a word of weight 0. */
export function exactRows(code: Code, points: readonly number[], effort: Effort, seed: number): CurveRow[] {
  const word = code.k === 1 ? encode(code, '1') : '0'.repeat(code.n);
  const weight = code.k === 0 ? null : word.replaceAll('0', '').length;
  return points.map((eps) => {
    const bler = weight === null ? 0 : eps ** weight;
    const estimate = { bler, low: bler, high: bler };
    return {
      ...pointOf(code, eps),
      trials: 0,
      ...(weight === null ? estimate : withoutUnderflow(estimate, eps)),
      resolved: weight === null || isResolved(estimate, eps, 0),
      lightestWeight: weight,
      lightestCount: code.k === 1 ? 1 : null,
      lightestExact: code.k === 1,
      ...provenance(effort, seed),
      stop: 'exact',
      decoder: 'map',
      ...(weight !== null && { lightestCodeword: word }),
    };
  });
}
