// The Watch view's words.
import type { Code } from '../../src/codes/code.js';
import type { Decoding } from '../../src/decoder/decode.js';
import { tell, type TraceEvent } from '../../src/decoder/trace.js';
import { make } from '../dom.js';

const MEANINGS: Record<TraceEvent['kind'], string> = {
  decided: 'That is a bit of the message.',
  inactivation: 'Plain SC decoding would fail here.',
  erased: 'A frozen bit is known anyway, so this does no harm.',
  redundant: 'That agrees with what was known.',
  consolidation: 'What it reads must equal what it is frozen to, and that equation removes one unknown.',
  contradiction: 'The two disagree.',
};

function positionsText(positions: readonly number[]): string {
  const list = new Intl.ListFormat('en-GB').format(positions.map(String));
  return positions.length === 1 ? `position ${list}` : `positions ${list}`;
}

/** Why a bit is what it is. `sources` are the received rows that it rests on. */
export function explanation(code: Code, event: TraceEvent, sources: readonly number[]): string {
  const positions = positionsText(sources.map((row) => code.sent.indexOf(row)));
  const earlierBits = event.index > 0 ? ', and the bits decided before it' : '';
  const reason =
    event.message === '?'
      ? `Every way to read it needs an erasure: follow the bold wires back to ${positions}.`
      : `It is read along the bold wires, from ${positions}${earlierBits}.`;
  return `${tell(event)}. ${reason} ${MEANINGS[event.kind]}`;
}

export function verdict({ decoded, message, codeword, inactivations, unresolved }: Decoding, sent: string): Node[] {
  const open = unresolved[unresolved.length - 1];
  const outcome = decoded
    ? `Recovered, with ${inactivations} ${inactivations === 1 ? 'inactivation' : 'inactivations'}.`
    : `Ambiguous: ${2 ** open} codewords fit this word, and they differ at each ?.`;
  const lines = Object.entries({ 'Message found': message, 'Message sent': sent, Codeword: codeword });
  return [
    make('p', { className: decoded ? 'consolidation' : 'inactivation' }, outcome),
    ...lines.map(([name, bits]) => make('p', {}, `${name}: `, make('code', {}, bits))),
  ];
}

/** A line of the log, with G_i. */
export function logLine(event: TraceEvent): HTMLElement {
  const cells = [make('td', {}, String(event.unresolved)), make('td', { className: event.kind }, tell(event))];
  return make('tr', {}, ...cells);
}
