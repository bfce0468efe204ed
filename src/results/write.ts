// Writes the results file, version 1: JSON Lines that are only ever appended. docs/long-runs.md describes it.
import { codeToJson } from '../formats/json.js';
import type { Piece, View } from '../trials/store.js';
import type { Task } from '../trials/task.js';
import { tallyFields, taskFields } from './fields.js';
import { codeHash, taskHash } from './identity.js';
import type { Entry } from './ledger.js';

export const VERSION = 1;

const line = (fields: object): string => `${JSON.stringify(fields)}\n`;

export const HEADER = line({ becsim: 'results', version: VERSION });

/** Turns pieces into lines, with each code and task before its first range. */
export class LineWriter {
  private readonly written = new Set<string>();

  /** Takes note of what a file holds already. */
  constructor(entries: readonly Entry[]) {
    for (const { task, views } of entries) {
      this.written.add(codeHash(task.code));
      for (const view of views) this.declare(task, view);
    }
  }

  /** The lines for the task and its code, unless they have been given before. */
  declare(task: Task, view: View): string {
    let lines = '';
    const code = codeHash(task.code);
    if (this.isNew(code)) lines += line({ type: 'code', hash: code, code: codeToJson(task.code) });
    const hash = taskHash(task);
    if (this.isNew(hash + JSON.stringify(view)))
      lines += line({ type: 'task', hash, name: task.code.name, ...taskFields(task), view });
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
