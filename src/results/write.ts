// Writes the results file: JSON Lines that are only ever appended. docs/long-runs.md describes it.
import { versionOfCode } from '../codes/version.js';
import { codeToJson } from '../formats/json.js';
import { kindOf, type Task } from '../trials/kinds/index.js';
import type { Piece, View } from '../trials/store.js';
import { tallyFields, taskFields } from './fields.js';
import { recordHash, taskHash } from './identity.js';
import type { Entry } from './ledger.js';

/** Version 2 adds codes with checks, and version 3 channels and targets. A file has the least version that it needs. */
export const VERSIONS = [1, 2, 3];

const line = (fields: object): string => `${JSON.stringify(fields)}\n`;

export const headerOf = (version: number): string => line({ becsim: 'results', version });

export const HEADER = headerOf(1);

/** Turns pieces into lines, with each code and task before its first range. */
export class LineWriter {
  private readonly written = new Set<string>();
  private readonly latestViews = new Map<string, string>();

  /** Takes note of what a file holds already. */
  constructor(entries: readonly Entry[]) {
    for (const { task, views } of entries) for (const view of views) this.note(task, view);
  }

  /** The lines for the task and its code, unless they have been given before. */
  declare(task: Task, view: View): string {
    return this.note(task, view)
      .map((fields) => line(fields()))
      .join('');
  }

  /** Returns what makes each line that is new. */
  private note(task: Task, view: View): (() => object)[] {
    const { code } = task;
    const hash = taskHash(task);
    const text = JSON.stringify(view);
    // A report gives a curve as it was last asked for, so an earlier view is said again.
    const isBack = view.precision !== undefined && this.latestViews.get(hash) !== text;
    this.latestViews.set(hash, text);
    if (!this.isNew(hash + text) && !isBack) return [];
    const version = Math.max(kindOf(task).version(task), versionOfCode(code), view.erasures ? 2 : 1);
    const lines: (() => object)[] = [];
    if (version > 1 && this.isNew(`version ${version}`)) lines.push(() => ({ becsim: 'results', version }));
    if (this.isNew(recordHash(code)))
      lines.push(() => ({ type: 'code', hash: recordHash(code), code: codeToJson(code) }));
    lines.push(() => ({ type: 'task', hash, name: code.name, ...taskFields(task), view }));
    return lines;
  }

  range(task: Task, { start, count, tally, seconds, backend, device, stop }: Piece): string {
    const effort = { seconds: Number(seconds.toFixed(6)), backend, device, stop };
    return line({ type: 'range', task: taskHash(task), start, count, ...effort, ...tallyFields(tally) });
  }

  private isNew(key: string): boolean {
    if (this.written.has(key)) return false;
    this.written.add(key);
    return true;
  }
}
