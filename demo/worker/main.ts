// The page's worker. It builds the codes, runs their trials and draws the figures, which can each take seconds.
import { expose } from 'comlink';
import type { Code } from '../../src/codes/code.js';
import { browserPlatform } from '../../src/platform/browser.js';
import type { Naming } from '../../src/plot/charts/index.js';
import type { Appearance } from '../../src/plot/svg/render.js';
import { deviceTest } from '../../src/sweeps/device-test.js';
import { deviceTestWriter } from '../../src/tables/device-test.js';
import { formatRows } from '../../src/tables/index.js';
import { CHARTS, type ChartKind } from '../charts.js';
import { runFor } from '../compare/runs.js';
import { defaultSettings, type Plan, planOf } from '../compare/settings.js';
import { addFile, codesOf, describe, resized } from './codes.js';
import { Devices } from './devices.js';
import { Engine } from './engine.js';
import { decodersFor, type Measured } from './jobs.js';
import { type FileFormat, fileOf, pictureOf, type Subject } from './pictures.js';
import { storyService } from './story.js';

let hasChanged = false;
let wake: (() => void) | undefined;

function noteChange(): void {
  hasChanged = true;
  wake?.();
}

/** Resolves as soon as anything has changed since it last did. */
async function changed(): Promise<void> {
  if (!hasChanged)
    await new Promise<void>((resolve) => {
      wake = resolve;
    });
  hasChanged = false;
}

const devices = new Devices(noteChange);
const engines = { story: new Engine(devices, noteChange), compare: new Engine(devices, noteChange) };
let plan = planOf(defaultSettings());
let codes: (Code | undefined)[] = [];
let test = new AbortController();

/** A code has the colour of its place in the page's list. */
const naming: Naming = (name) => ({
  look: Math.max(
    0,
    codes.findIndex((code) => code?.name === name),
  ),
});

function subjectOf(kind: ChartKind): Subject {
  const rows = engines.compare.rowsFor(kind);
  const lacks = codes.flatMap((code) => (code ? decodersFor(code, runFor(kind, plan)).lacks : []));
  // Trials that another figure has stored count more than G.
  const ofG = (row: Measured) => ({ ...row, ambiguityCounts: null, peakCounts: null });
  return { kind, rows: kind === 'histogram' ? rows.map(ofG) : rows, plan, naming, lack: lacks[0] };
}

function start(names: string[], next: Plan): Promise<boolean> {
  codes = codesOf(names);
  plan = next;
  const goodCodes = codes.filter((code) => code !== undefined);
  const runs = new Map([plan.chart, ...CHARTS].map((kind) => [kind, runFor(kind, plan)]));
  return engines.compare.start(goodCodes, plan, runs);
}

async function pause(): Promise<void> {
  await Promise.all(Object.values(engines).map((engine) => engine.pause()));
}

/** The test of `becsim devices --test`, in the same words. */
async function testDevice(onText: (text: string) => void): Promise<void> {
  test = new AbortController();
  const textOf = deviceTestWriter();
  await deviceTest(browserPlatform(), {
    signal: test.signal,
    onRow: (row) => onText(textOf(row)),
    onNote: (note) => onText(`${note}\n`),
  });
}

const service = {
  addFile,
  describe,
  resized,
  start,
  pause,
  changed,
  testDevice,
  cancelTest: () => test.abort(),
  status: () => devices.status(),
  picture: (kind: ChartKind, appearance: Appearance) => pictureOf(subjectOf(kind), appearance),
  file: (kind: ChartKind, format: FileFormat) => fileOf(subjectOf(kind), format),
  table: () => formatRows(engines.compare.rowsFor(plan.chart)),
  ...storyService(engines.story, devices),
};

export type Service = typeof service;

expose(service);
