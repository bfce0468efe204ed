// The points at which a case is screened, and what other methods know of them.
// A **truth** is an interval: a single value from enumeration, or the 95 % interval of many direct trials.
import { clopperPearson } from '../../src/analysis/interval.js';
import { decoderNamed } from '../../src/decoder/decoders.js';
import { popcount, range } from '../../src/gf2/bits.js';
import { simulate } from '../../src/node/index.js';
import { Inactivation } from '../../src/peeling/inactivation.js';
import { runHere } from '../../src/spectrum/search/jobs.js';
import { SetLadder } from '../../src/spectrum/sets/ladder.js';
import { fixedOutcomeOfBp, peelingOf } from '../../src/trials/chain.js';
import { seeded } from '../support/codes.js';
import { byCodewords, byPeeling, choose, exactly } from '../support/enumeration.js';
import { byRanks } from '../support/rank.js';
import { slowPeeling } from '../support/sparse.js';

const LONGEST_ENUMERATED = 13;

/** Direct trials on the kernels, and patterns of a fixed number of erasures on the readable decoder. */
const DIRECT = { trials: 4e5, patterns: 1500 };

/** The rungs of the search whose smallest set serves as a floor. A run of few trials climbs fewer. */
const RUNGS_FOR_FLOOR = 12;

const exact = (value) => ({ low: value, high: value });

const byList = (limit) => (code) => (pattern) => {
  const { unresolved } = byRanks(code, (j) => (pattern >> j) & 1);
  return { fails: Number(unresolved.at(-1) > 0 || Math.max(...unresolved) > limit), unknown: popcount(pattern) };
};

function enumerated(code, decoder) {
  const values = exactly(code, { map: byCodewords, bp: byPeeling }[decoder] ?? byList(decoderNamed(decoder).limit));
  const byEps = [0.001, 0.1, 0.4].map((eps) => ({
    eps,
    bler: exact(values.blerAt(eps)),
    ber: exact(values.berAt(eps)),
  }));
  const counts = range(Math.min(3, code.n - code.k)).map((i) => code.n - code.k - i);
  const byErasures = counts.map((erasures) => ({ erasures, bler: exact(values.blerWith(erasures)) }));
  return { byEps, byErasures, overhead: exact(values.overhead) };
}

/** The size of a set that makes the decoder fail. One that the search gives is checked by the definition of peeling. */
function knownSize({ code, planted }, decoder) {
  if (decoder !== 'bp' || fixedOutcomeOfBp(code) || code.checks.punctured.length > 0) return planted[decoder];
  const ladder = new SetLadder(code, 'stopping sets', 0);
  let table = ladder.empty;
  for (let rung = 1; rung <= RUNGS_FOR_FLOOR && table.smallest === undefined; rung++)
    table = runHere(code, ladder.rung(rung));
  const [set] = table.setsOf(table.smallest);
  if (set && slowPeeling(code.checks, set).left.length !== set.length) throw new Error(`${set} is no stopping set`);
  return set ? Math.min(set.length, planted.bp ?? Infinity) : planted.bp;
}

function byPatterns({ code, seed }, decoder, erasures) {
  const random = seeded(seed);
  const order = range(code.n);
  const failed = range(DIRECT.patterns).filter(() => {
    for (const i of range(erasures)) {
      const j = i + Math.floor((code.n - i) * random());
      [order[i], order[j]] = [order[j], order[i]];
    }
    const peeling = peelingOf(code, order.slice(0, erasures));
    peeling.peel();
    return peeling.left > 0 && (decoder === 'bp' || new Inactivation(peeling).ambiguity > 0);
  });
  return clopperPearson(failed.length, DIRECT.patterns);
}

async function simulated(screened, decoder, backend) {
  const { code, seed } = screened;
  const spare = 1 - code.k / code.n;
  const eps = [0.45, 0.8].map((share) => Number((share * spare).toFixed(3)));
  const bits = decoder === 'map' || decoder === 'bp';
  const rows = await simulate(code, { eps, decoders: [decoder], trials: DIRECT.trials, seed: 2 * seed, bits, backend });
  const byEps = rows.map((row) => ({ eps: row.eps, bler: row, ber: bits && { low: row.berLow, high: row.berHigh } }));
  const erasures = Math.round(eps[1] * code.n);
  const byErasures = code.checks ? [{ erasures, bler: byPatterns(screened, decoder, erasures) }] : [];
  const size = knownSize(screened, decoder);
  if (size === undefined) return { byEps, byErasures };
  return {
    byEps: [{ eps: 0.001, floor: 0.001 ** size }, ...byEps],
    byErasures: [{ erasures: size, floor: 1 / choose(code.n, size) }, ...byErasures],
  };
}

export async function truthsOf(screened, decoder, backend) {
  const { code } = screened;
  return code.n <= LONGEST_ENUMERATED ? enumerated(code, decoder) : simulated(screened, decoder, backend);
}
