import { add, type Bits, flip, has, popcount, range, zeros } from '../gf2/bits.js';

/** The solution in which this open variable is 1 and the other open ones are 0. `ones` says which pivots are 1 in it. */
export interface Solution {
  variable: number;
  ones: Bits;
}

/**
 * A basis of the solutions of homogeneous equations, which come one at a time. An equation costs little once few
 * variables are open, which suits a matrix with thousands of checks to spare.
 */
export class Solutions {
  /** The variables that equations have closed, in that order. */
  readonly pivots: number[] = [];
  /** In rising order of variable. */
  readonly open: Solution[];

  constructor(variables: number, equations: number) {
    const mostPivots = Math.min(variables, equations);
    this.open = range(variables).map((variable) => ({ variable, ones: zeros(mostPivots) }));
  }

  /** Keeps the solutions in which these variables add up to 0. Says whether that closed one, which is the last it can be. */
  add(equation: Bits): boolean {
    const onPivots = zeros(this.pivots.length);
    this.pivots.forEach((variable, i) => {
      if (has(equation, variable)) flip(onPivots, i);
    });
    const failing = this.open.filter(({ variable, ones }) => has(equation, variable) !== isOdd(onPivots, ones));
    const closed = failing.pop();
    if (!closed) return false;

    // The sum of two solutions that fail the equation meets it.
    flip(closed.ones, this.pivots.length);
    this.pivots.push(closed.variable);
    for (const { ones } of failing) add(ones, closed.ones, Math.ceil(this.pivots.length / 32));
    this.open.splice(this.open.lastIndexOf(closed), 1);
    return true;
  }
}

/** Whether `a` shares an odd number of ones with `b`, which may be longer. */
function isOdd(a: Bits, b: Bits): boolean {
  let shared = 0;
  for (let w = 0; w < a.length; w++) shared ^= a[w] & b[w];
  return popcount(shared) % 2 === 1;
}
