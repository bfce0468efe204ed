// Runs the trials behind the paper's figures, and draws them.
import { namedCode } from '../codes/name.js';
import type { Resources } from '../platform/resources.js';
import type { Chart } from '../plot/chart.js';
import { profileChart } from '../plot/charts/inactivations.js';
import { chartOf, type Naming } from '../plot/charts/index.js';
import { curveSweep } from '../sweeps/curve.js';
import type { SweepOptions } from '../sweeps/options.js';
import { epsRange } from '../sweeps/points.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { simulation } from '../sweeps/simulate.js';
import type { Row } from '../tables/columns.js';
import { PAPER_CODES, PAPER_FIGURES, type PaperFigure } from './figures.js';

export interface PaperRows {
  bler: CurveRow[];
  inactivations: SimulationRow[];
  profile: SimulationRow[];
}

const PRECISION = 0.1;
const DIRECT_TRIALS = 100_000;

export async function runPaper(
  resources: Resources,
  options: Pick<SweepOptions<CurveRow | SimulationRow>, 'seed' | 'signal' | 'onProgress'>,
): Promise<PaperRows> {
  const figuresOf = (kind: string) => PAPER_FIGURES.filter((figure) => figure.kind === kind);
  const codesOf = (kind: string) => [...new Set(figuresOf(kind).flatMap((figure) => figure.codes))];
  const grid = (kind: string, step: number) => epsRange(figuresOf(kind)[0].eps[0], step, figuresOf(kind)[0].eps[1]);
  const bler: CurveRow[] = [];
  for (const name of codesOf('bler')) {
    const minBler = Math.min(
      ...figuresOf('bler')
        .filter(({ codes }) => codes.includes(name))
        .map(({ y }) => y[0]),
    );
    // The long codes fall steeply, and need closer points to come near the foot of the axis.
    const eps = grid('bler', name.includes(':512') ? 0.005 : 0.01);
    const sweep = curveSweep({ ...options, eps, minBler, precision: PRECISION, trials: 2e7 });
    bler.push(...(await sweep([namedCode(name)], resources)));
  }
  const direct = (kind: string, more: object) =>
    simulation({ ...options, eps: grid(kind, 0.02), trials: DIRECT_TRIALS, ...more })(
      codesOf(kind).map(namedCode),
      resources,
    );
  return {
    bler,
    inactivations: await direct('inactivations', { decoders: ['sc'] }),
    profile: await direct('profile', { profile: true }),
  };
}

/** Each code keeps its look from figure to figure. */
const naming: Naming = (code) => ({ label: PAPER_CODES.get(code), look: [...PAPER_CODES.keys()].indexOf(code) });

export function paperChart(figure: PaperFigure, all: PaperRows): Chart {
  const { kind, codes, y, inset, caption: title } = figure;
  const rows = codes.flatMap((code) => (all[kind] as Row[]).filter((row) => row.code === code));
  const chart = kind === 'profile' ? profileChart(rows, naming, 1) : chartOf(rows, { kind }, naming);
  return { ...chart, title, inset, y: { ...chart.y, extent: y } };
}
