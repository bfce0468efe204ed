// The result of a device's test, for people: a line for each job.
import { printable } from '../errors.js';
import type { DeviceTestRow } from '../sweeps/device-test-types.js';
import { compact } from './cells.js';
import { type Column, lineOf } from './layout.js';

type Pair = Record<'cpu' | 'gpu', DeviceTestRow>;

function ratioText({ cpu, gpu }: Pair): string {
  return cpu.trialsPerSecond > 0 ? String(Number((gpu.trialsPerSecond / cpu.trialsPerSecond).toPrecision(2))) : '-';
}

function countsText({ gpu }: Pair): string {
  if (gpu.agrees) return 'agree';
  return gpu.comparedTrials > 0 ? 'DIFFER' : 'FAILED';
}

const COLUMNS: Column<Pair>[] = [
  ['trials a second', -46, ({ cpu }) => cpu.job],
  ['cpu', 6, ({ cpu }) => compact(cpu.trialsPerSecond)],
  ['webgpu', 6, ({ gpu }) => compact(gpu.trialsPerSecond)],
  ['ratio', 6, ratioText],
  ['counts', -6, countsText],
];

function heading({ cpu, gpu }: Pair): string {
  const driver = gpu.driver ? `driver  ${printable(gpu.driver)}\n` : '';
  const devices = `cpu     ${printable(cpu.device)}\nwebgpu  ${printable(gpu.device)}\n${driver}`;
  return `${devices}\n${lineOf(COLUMNS, ([title]) => title)}`;
}

/** Gives the text for each row in turn. A job's line comes with its second row. */
export function deviceTestWriter(): (row: DeviceTestRow) => string {
  const rows: DeviceTestRow[] = [];
  return (row) => {
    rows.push(row);
    if (row.backend === 'cpu') return '';
    const pair = { cpu: rows[rows.length - 2], gpu: row };
    return (rows.length === 2 ? heading(pair) : '') + lineOf(COLUMNS, ([, , cell]) => cell(pair));
  };
}
