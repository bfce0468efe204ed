// Independent erasures of unequal chance: a symbol is erased with the chance min(1, ε · its weight).
import { InputError, printable, quote } from '../errors.js';
import { decodeText, inFile, LineError, requireSize } from '../text.js';
import type { ChannelKind, ForSymbols } from './kind.js';

export interface Scaled {
  readonly kind: 'scaled';
  readonly name: string;
  readonly weights: readonly number[];
}

const isWeight = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value < Infinity;

export function scaledBy(weights: unknown, name: string): ForSymbols<Scaled> {
  if (!Array.isArray(weights) || !weights.every(isWeight))
    throw new InputError('the weights of a channel must be a list of numbers of 0 or more');
  return (symbols) => {
    if (weights.length === symbols) return { kind: 'scaled', name, weights: [...weights] };
    throw new InputError(`expected ${symbols} weights, one for each position or symbol, but found ${weights.length}`);
  };
}

const DECIMAL = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Each weight, with its line. Brackets, as Python and MATLAB print them, are passed over. */
function weightsIn(text: string): { weight: number; line: number }[] {
  return text.split(/\r\n|[\r\n]/).flatMap((content, index) => {
    const line = index + 1;
    const words = content.replace(/[#%].*/, '').match(/[^\s,;[\]]+/g) ?? [];
    const wrong = words.find((word) => !DECIMAL.test(word) || !isWeight(Number(word)));
    if (wrong) throw new LineError(line, `expected a weight of 0 or more, such as 0.5, but found ${quote(wrong)}`);
    return words.map((word) => ({ weight: Number(word), line }));
  });
}

function whole(pieces: Iterable<Uint8Array>): Uint8Array {
  const all: Uint8Array[] = [];
  let size = 0;
  for (const piece of pieces) {
    all.push(piece);
    size += piece.length;
    requireSize(size);
  }
  const bytes = new Uint8Array(size);
  for (const piece of all.reverse()) {
    size -= piece.length;
    bytes.set(piece, size);
  }
  return bytes;
}

export const scaled: ChannelKind<Scaled> = {
  example: 'scaled:FILE',
  read(path, { open }) {
    const found = inFile(path, () => weightsIn(decodeText(whole(open(path)))));
    const weights = found.map(({ weight }) => weight);
    return (symbols) =>
      inFile(path, () => {
        if (weights.length === symbols) return scaledBy(weights, path)(symbols);
        const fault = `expected ${symbols} weights, one for each position or symbol, but found ${weights.length}`;
        throw new LineError((found[symbols] ?? found.at(-1))?.line ?? 1, fault);
      });
  },
  from: ({ weights, name }, symbols) => scaledBy(weights, String(name))(symbols),
  identity: ({ weights }) => [weights],
  text: ({ name }) => `scaled:${printable(name)}`,
  chances: ({ weights }, eps) => ({ afterArrival: (symbol) => Math.min(1, eps * weights[symbol]) }),
};
