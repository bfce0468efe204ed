// The page's worker. It builds the codes, runs their trials and draws the figures, which can each take seconds.
import { expose } from 'comlink';
import type { Naming } from '../../src/plot/charts/index.js';
import type { Appearance } from '../../src/plot/svg/render.js';
import { formatRows } from '../../src/tables/index.js';
import type { ChartKind } from '../charts.js';
import { defaultSettings, type Plan, planOf } from '../compare/settings.js';
import { addFile, codesOf, describe, resized } from './codes.js';
import { Engine } from './engine.js';
import { type FileFormat, fileOf, pictureOf, type Subject } from './pictures.js';

const engine = new Engine();
let plan = planOf(defaultSettings());
let rowNames: (string | undefined)[] = [];

/** A code has the colour of its place in the page's list. */
const naming: Naming = (name) => ({ look: Math.max(0, rowNames.indexOf(name)) });

const subjectOf = (kind: ChartKind): Subject => ({ kind, rows: engine.rowsFor(kind), plan, naming });

function start(names: string[], next: Plan): Promise<boolean> {
  const codes = codesOf(names);
  const goodCodes = codes.filter((code) => code !== undefined);
  rowNames = codes.map((code) => code?.name);
  plan = next;
  return engine.start(goodCodes, plan);
}

const service = {
  addFile,
  describe,
  resized,
  start,
  pause: () => engine.pause(),
  status: () => engine.status(),
  changed: () => engine.changed(),
  picture: (kind: ChartKind, appearance: Appearance) => pictureOf(subjectOf(kind), appearance),
  file: (kind: ChartKind, format: FileFormat) => fileOf(subjectOf(kind), format),
  table: () => formatRows(engine.rowsFor(plan.chart)),
};

export type Service = typeof service;

expose(service);
