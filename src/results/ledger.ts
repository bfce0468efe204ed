import { listOf } from '../analysis/decoders.js';
import { printable } from '../errors.js';
import type { Piece, Store, View } from '../trials/store.js';
import { DEPTHS, type Task } from '../trials/task.js';
import { requireAgreement } from './conflicts.js';
import { taskHash } from './identity.js';
import { fullestParts } from './overlaps.js';
import { type Part, pieceOf, Stretch } from './stretch.js';

/** All that is known of one task. */
export interface Entry {
  task: Task;
  views: View[];
  stretches: Stretch[];
}

/** A task in words, for messages. */
export function taskText(task: Task): string {
  const point = 'eps' in task ? ` at eps ${task.eps}` : '';
  const list = 'limit' in task ? ` with ${listOf(task.limit)}` : '';
  const unit = task.kind === 'splitting' ? ', where a trial is a population' : '';
  const seed = task.seed === 1 ? '' : ` with seed ${task.seed}`;
  return printable(task.code.name) + point + seed + list + unit;
}

const HERE = 'this run';

/** Finished ranges by task: those of the files that were read, and those that were added since. */
export class Ledger implements Store {
  private readonly byHash = new Map<string, Entry>();

  get entries(): Entry[] {
    return [...this.byHash.values()];
  }

  entryFor(task: Task, view: View): Entry {
    const hash = taskHash(task);
    const entry = this.byHash.get(hash) ?? { task, views: [], stretches: [] };
    this.byHash.set(hash, entry);
    const text = JSON.stringify(view);
    if (!entry.views.some((known) => JSON.stringify(known) === text)) entry.views.push(view);
    return entry;
  }

  /** Refuses files that are at odds with each other. Call it once they are all read. */
  requireAgreement(): void {
    for (const { task, stretches } of this.byHash.values()) requireAgreement(stretches, taskText(task));
  }

  /** The entries of the task's trials at every depth, deepest first. */
  relativesOf(task: Task): Entry[] {
    const tasks = task.kind === 'direct' ? DEPTHS.toReversed().map((depth) => ({ ...task, depth })) : [task];
    return tasks.flatMap((each) => this.byHash.get(taskHash(each)) ?? []);
  }

  /** As many trials as answer the task, each once. Those of a deeper task answer it too. */
  partsFor(task: Task): Part[] {
    const depthOf = (each: Task) => (each.kind === 'direct' ? DEPTHS.indexOf(each.depth) : 0);
    const deepEnough = this.relativesOf(task).filter((entry) => depthOf(entry.task) >= depthOf(task));
    return fullestParts(deepEnough.flatMap((entry) => entry.stretches));
  }

  piecesFor(task: Task): Piece[] {
    return this.partsFor(task).map(pieceOf);
  }

  viewsOf(task: Task): View[] {
    return this.relativesOf(task).flatMap((entry) => entry.views);
  }

  announce(tasks: readonly { task: Task; view: View }[]): void {
    for (const { task, view } of tasks) this.entryFor(task, view);
  }

  add(task: Task, view: View, piece: Piece): void {
    const { stretches } = this.entryFor(task, view);
    const last = stretches.at(-1);
    const hasJoined = last?.origin === HERE && last.extend(piece);
    if (!hasJoined) stretches.push(new Stretch(HERE, piece));
  }

  flush(): void {}
}
