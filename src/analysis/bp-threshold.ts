// The ε up to which peeling succeeds on very long codes with the same degrees, by density evolution.
import { byCode } from '../codes/by-code.js';
import { tannerOf } from '../codes/checks.js';
import type { Code } from '../codes/code.js';

/** Columns of one degree that are all sent, or all punctured. */
interface ColumnClass {
  degree: number;
  isPunctured: boolean;
  count: number;
}

/** Given for each class the chance that a column's message is an erasure, returns that of a check's message to it. */
type CheckStep = (fromColumns: readonly number[]) => number[];

/** Peeling counts as done once fewer columns than this are expected to be left. A lone column of degree 1 always leaves some. */
const DONE_BELOW = 0.01;

/** Within 10⁻⁵ of the threshold, the way past it takes about a thousand iterations. */
const MOST_ITERATIONS = 5000;
const DIGITS = 4;

export const bpThreshold = byCode((code): number => {
  const { classes, classOf } = classesOf(code);
  const ends = classes.filter(({ degree, isPunctured }) => degree === 1 || isPunctured);
  // At random, a check would often have two such columns, and give nothing. Designers avoid that, so it must be kept.
  const isStructured = ends.reduce((sum, { count }) => sum + count, 0) > 1;
  const step = isStructured ? byMakeUp(code, classes, classOf) : byDegree(code, classes);
  let low = 0;
  let high = 1;
  while (high - low > 10 ** -(DIGITS + 1)) {
    const eps = (low + high) / 2;
    if (succeeds(eps, classes, step)) low = eps;
    else high = eps;
  }
  return Number(low.toFixed(DIGITS));
});

function classesOf(code: Code): { classes: ColumnClass[]; classOf: number[] } {
  const { graph, punctured } = tannerOf(code);
  const unsent = new Set(punctured);
  const classes: ColumnClass[] = [];
  const classOf = graph.checksOf.map(({ length: degree }, column) => {
    const isPunctured = unsent.has(column);
    const known = classes.findIndex((each) => each.degree === degree && each.isPunctured === isPunctured);
    const index = known >= 0 ? known : classes.push({ degree, isPunctured, count: 0 }) - 1;
    classes[index].count++;
    return index;
  });
  return { classes, classOf };
}

function succeeds(eps: number, classes: readonly ColumnClass[], step: CheckStep): boolean {
  const chances = classes.map(({ isPunctured }) => (isPunctured ? 1 : eps));
  let fromChecks = classes.map(() => 1);
  let before = Infinity;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const incoming = fromChecks;
    fromChecks = step(classes.map(({ degree }, c) => chances[c] * incoming[c] ** Math.max(0, degree - 1)));
    const left = classes.reduce((sum, { degree, count }, c) => sum + count * chances[c] * fromChecks[c] ** degree, 0);
    if (left < DONE_BELOW) return true;
    if (left >= before) break;
    before = left;
  }
  return false;
}

/** How many checks have each description. */
function tallyOfChecks(code: Code, describe: (columns: readonly number[]) => string): [string, number][] {
  const counts = new Map<string, number>();
  for (const key of tannerOf(code).graph.columnsOf.map(describe)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts];
}

/** The usual ensemble, in which any column may meet any check. */
function byDegree(code: Code, classes: readonly ColumnClass[]): CheckStep {
  const checks = tallyOfChecks(code, ({ length }) => String(length)).map(([key, count]) => ({
    degree: Number(key),
    count,
  }));
  const edges = Math.max(
    1,
    classes.reduce((sum, { degree, count }) => sum + degree * count, 0),
  );
  return (fromColumns) => {
    const erased = classes.reduce((sum, { degree, count }, c) => sum + degree * count * fromColumns[c], 0) / edges;
    const known = checks.reduce(
      (sum, { degree, count }) => sum + degree * count * (1 - erased) ** Math.max(0, degree - 1),
      0,
    );
    return classes.map(() => Math.max(0, 1 - known / edges));
  };
}

/** The ensemble in which every check keeps its number of columns of each class. */
function byMakeUp(code: Code, classes: readonly ColumnClass[], classOf: readonly number[]): CheckStep {
  const describe = (columns: readonly number[]) => JSON.stringify(columns.map((j) => classOf[j]).sort((a, b) => a - b));
  const checks = tallyOfChecks(code, describe).map(([key, count]) => ({ members: JSON.parse(key) as number[], count }));
  return (fromColumns) => {
    const known = classes.map(() => 0);
    for (const { members, count } of checks) {
      // The chance that all the other members are known is that of those before, times that of those after.
      const before = [1];
      for (const member of members) before.push(before[before.length - 1] * (1 - fromColumns[member]));
      let after = 1;
      for (let i = members.length - 1; i >= 0; i--) {
        known[members[i]] += count * before[i] * after;
        after *= 1 - fromColumns[members[i]];
      }
    }
    return classes.map(({ degree, count }, c) => Math.max(0, 1 - known[c] / Math.max(1, degree * count)));
  };
}
