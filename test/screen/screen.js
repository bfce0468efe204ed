// One screen for all estimators. docs/method.md gives what it measures.
import { withUse } from '../../src/codes/use.js';
import { alwaysFails } from '../../src/decoder/hidden.js';
import { range } from '../../src/gf2/bits.js';
import { curve, simulate } from '../../src/node/index.js';
import { curveSettings, POPULATION_SIZE } from '../../src/sweeps/curve-settings.js';
import { bySplitting } from '../../src/sweeps/list-trials.js';
import { caseOf } from './cases.js';
import { Score } from './score.js';
import { truthsOf } from './truths.js';

const PRECISION = 0.05;

/** A run with the default number of trials ends at its precision. A limit on trials stands in for that on its time. */
const budgetsUpTo = (most) => [
  ...[1, 4, 64].map((trials) => [trials, { trials }]),
  ['default', { trials: most, precision: PRECISION }],
];

const estimatorOf = (decoder) => ({ map: 'survivors', bp: 'chains' })[decoder] ?? 'importance sampling';

async function screenCounts({ code, seed }, decoder, { byEps }, { score, backend, mostTrials }) {
  const points = byEps.filter(({ bler }) => bler);
  const bits = decoder === 'map' || decoder === 'bp';
  for (const [label, { trials }] of budgetsUpTo(mostTrials)) {
    const limits = label === 'default' ? { trials, errors: 100 } : { trials };
    const eps = points.map((point) => point.eps);
    for (const [i, row] of (
      await simulate(code, { eps, decoders: [decoder], bits, seed, backend, ...limits })
    ).entries()) {
      score.cover('counts', label, row, points[i].bler);
      if (bits) score.cover('bit erasure rate', label, { low: row.berLow, high: row.berHigh }, points[i].ber);
    }
  }
}

async function screenCurves({ code, seed, kind }, decoder, truths, { score, backend, mostTrials }) {
  const subject = `${kind} ${seed} (${decoder})`;
  for (const [trials, limits] of budgetsUpTo(mostTrials)) {
    const run = { estimator: estimatorOf(decoder), trials, precision: PRECISION, subject };
    for (const [axis, points] of Object.entries({ eps: truths.byEps, erasures: truths.byErasures })) {
      if (points.length === 0) continue;
      const places = points.map((point) => point[axis]);
      const rows = await curve(code, { [axis]: places, decoders: [decoder], seed, backend, ...limits });
      for (const [i, point] of points.entries())
        score.judge(
          run,
          rows.find((row) => row[axis] === places[i]),
          point,
        );
      const [{ meanOverheadLow: low, meanOverheadHigh: high }] = rows;
      if (truths.overhead && typeof low === 'number') score.cover('overhead', trials, { low, high }, truths.overhead);
    }
  }
}

/** `curve` splits only where nothing else can tell the truth, so here it is made to. Its trials are whole populations. */
async function screenSplitting(screened, { score, backend, mostTrials }) {
  const { code, seed, kind, splitLimit: limit } = screened;
  const decoder = `scl:${2 ** limit}`;
  const { byEps } = await truthsOf(screened, decoder, backend);
  const low = { eps: byEps[0].eps / 4 };
  [low.bler] = await curve(code, {
    ...low,
    decoders: [decoder],
    precision: 0.02,
    trials: 4 * mostTrials,
    seed: 2 * seed,
    backend,
  });
  const points = [low, ...byEps];
  const eps = points.map((point) => point.eps);
  const maps = await curve(code, { eps, trials: mostTrials, precision: PRECISION / 2, seed, backend });
  const requests = eps.map((each, i) => ({
    decoder,
    channel: { n: code.n, eps: each },
    precision: PRECISION,
    map: maps[i],
  }));
  const { hostThreads } = backend;
  const strata = await hostThreads.ask(code, { kind: 'levels', seed, limit, least: requests[0].channel, minBler: 0 });
  const task = { kind: 'splitting', code, seed, limit, size: POPULATION_SIZE, strata };
  for (const [trials, limits] of budgetsUpTo(mostTrials / POPULATION_SIZE)) {
    const settings = curveSettings({ eps, ...limits, trials: POPULATION_SIZE * limits.trials });
    const found = await bySplitting(
      requests,
      task,
      settings,
      { seconds: Infinity, secondsBefore: 0 },
      { backend, hostThreads },
    );
    const run = { estimator: 'splitting', trials, precision: PRECISION, subject: `${kind} ${seed} (${decoder})` };
    for (const [i, { row }] of found.entries()) score.judge(run, row, points[i]);
  }
}

/** Symbols or wanted positions, against direct trials. With every position wanted, the truths of the code itself hold. */
async function screenMinimalSets({ code, seed, kind }, truths, { score, backend, mostTrials }) {
  const symbol = [4, 3, 2].find((width) => code.n % width === 0);
  const wanted = range(code.n).filter((j) => j % 5 < 2);
  const used = withUse(code, symbol && seed % 16 < 8 ? { symbol } : { wanted });
  const eps = truths.byEps.filter(({ bler }) => bler).map((point) => point.eps);
  const direct = await simulate(used, { eps, trials: 2e5, seed: 2 * seed, backend });
  const subjects = [[used, direct.map((row) => ({ eps: row.eps, bler: row }))]];
  if (!alwaysFails(code)) subjects.push([withUse(code, { wanted: range(code.n) }), truths.byEps]);
  for (const [subject, points] of subjects) {
    for (const [trials, limits] of budgetsUpTo(mostTrials / 4)) {
      const run = { estimator: 'minimal sets', trials, precision: PRECISION, subject: `${kind} ${seed}` };
      const rows = await curve(subject, { eps: points.map((point) => point.eps), seed, backend, ...limits });
      for (const [i, row] of rows.entries()) score.judge(run, row, points[i]);
    }
  }
}

export async function screen(seeds, { backend, mostTrials }) {
  const run = { score: new Score(), backend, mostTrials };
  for (const screened of seeds.map(caseOf)) {
    for (const decoder of screened.decoders) {
      const truths = await truthsOf(screened, decoder, backend);
      await screenCounts(screened, decoder, truths, run);
      await screenCurves(screened, decoder, truths, run);
      if (decoder === 'map') await screenMinimalSets(screened, truths, run);
    }
    if (screened.splitLimit) await screenSplitting(screened, run);
  }
  return run.score;
}
