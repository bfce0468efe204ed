// What stands below a table: all that belongs to a whole code, curve or run, or that is too long for a cell.
import { alternatives, printable } from '../errors.js';
import { groupBy } from '../group.js';
import type { AnalysisRow } from '../sweeps/analyze.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { decoderText, grouped, lightestText, scientific } from './cells.js';
import {
  curvesOf,
  hasBounds,
  hasInactivations,
  isAnalysis,
  isCurve,
  isOfStoppingSets,
  isSimulation,
  type Row,
} from './columns.js';
import { NAME_ROOM, shortNames, wrapped } from './layout.js';

const BITS_ON_LINE = 8;

/** A number for each bit of u. */
function profileText(profile: readonly number[], textOf = (value: number) => value.toFixed(4)): string {
  let text = '';
  for (const [i, value] of profile.entries()) {
    if (i % BITS_ON_LINE === 0) text += `\n${String(i).padStart(5)}:`;
    text += ` ${textOf(value).padStart(8)}`;
  }
  return `${text.slice(1)}\n`;
}

function overheadText({ meanOverhead, meanOverheadLow, meanOverheadHigh, stop }: CurveRow): string | false {
  const [value, low, high] = [meanOverhead, meanOverheadLow, meanOverheadHigh].map((each) => Number(each).toFixed(3));
  const interval = stop === 'exact' ? '' : ` (95%: ${low} to ${high})`;
  return typeof meanOverhead === 'number' && `mean overhead ${value} positions beyond k${interval}`;
}

/** The points of MAP and BP share their trials. Those of a list may each have their own. */
function curveText(curve: readonly CurveRow[]): string {
  const trials = curve.reduce((most, row) => Math.max(most, row.trials), 0);
  const seconds = curve.reduce((most, row) => Math.max(most, row.seconds), 0);
  const count = curve.every((row) => row.trials === trials)
    ? `${grouped(trials)} trials`
    : `up to ${grouped(trials)} trials a point`;
  const effort = curve[0].stop === 'exact' ? 'exact' : `${count}, ${seconds.toFixed(1)} s`;
  const lightest = curve.find((row) => row.lightestExact) ?? curve.find((row) => typeof row.lightestCount === 'number');
  return [effort, lightest && lightestText(lightest), overheadText(curve[0])].filter(Boolean).join(', ');
}

const STOPS: Partial<Record<SimulationRow['stop'], string>> = {
  trials: 'the limit on trials',
  errors: 'the limit on errors',
  time: 'the limit on time',
  'min-bler': 'the least BLER',
  interrupted: 'an interruption',
};

function runText(rows: readonly SimulationRow[]): string {
  // The decoders of a point share its trials.
  const points = groupBy(rows, ({ code, eps, seed, channel }) => `${eps} ${seed} ${channel} ${code}`).map(
    ([row]) => row,
  );
  const seconds = points.reduce((sum, point) => sum + point.seconds, 0);
  const byStop = groupBy(points, ({ stop }) => stop);
  const reasons = byStop.map((own) => {
    const share = byStop.length > 1 ? ` (${own.length} of ${points.length} points)` : '';
    return (STOPS[own[0].stop] ?? own[0].stop) + share;
  });
  return `${seconds.toFixed(1)} s in all, stopped by ${alternatives(reasons)}`;
}

const ON_TRACES =
  'The interval of a trace supposes independent blocks. If losses come in long spells, it is too narrow.';

const ON_SPARSE = 'G counts the inactivations of SC decoding, and says nothing of peeling.';

const ON_PEAK = 'The peak is left out where it would slow the run. The decoder scl:all gives it.';

const pointText = ({ eps, channel }: SimulationRow): string =>
  [eps !== null && `at eps ${eps}`, channel && `on ${printable(channel)}`].filter(Boolean).join(' ');

/** Paragraphs, some of them empty. */
export function tableNotes(rows: readonly Row[]): string[] {
  const nameOf = shortNames(
    rows.map(({ code }) => code),
    NAME_ROOM.most,
  );
  const curves = curvesOf(rows.filter(isCurve));
  const hasSeveral = (of: (row: CurveRow) => unknown) => new Set(curves.map(([row]) => of(row))).size > 1;
  function curveLine(curve: CurveRow[]): string {
    const [row] = curve;
    const keys = [
      hasSeveral(({ code }) => code) && nameOf(row.code),
      hasSeveral(decoderText) && decoderText(row),
      hasSeveral(({ seed }) => seed) && `seed ${row.seed}`,
    ];
    const subject = keys.filter(Boolean).join(', ');
    return wrapped([subject, curveText(curve)].filter(Boolean).join(': '), 2);
  }

  function detailsOf(row: Row): string {
    const name = nameOf(row.code);
    if (isAnalysis(row))
      return row.bpThreshold === undefined ? '' : `BP threshold of ${name}: ${row.bpThreshold.toFixed(4)}\n`;
    if (isSimulation(row))
      return row.unresolved
        ? wrapped(`E[G_i] of ${name} ${pointText(row)}, by bit i:`) + profileText(row.unresolved)
        : '';
    const ofMap = hasBounds(row) ? 'codeword of weight' : 'failing set of size';
    const kind = isOfStoppingSets(row) ? 'stopping set of size' : ofMap;
    return row.lightestCodeword ? `${name} has this ${kind} ${row.lightestWeight}:\n${row.lightestCodeword}\n` : '';
  }

  function failuresText(row: SimulationRow): string {
    if (!row.failures?.length) return '';
    const title = `The first failures of ${nameOf(row.code)} ${pointText(row)} under ${decoderText(row)}, with their erased positions:`;
    return (
      wrapped(title) +
      row.failures.map(({ trial, erased }) => wrapped(`trial ${trial}: ${erased.join(' ')}`, 2)).join('')
    );
  }

  function bitChannelsText({ code, eps, bitChannels }: AnalysisRow): string {
    if (!bitChannels) return '';
    const title = `The erasure probability of each bit of u, for ${nameOf(code)} at eps ${eps}:`;
    return wrapped(title) + profileText(bitChannels, scientific);
  }

  const simulated = rows.filter(isSimulation);
  const analysed = rows.filter(isAnalysis);
  const lacksPeak = (row: SimulationRow) =>
    row.inactivationCounts && row.ambiguityCounts && !row.peakCounts && !row.wanted;
  const details = [...new Set(rows.map(detailsOf))];
  const areLines = rows.every(isAnalysis);
  return [
    curves.map(curveLine).join(''),
    simulated.length > 0 ? wrapped(runText(simulated)) : '',
    simulated.some((row) => row.intervalSupposes) ? wrapped(ON_TRACES) : '',
    simulated.some(lacksPeak) ? wrapped(ON_PEAK) : '',
    ...simulated.map(failuresText),
    ...(areLines ? [details.join('')] : details),
    analysed.some((row) => row.bpThreshold !== undefined && hasInactivations(row)) ? wrapped(ON_SPARSE) : '',
    ...analysed.map(bitChannelsText),
  ];
}
