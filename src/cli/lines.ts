import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { InputError } from '../errors.js';
import { inFile, onLine } from '../text.js';
import { hasReaderLeft } from './interrupt.js';

/**
 * Answers the flag's value, or else each line of standard input as it arrives. Blank lines and comments are passed
 * over.
 */
export async function answerEach(
  flag: string,
  given: string | undefined,
  answer: (text: string, isAlone: boolean) => void,
) {
  if (given !== undefined && given !== '-') return answer(given, true);
  const missing = new InputError(`give ${flag}, or one on each line of standard input`);
  if (given === undefined && process.stdin.isTTY) throw missing;
  let line = 0;
  let answered = 0;
  for await (const whole of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    line++;
    // What is left of a byte-order mark, and of UTF-16's second bytes.
    const text = whole.replace(/^[\ufeff\ufffd]+|\0|#.*/g, '').trim();
    if (text === '') continue;
    inFile('standard input', () => onLine(line, () => answer(text, false)));
    answered++;
    if (process.exitCode || hasReaderLeft()) return;
    if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain').catch(() => undefined);
  }
  if (answered === 0) throw missing;
}
