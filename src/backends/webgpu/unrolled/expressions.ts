/** A number stands for the result of the line with that index, and a string for a literal. */
export type Value = number | string;

export const ZERO: Value = '0u';

/** `form` is WGSL, with $0, $1 and so on for the operands. An effect has no result, and is always kept. */
export interface Statement {
  form: string;
  operands: Value[];
  isEffect: boolean;
}

/** Straight-line code on words. Zeros fold away, a repeated expression is shared, and what no effect needs is dropped. */
export class Expressions {
  private readonly known = new Map<string, number>();
  private readonly lines: Statement[] = [];

  define(form: string, ...operands: Value[]): Value {
    const key = [form, ...operands].join();
    const index = this.known.get(key) ?? this.lines.push({ form, operands, isEffect: false }) - 1;
    this.known.set(key, index);
    return index;
  }

  effect(form: string, ...operands: Value[]): void {
    this.lines.push({ form, operands, isEffect: true });
  }

  xor(a: Value, b: Value): Value {
    return a === b ? ZERO : this.neutral('$0 ^ $1', a, b);
  }

  or(a: Value, b: Value): Value {
    return this.neutral('$0 | $1', a, b);
  }

  plus(a: Value, b: Value): Value {
    return this.neutral('$0 + $1', a, b);
  }

  and(a: Value, b: Value): Value {
    return a === ZERO || b === ZERO ? ZERO : this.define('$0 & $1', a, b);
  }

  without(a: Value, b: Value): Value {
    return a === ZERO || b === ZERO ? a : this.define('$0 & ~$1', a, b);
  }

  /** The bits of `chosen` where the mask is 1, and of `otherwise` elsewhere. */
  choose(mask: Value, chosen: Value, otherwise: Value): Value {
    if (chosen === ZERO || otherwise === ZERO) return this.or(this.and(chosen, mask), this.without(otherwise, mask));
    return this.xor(otherwise, this.and(mask, this.xor(chosen, otherwise)));
  }

  /** The lines that are needed, numbered afresh. */
  needed(): Statement[] {
    const isNeeded = this.lines.map((line) => line.isEffect);
    for (let i = this.lines.length - 1; i >= 0; i--) {
      for (const operand of isNeeded[i] ? this.lines[i].operands : [])
        if (typeof operand === 'number') isNeeded[operand] = true;
    }
    const places: number[] = [];
    let count = 0;
    for (const isKept of isNeeded) {
      places.push(isKept ? count : -1);
      if (isKept) count++;
    }
    const moved = (operand: Value) => (typeof operand === 'number' ? places[operand] : operand);
    return this.lines.filter((_, i) => isNeeded[i]).map((line) => ({ ...line, operands: line.operands.map(moved) }));
  }

  /** For an operation that commutes, and on which 0 has no effect. */
  private neutral(form: string, a: Value, b: Value): Value {
    if (a === ZERO) return b;
    return b === ZERO ? a : this.define(form, ...(a < b ? [a, b] : [b, a]));
  }
}

/** The most results that wait to be used at any one line. With `keepsEffects`, what an effect stores waits to the end. */
export function mostLive(lines: readonly Statement[], keepsEffects: boolean): number {
  const lastUse = new Map<Value, number>();
  lines.forEach(({ operands, isEffect }, index) => {
    const until = isEffect && keepsEffects ? lines.length : index;
    for (const operand of operands) lastUse.set(operand, Math.max(lastUse.get(operand) ?? 0, until));
  });
  const ending = new Array<number>(lines.length + 1).fill(0);
  let live = 0;
  let most = 0;
  lines.forEach(({ isEffect }, index) => {
    live -= ending[index];
    if (isEffect) return;
    live++;
    ending[lastUse.get(index) ?? index + 1]++;
    most = Math.max(most, live);
  });
  return most;
}
