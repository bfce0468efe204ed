// The file that a designed code is saved in.
import { existsSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { bitReversed, type Code } from '../codes/code.js';
import { InputError, messageOf, type Notify, printable } from '../errors.js';
import { exportCode, type ExportFormat } from '../formats/export.js';
import { readCode } from '../formats/index.js';
import { readInput, systemCause } from './files.js';
import { requireWritable, writeOutput } from './output.js';

/** A kill loses this much of a search at most, and saving costs it next to nothing. */
const SAVE_EVERY_MS = 3000;

/** A design that could not be saved. `text` is what its file would have held. */
export class UnsavedDesign extends Error {
  constructor(
    cause: unknown,
    readonly text: string,
  ) {
    super(messageOf(cause), { cause });
  }
}

export class DesignFile {
  private readonly format: ExportFormat;
  private timer?: NodeJS.Timeout;
  private draft?: () => Code;

  constructor(
    private readonly path: string,
    private readonly onNote?: Notify,
  ) {
    this.format = designFormat(path);
  }

  /** Saves the best code so far soon, unless a better one comes first. */
  saveSoon(code: () => Code): void {
    this.draft = code;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      try {
        if (this.draft) this.write(this.draft());
      } catch {
        // The search goes on. If the fault lasts, saving its result reports it.
      }
    }, SAVE_EVERY_MS).unref();
  }

  dropDraft(): void {
    clearTimeout(this.timer);
  }

  /** Gives the code as the file holds it. */
  save(code: Code): Code {
    return this.write(code, this.onNote);
  }

  private write(given: Code, onNote?: Notify): Code {
    const code = this.format === 'spec' ? withSpecOrder(given, onNote) : given;
    const text = exportCode(code, this.format);
    try {
      writeOutput(this.path, text);
    } catch (error) {
      throw new UnsavedDesign(error, text);
    }
    return code;
  }
}

/**
 * The format that the name asks for. Refuses, before any search, a place where the code cannot go or would replace
 * something else.
 */
function designFormat(path: string): ExportFormat {
  const name = printable(path);
  const format = extname(path).toLowerCase().slice(1);
  if (format !== 'json' && format !== 'spec')
    throw new InputError(
      `${name}: only .json and .spec files keep a code's constraints, so give a name that ends in one`,
    );
  const isThere = existsSync(path);
  try {
    requireWritable(path);
  } catch (error) {
    throw new InputError(`${name} cannot be written: ${systemCause(error)}`);
  }
  if (isThere && statSync(path).size > 0 && !holdsCode(path, format))
    throw new InputError(`${name} holds something other than such a code, so it is left alone: give another name`);
  return format;
}

/** A spec file has only two orders of positions. No BLER depends on the order, so any other is given up. */
function withSpecOrder(code: Code, onNote?: Notify): Code {
  const natural = { ...code, sent: code.sent.toSorted((a, b) => a - b) };
  if ([natural, bitReversed(code)].some(({ sent }) => sent.join() === code.sent.join())) return code;
  onNote?.('a spec file cannot hold the order of its positions, so they are in natural order');
  return natural;
}

function holdsCode(path: string, format: string): boolean {
  try {
    return /^(becsim code|spec)/.test(readCode(readInput(path), `code,format=${format}`).summary);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
