// What a results file knows of the curve of SC or of one list. A run and a report both take each point from the best task.
import { placeOf } from '../analysis/channel.js';
import { relativeWidth } from '../analysis/gate.js';
import { checked } from '../analysis/splitting-check.js';
import { LocalKernel } from '../backends/cpu/local-kernel.js';
import { hasPolarForm } from '../codes/code.js';
import { samePolarForm } from '../codes/same.js';
import type { ImportanceTask } from '../trials/kinds/importance.js';
import type { SplittingTask } from '../trials/kinds/splitting.js';
import { outcomeOf } from '../trials/runner.js';
import type { Store } from '../trials/store.js';
import { importancePoint, type ListPoint, type PointRequest, splittingPoint } from './list-rows.js';

export type ListTask = ImportanceTask | SplittingTask;
export type ListSubject = Pick<ListTask, 'code' | 'seed' | 'limit'>;

/** A stored task, and what it says of a point. */
export interface Answer {
  task: ListTask;
  point: ListPoint;
}

export const byQuality = ({ row: a }: ListPoint, { row: b }: ListPoint): number =>
  Number(b.resolved) - Number(a.resolved) || relativeWidth(a) - relativeWidth(b) || 0;

const overlap = ({ row: a }: ListPoint, { row: b }: ListPoint): boolean => a.low <= b.high && b.low <= a.high;

export class StoredList {
  private readonly kernel = new LocalKernel();

  constructor(
    private readonly store: Store,
    private readonly subject: ListSubject,
  ) {}

  /** They have the subject's own code, whatever name it was stored under. */
  get tasks(): ListTask[] {
    const { code, seed, limit } = this.subject;
    return this.store.tasks
      .filter((task) => task.kind === 'importance' || task.kind === 'splitting')
      .filter((task) => task.seed === seed && task.limit === limit)
      .filter((task) => task.code.n === code.n && hasPolarForm(code) && samePolarForm(task.code, code))
      .map((task) => ({ ...task, code }));
  }

  /** Trials of importance sampling serve only their own point. Populations say something of every point. */
  tasksFor({ channel: { eps, erasures } }: Pick<PointRequest, 'channel'>): ListTask[] {
    const isAtPoint = (task: ImportanceTask) =>
      task.erasures === erasures && (erasures !== undefined || task.eps === eps);
    return this.tasks.filter((task) => task.kind === 'splitting' || isAtPoint(task));
  }

  /** The best comes first. Splitting has a blind spot, so it is left out where importance sampling contradicts it. */
  answers(request: PointRequest): Answer[] {
    const all = this.tasksFor(request).map((task) => ({ task, point: this.pointOf(task, request) }));
    const sampled = all.filter(({ task }) => task.kind === 'importance');
    const isTenable = ({ task, point }: Answer) =>
      task.kind === 'importance' || sampled.every((other) => overlap(point, other.point));
    return all.filter(isTenable).sort((a, b) => byQuality(a.point, b.point));
  }

  /** Whether some run of the task was asked for this point. */
  wasFor(task: ListTask, { channel }: PointRequest): boolean {
    const kind = channel.erasures === undefined ? 'eps' : 'erasures';
    return this.store.viewsOf(task).some((view) => view[kind]?.includes(placeOf(channel)));
  }

  private pointOf(task: ListTask, request: PointRequest): ListPoint {
    const pieces = this.store.piecesFor(task);
    if (task.kind === 'importance') return importancePoint(request, task, outcomeOf<ImportanceTask>(pieces));
    const { code, seed, limit } = task;
    const outcome = outcomeOf<SplittingTask>(pieces);
    const { bler } = splittingPoint(request, task, outcome).row;
    const job = { seed, limit, channel: request.channel, bler };
    const check = this.kernel.decode(code, limit, (outline) => checked(outline, job));
    return splittingPoint(request, task, outcome, check);
  }
}
