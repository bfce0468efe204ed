// The SC schedule of a code, as a list of steps that the CPU kernel follows, and that the unrolled WebGPU kernels are
// written from.
//
// Kernels send the zero codeword, so a message is a bitmask over the dummy variables. Each lives in a cell:
//   cell 0                     always zero
//   cells [s, 2s)              the input of the current node of size s
//   cells [2N, 3N)             the partial sums, by position
//   cells from 3N              registers for the dynamic frozen bits
import type { Code } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import { LARGEST_CARRIER_GROUP, type Leaf, planOffsets } from './offsets.js';
import * as format from './step-format.js';
import { FREE, FROZEN, LEFT, MERGE, PARITY, REPETITION, RIGHT, SUM_WORDS, SUMS } from './step-format.js';

export interface Step {
  op: number;
  /** The node covers bits [start, start + size) of u. For SUMS this is a range of the schedule's sums instead. */
  start: number;
  size: number;
  /** Where the erasure flags of the node's input, and those of its two children, lie in a table of all nodes. */
  flags: number;
  children: number;
  /** A leaf's equations take the slots [slot, slot + slots). Before the first information bit there are none. */
  slot: number;
  slots: number;
  /** How many information bits, and how many cells, the steps before this one have used. */
  information: number;
  cells: number;
  /** Whether the step before has put the leaf's offset into its partial sums. */
  dynamic: boolean;
}

export interface Schedule {
  length: number;
  steps: Step[];
  /** No step from this one on gives an equation. */
  lastCheck: number;
  /** What the SUMS steps add up, as step-format.ts lays it out. */
  sums: Uint32Array;
  /** How many cells, slots for equations, and erasure flags of all nodes there are. */
  cells: number;
  slots: number;
  flags: number;
}

/** The kind of leaf that a node can be decoded as, without going further down. */
function leafKind(code: Code, start: number, size: number): number | undefined {
  const information = range(size).filter((j) => !code.frozen.has(start + j));
  if (information.length === 0) return FROZEN;
  if (information.length === size) return FREE;
  if (information.length === 1 && information[0] === size - 1) return REPETITION;
  return information.length === size - 1 && information[0] === 1 ? PARITY : undefined;
}

/**
 * Whole nodes are leaves wherever their frozen bits come before their information bits in one of four shapes. That
 * leaves G, D and the peak as they are, but not the G_i inside a node: for those, ask for `everyBit`.
 */
export function scheduleOf(code: Code, everyBit = false, largestGroup = LARGEST_CARRIER_GROUP): Schedule {
  const { length } = code;
  const nodes: (Leaf & Pick<Step, 'op' | 'flags' | 'children'>)[] = [];
  let flagCount = length;
  function visit(start: number, size: number, flags: number): void {
    const op = everyBit && size > 1 ? undefined : leafKind(code, start, size);
    const node = { start, size, flags, children: flagCount, frozen: 0 };
    if (op !== undefined) {
      nodes.push({ ...node, op, frozen: range(size).filter((j) => code.frozen.has(start + j)).length });
      return;
    }
    flagCount += size;
    nodes.push({ ...node, op: LEFT });
    visit(start, size / 2, node.children);
    nodes.push({ ...node, op: RIGHT });
    visit(start + size / 2, size / 2, node.children + size / 2);
    nodes.push({ ...node, op: MERGE });
  }
  visit(0, length, 0);

  const plan = planOffsets(
    code,
    nodes.filter((node) => node.op >= FROZEN),
    largestGroup,
  );
  const steps: Step[] = [];
  const sums: number[] = [];
  let slot = 0;
  let information = 0;
  let cells = 3 * length;
  let lastCheck = 0;
  function pushSums(words: number[]): void {
    if (words.length === 0) return;
    const span = { start: sums.length / SUM_WORDS, size: words.length / SUM_WORDS };
    steps.push({ op: SUMS, ...span, flags: 0, children: 0, slot, slots: 0, information, cells, dynamic: false });
    for (const word of words) {
      sums.push(word);
      cells = Math.max(cells, word + 1);
    }
  }
  for (const { frozen, ...node } of nodes) {
    const { before = [], after = [] } = (node.op >= FROZEN && plan.get(node.start)) || {};
    const slots = information > 0 ? frozen : 0;
    pushSums(before);
    steps.push({ ...node, slot, slots, information, cells, dynamic: before.length > 0 });
    if (slots > 0) lastCheck = steps.length;
    slot += slots;
    if (node.op >= FROZEN) information += node.size - frozen;
    pushSums(after);
  }
  return { length, steps, lastCheck, sums: Uint32Array.from(sums), cells, slots: slot, flags: flagCount };
}

export function encodeSteps(steps: readonly Step[]): Uint32Array {
  const words = new Uint32Array(steps.length * format.STEP_WORDS);
  steps.forEach((step, i) => {
    const fields = words.subarray(i * format.STEP_WORDS);
    fields[format.OP] = step.op;
    fields[format.SIZE] = step.size;
    fields[format.START] = step.start;
    fields[format.FLAGS] = step.flags;
    fields[format.CHILDREN] = step.children;
    fields[format.SLOT] = step.slot;
    fields[format.SLOTS] = step.slots;
    fields[format.INFORMATION] = step.information;
    fields[format.CELLS] = step.cells;
    fields[format.DYNAMIC] = Number(step.dynamic);
  });
  return words;
}
