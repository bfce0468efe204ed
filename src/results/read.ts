// Reads a results file into a ledger, a line at a time.
import type { Code } from '../codes/code.js';
import { renamed } from '../codes/deferred.js';
import { alternatives, InputError, type Notify, printable, quote } from '../errors.js';
import { codeFromJson } from '../formats/json.js';
import { inFile, isRecord, LineError, onLine } from '../text.js';
import type { Piece } from '../trials/store.js';
import type { Range } from '../trials/task.js';
import { pieceFrom, taskFrom, viewFrom } from './fields.js';
import { recordHash, taskHash } from './identity.js';
import type { Entry, Ledger } from './ledger.js';
import { joined, Stretch } from './stretch.js';
import { isTorn } from './torn.js';
import { HEADER, VERSIONS } from './write.js';

/** A line with its line end, and the bytes of its file that it takes. */
export interface Line {
  text: string;
  start: number;
  end: number;
}

/** A file that can be read more than once. */
export interface Rereadable {
  name: string;
  /** Its first HEAD_BYTES, or all of it. */
  head: Uint8Array;
  linesFrom(byte: number): Iterable<Line>;
}

/** Enough for the header, in any encoding and with any spacing. */
export const HEAD_BYTES = 200;

/**
 * Whether a file starts as a results file does. One that was killed as it began may hold part of the header, or
 * nothing.
 */
export function isResults(head: Uint8Array): boolean {
  const start = new TextDecoder().decode(head).replace(/[\0\ufffd]/g, '');
  const isHeaderSoFar = start.length === head.length && HEADER.startsWith(start);
  return isHeaderSoFar || /^\s*\{[^{}]*"becsim"\s*:\s*"results"/.test(start);
}

export interface ReadOptions {
  onNote?: Notify;
  /** Set if lines will be appended, so that the last one must be ours. */
  isToBeExtended?: boolean;
}

/** Adds a file to the ledger. Returns its length in bytes, without a torn last line. */
export function readResults(source: Rereadable, ledger: Ledger, options: ReadOptions = {}): number {
  return inFile(source.name, () => {
    if (!isResults(source.head))
      throw new LineError(1, 'not a results file: expected one that becsim wrote with --out');
    const reader = new FieldReader(source, ledger);
    let number = 0;
    let length = 0;
    let unread: Line | undefined;
    for (const line of source.linesFrom(0)) {
      if (unread) throw damaged(number, unread.text);
      number++;
      const fields = parsed(line.text);
      if (fields === undefined && line.text.trim() !== '') {
        unread = line;
        continue;
      }
      if (fields !== undefined) onLine(number, () => reader.read(fields, line.start));
      length = line.end;
    }
    if (unread) {
      const reason = excuse(number, unread.text, options);
      options.onNote?.(`${printable(source.name)}, line ${number}: ${reason}`);
    }
    return length;
  });
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const looksLikeOurs = (text: string): boolean => /"(type|becsim|task|hash)"\s*:/.test(text);

function damaged(number: number, text: string): LineError {
  if (/\}\s*\{"type"/.test(text))
    return new LineError(number, 'several lines have run together: expected each to end with a line feed');
  if (looksLikeOurs(text))
    return new LineError(number, 'expected a line of JSON, but it is damaged: delete the line to run its trials again');
  return new LineError(number, `expected a line that becsim wrote, but found ${quote(text.trim())}: move it elsewhere`);
}

/** Why the file can do without its last line, which is not JSON. Throws if it cannot. */
function excuse(number: number, text: string, { isToBeExtended }: ReadOptions): string {
  if (isTorn(text)) return 'this last line is torn, and its trials are not counted';
  if (isToBeExtended || looksLikeOurs(text)) throw damaged(number, text);
  return 'becsim did not write this last line, so it is passed over';
}

/** Takes the lines of one file in order, and remembers what later ones refer to. */
class FieldReader {
  private readonly codes = new Map<unknown, Code>();
  private readonly entries = new Map<unknown, Entry>();
  private readonly latest = new Map<Entry, Stretch>();

  constructor(
    private readonly source: Rereadable,
    private readonly ledger: Ledger,
  ) {}

  read(fields: unknown, place: number): void {
    if (!isRecord(fields)) throw new InputError('expected a JSON object');
    // A header may come again further down, where files were joined end to end.
    if (fields.becsim === 'results') requireVersion(fields.version);
    else if (fields.type === 'code') this.readCode(fields);
    else if (fields.type === 'task') this.readTask(fields);
    else if (fields.type === 'range') this.readRange(fields, place);
    else throw new InputError('expected "type" to be code, task or range');
  }

  private readCode(fields: Record<string, unknown>): void {
    const code = codeFromJson(fields.code);
    if (recordHash(code) !== fields.hash) throw new InputError('the code does not match its hash, so it is damaged');
    this.codes.set(fields.hash, code);
  }

  private readTask(fields: Record<string, unknown>): void {
    const code = this.codes.get(fields.code);
    if (!code) throw new InputError("expected the task's code on an earlier line");
    const name = typeof fields.name === 'string' ? fields.name : code.name;
    const task = taskFrom(fields, name === code.name ? code : renamed(code, name));
    if (taskHash(task) !== fields.hash) throw new InputError('the task does not match its hash, so it is damaged');
    this.entries.set(fields.hash, this.ledger.entryFor(task, viewFrom(fields.view, task)));
  }

  private readRange(fields: Record<string, unknown>, place: number): void {
    const entry = this.entries.get(fields.task);
    if (!entry) throw new InputError("expected the range's task on an earlier line");
    const piece = pieceFrom(fields, entry.task);
    if (this.latest.get(entry)?.extend(piece, place)) return;
    const { source } = this;
    const stretch = new Stretch(source.name, piece, place, (from, range) => readAgain(source, entry, from, range));
    entry.stretches.push(stretch);
    this.latest.set(entry, stretch);
  }
}

function requireVersion(version: unknown): void {
  if (VERSIONS.includes(version as number)) return;
  const found = quote(String(version));
  throw new InputError(
    `expected version ${alternatives(VERSIONS)} of the results file, but found ${found}: a newer becsim may read it`,
  );
}

function readAgain(source: Rereadable, { task }: Entry, place: number, range: Range): Piece {
  return inFile(source.name, () => {
    const hash = taskHash(task);
    let sum: Piece | undefined;
    for (const { text } of source.linesFrom(place)) {
      const fields = parsed(text);
      if (!isRecord(fields) || fields.type !== 'range' || fields.task !== hash) continue;
      const piece = pieceFrom(fields, task);
      if (piece.start !== range.start + (sum?.count ?? 0)) break;
      sum = sum ? joined(sum, piece) : piece;
      if (sum.count === range.count) return sum;
    }
    throw new InputError('it was changed while it was being read');
  });
}
