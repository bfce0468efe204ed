import { addTallies, emptyTally, type Tally, type Task } from '../trials/kinds/index.js';
import { endOf, type Range } from '../trials/task.js';

/** Runs a range as consecutive parts of at most `most` trials, and adds their tallies. */
export async function inParts(task: Task, range: Range, most: number, run: (part: Range) => Promise<Tally>) {
  let tally: Tally = emptyTally(task);
  for (let start = range.start; start < endOf(range); start += most) {
    tally = addTallies(tally, await run({ start, count: Math.min(most, endOf(range) - start) }));
  }
  return tally;
}
