/** A sum of dummy variables and perhaps the constant 1: bit 0 is the constant, and bit v the v-th variable. */
export type Form = bigint;

export const ONE: Form = 1n;

/** How two forms are added. To count a decoder's work, give it one that keeps count. */
export type Add = (a: Form, b: Form) => Form;

export const plainAdd: Add = (a, b) => a ^ b;

/** What the equation `form = 0` added to those before it. */
export type Lesson = 'consolidation' | 'redundant' | 'contradiction';

/** Linear equations in the dummy variables, each solved for its newest variable. */
export class Equations {
  /** Newest variable first, so that one go substitutes them all. */
  private readonly solved: { variable: Form; equation: Form }[] = [];

  constructor(private readonly addForms = plainAdd) {}

  get rank(): number {
    return this.solved.length;
  }

  /** The same sum in terms of the unresolved variables alone. */
  substitute(form: Form): Form {
    for (const { variable, equation } of this.solved) {
      if (form <= ONE) break;
      if (form & variable) form = this.addForms(form, equation);
    }
    return form;
  }

  add(form: Form): Lesson {
    const equation = this.substitute(form);
    if (equation === 0n) return 'redundant';
    if (equation === ONE) return 'contradiction';
    const variable = newestVariable(equation);
    const place = this.solved.findIndex((other) => other.variable < variable);
    this.solved.splice(place < 0 ? this.solved.length : place, 0, { variable, equation });
    return 'consolidation';
  }
}

export const newestVariable = (form: Form): Form => 1n << BigInt(form.toString(2).length - 1);
