// What the rest of becsim must know of a kind of task. Each other file of this folder says it for one kind.
import type { Code } from '../../codes/code.js';
import type { Range } from '../task.js';

/** JSON from a results file or a queue. It comes from outside, so all of it is checked. */
export type Fields = Record<string, unknown>;

/** A task and its tally are plain data, and are stored and sent as they are. */
export interface TaskKind<Task, Tally, Other = never> {
  /** The command whose rows it gives. */
  command: 'simulate' | 'curve';
  /** About what a trial costs, as a multiple of a direct one. A population of splitting is paced in a way of its own. */
  cost: number | 'population';
  /** For a kind whose trial is a population: how many members that has. To the user, each member is a trial. */
  members?(task: Task): number;
  /** Whether its trials only peel. That is quick at any length, and a whole bundle takes no longer than a part of one. */
  onlyPeels?(task: Task): boolean;
  /** What its trials work out, if that differs within the kind. Tasks that agree in it take the same kernels. */
  work?(task: Task): unknown[];
  /** Another task that has the same trials and runs faster, if there is one. */
  standIn?(task: Task): Other | undefined;
  /** What fixes its trials, besides its code and seed. Stored hashes are made from this, so it must not change. */
  identity(task: Task): unknown[];
  /** Whether it works on the code's own checks. If not, it works on the polar form, and is known by that. */
  needsChecks(task: Task): boolean;
  /** The least version of a results file, and of a queue job, that can hold it. */
  version(task: Task): number;
  /** Words that tell it from other tasks on its code, for messages. */
  text(task: Task): string;
  /** For a kind in which the stored trials of one task can answer another. */
  relatives?: Relatives<Task>;
  taskFrom(fields: Fields, code: Code, seed: number): Task;

  empty(task: Task): Tally;
  /** The tally of two disjoint ranges. */
  add(a: Tally, b: Tally): Tally;
  /** Throws unless the counts account for every trial of the range. */
  tallyFrom(fields: Fields, task: Task, range: Range): Tally;
  /** Each count of a tally, under a number that says what it counts. */
  forEachCount(tally: Tally, visit: (key: number, count: number) => void): void;
  /** The tally by the readable decoders, which every back end must match. */
  replay(task: Task, range: Range): Tally;
}

/** The task that a back end is given in place of another, and how its tally is turned back. */
export interface StandIn<Task, ItsTally, Tally> {
  task: Task;
  tallyFrom(tally: ItsTally): Tally;
}

export interface Relatives<Task> {
  /** The part of the identity that relatives share. */
  identity(task: Task): unknown[];
  /** Whether the tallies of `stored` hold all that `wanted` asks for. */
  answers(stored: Task, wanted: Task): boolean;
  /** Whether the two count some of the same things in the same trials. */
  overlap(a: Task, b: Task): boolean;
  /** Of two tasks that answer a third, the fuller is used first. */
  fullness(task: Task): number;
}

/** No index, weight or number of erasures reaches this, so multiples of it keep the keys of counts apart. */
export const APART = 2 ** 18;

export const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

export const isChance = (value: unknown): value is number => typeof value === 'number' && value >= 0 && value <= 1;
