import type { Code } from '../codes/code.js';
import { Equations, type Form, newestVariable, ONE } from './equations.js';
import type { Pass, DecidedBit } from './inactivation.js';

/** What happened at one bit of u. Sums are written as `x3 + x5 + 1`, where x3 is the dummy variable of u3. */
export interface TraceEvent {
  index: number;
  /** An information bit is `decided` or gets an `inactivation`. The other kinds belong to frozen bits. */
  kind: DecidedBit['kind'];
  /** What the SC schedule said about the bit: a sum, or `?`. */
  message: string;
  /** The value that decoding went on with. */
  value: string;
  /** For a dynamic frozen bit, the earlier bits whose sum it is: `u3 + u5`. */
  constraint?: string;
  /** For a consolidation, the variable that was solved for and what it equals. */
  solved?: { variable: string; value: string };
  /** G_i */
  unresolved: number;
}

/** Returns the function that writes a form of this pass as a sum. */
export function sumWriter({ steps }: Pass): (form: Form) => string {
  const variables = steps.flatMap((step, i) => (step.kind === 'inactivation' ? [`x${i}`] : []));
  return (form) => {
    const digits = [...(form >> ONE).toString(2)].reverse();
    const terms = digits.flatMap((digit, v) => (digit === '1' ? [variables[v]] : []));
    if (form & ONE) terms.push('1');
    return terms.join(' + ') || '0';
  };
}

export function eventsOf(code: Code, pass: Pass, consolidated: boolean): TraceEvent[] {
  const sum = sumWriter(pass);
  const earlier = new Equations();
  return pass.steps.map(({ kind, message, value }, index) => {
    const said = message === null ? '?' : sum(message);
    const event: TraceEvent = { index, kind, message: said, value: sum(value), unresolved: pass.unresolved[index] };
    const sources = code.frozen.get(index) ?? [];
    if (sources.length > 0) event.constraint = sources.map((source) => `u${source}`).join(' + ');
    if (kind !== 'consolidation' || message === null) return event;

    const equation = earlier.substitute(message ^ value);
    if (!consolidated) earlier.add(equation);
    const variable = newestVariable(equation);
    return { ...event, solved: { variable: sum(variable), value: sum(equation ^ variable) } };
  });
}

/** One event as a sentence. */
export function tell({ index, kind, message, value, constraint, solved }: TraceEvent): string {
  const reason = constraint ? ` (u${index} = ${constraint})` : '';
  const frozen = `u${index} is frozen to ${value}${reason} and`;
  switch (kind) {
    case 'decided':
      return `u${index} = ${value}`;
    case 'inactivation':
      return `u${index} is erased: inactivation, call it ${value}`;
    case 'erased':
      return `${frozen} is erased: nothing to learn`;
    case 'redundant':
      return `${frozen} reads ${message}: nothing new`;
    case 'consolidation':
      return `${frozen} reads ${message}: consolidation, ${solved?.variable} = ${solved?.value}`;
    case 'contradiction':
      return `${frozen} reads ${message}: a contradiction, so no codeword fits`;
  }
}
