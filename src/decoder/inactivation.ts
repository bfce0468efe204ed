// SC inactivation decoding, as in the paper's Section III. It is written to be read: the kernels answer to it.
import type { Code } from '../codes/code.js';
import { Equations, type Form, type Lesson, plainAdd } from './equations.js';
import { constraintValue, type Message } from './words.js';

/** What happened at one bit of u. */
export interface DecidedBit {
  /** An information bit is decided or inactivated. A frozen one is erased, or else its equation has a lesson. */
  kind: 'decided' | 'inactivation' | 'erased' | Lesson;
  /** What the SC schedule said about the bit. */
  message: Message;
  /** The value that decoding went on with. */
  value: Form;
}

export interface Pass {
  steps: DecidedBit[];
  equations: Equations;
  /** G */
  inactivations: number;
  /** G_1, …, G_n */
  unresolved: number[];
}

/**
 * Told of each node of the SC tree when it is done: its first bit of u, the messages that it got, and its partial
 * sums.
 */
export type NodeWatcher = (first: number, input: readonly Message[], sums: readonly Form[]) => void;

/**
 * Decodes a word given in the user's positions. With `consolidate`, each equation is solved as it turns up and later
 * messages are free of the variable. Without, all are solved at the end. Both give the same result.
 */
export function inactivationPass(
  code: Code,
  word: readonly Message[],
  consolidate: boolean,
  onNode?: NodeWatcher,
  add = plainAdd,
): Pass {
  const plus = (a: Message, b: Message): Message => (a === null || b === null ? null : add(a, b));
  const equations = new Equations(add);
  const steps: DecidedBit[] = [];
  const u: Form[] = [];
  let inactivations = 0;

  function decide(raw: Message): DecidedBit {
    const known = (form: Form) => (consolidate ? equations.substitute(form) : form);
    const message = raw === null ? null : known(raw);
    const sources = code.frozen.get(u.length);
    if (!sources) {
      if (message !== null) return { kind: 'decided', message, value: message };
      inactivations++;
      return { kind: 'inactivation', message, value: 1n << BigInt(inactivations) };
    }
    // Erased or not, a frozen bit takes its constraint's value, which may hold dummy variables.
    const value = known(constraintValue(sources, u, add));
    if (message === null) return { kind: 'erased', message, value };
    return { kind: consolidate ? equations.add(add(message, value)) : 'redundant', message, value };
  }

  /** Decodes the bits below a node of the SC tree, and returns their partial sums. */
  function decodeNode(input: Message[]): Form[] {
    const first = u.length;
    const sums = input.length === 1 ? decodeBit(input[0]) : decodeHalves(input);
    onNode?.(first, input, sums);
    return sums;
  }

  function decodeBit(message: Message): Form[] {
    const step = decide(message);
    steps.push(step);
    u.push(step.value);
    return [step.value];
  }

  function decodeHalves(input: Message[]): Form[] {
    const a = input.slice(0, input.length / 2);
    const b = input.slice(input.length / 2);
    const left = decodeNode(a.map((message, j) => plus(message, b[j])));
    const right = decodeNode(b.map((message, j) => message ?? plus(a[j], left[j])));
    return [...left.map((sum, j) => add(sum, right[j])), ...right];
  }

  const channel = new Array<Message>(code.length).fill(0n);
  code.sent.forEach((j, position) => {
    channel[j] = word[position];
  });
  code.punctured.forEach((j) => {
    channel[j] = null;
  });
  decodeNode(channel);

  let open = 0;
  const unresolved = steps.map((step, i) => {
    if (!consolidate && code.frozen.has(i) && step.message !== null) {
      step.kind = equations.add(add(step.message, step.value));
    }
    if (step.kind === 'inactivation') open++;
    if (step.kind === 'consolidation') open--;
    return open;
  });
  return { steps, equations, inactivations, unresolved };
}

/** The k information bits in terms of the variables that are left. */
export function messageForms(code: Code, { steps, equations }: Pass): Form[] {
  return steps.filter((_, i) => !code.frozen.has(i)).map((step) => equations.substitute(step.value));
}
