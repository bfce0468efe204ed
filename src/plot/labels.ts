// What a figure calls a code and a decoder.
import { iterationsOf } from '../decoder/decoders.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { decoderOf, isAnalysis, isSimulation, listOfRow, listSizeText, type Row } from '../tables/columns.js';

const FAMILY_LABELS = new Map([
  ['polar', 'polar'],
  ['rm', 'RM'],
  ['rm-polar', 'RM-polar'],
  ['ebch', 'eBCH'],
  ['ebch-polar', 'eBCH-polar'],
  ['bch', 'BCH'],
  ['drm', 'd-RM'],
  ['7drm', '7d-RM'],
  ['random', 'random'],
  ['pac', 'PAC'],
  ['5g', '5G'],
  ['ldpc', 'LDPC'],
  ['5g-ldpc', '5G LDPC'],
  ['wimax', 'WiMAX'],
  ['wifi', 'Wi-Fi'],
  ['ccsds', 'CCSDS'],
  ['staircase', 'LDPC-Staircase'],
  ['surface', 'surface'],
  ['toric', 'toric'],
  ['bb', 'BB'],
]);

function keyLabel(setting: string): string {
  const [key, value] = setting.split('=').map((part) => part.trim());
  if (key.toLowerCase() !== 'crc') return `${key} ${value}`;
  return /^crc/i.test(value) ? value.toUpperCase() : `CRC ${value}`;
}

/** `pac:128,64` becomes "(128,64) PAC", with its keys after that. A file's name or a user's own label stays as it is. */
export function codeLabel({ code, n, k, side }: Pick<Row, 'code' | 'n' | 'k' | 'side'>): string {
  const [, name = '', rest] = /^([\w-]+)\s*:\s*\d+\s*,\s*\d+\s*((?:,[^,=]+=[^,]+)*)$/.exec(code) ?? [];
  const family = FAMILY_LABELS.get(name.toLowerCase());
  if (!family) return code;
  const size = side ? `[[${n},${k}]]` : `(${n},${k})`;
  return [`${size} ${family}`, ...rest.split(',').slice(1).map(keyLabel)].join(', ');
}

/** What the code has in common with its family's other sizes. A file's name says nothing of that, so files are taken together. */
export function familyLabel(row: Pick<Row, 'code' | 'n' | 'k' | 'side'>): string {
  return hasFamilyName(row) ? codeLabel(row).replace(/^\S+ /, '') : 'files and labelled codes';
}

/** Such a name stands for one code only. */
export const hasFamilyName = (row: Pick<Row, 'code' | 'n' | 'k'>): boolean => codeLabel(row) !== row.code;

/** From this exponent on, a list's size is easier to read as a power of two. */
const LEAST_POWER = 13;

function nameOfDecoder(row: SimulationRow | CurveRow): string {
  const list = listOfRow(row);
  if (list) return `SCL, L = ${listSizeText(list, LEAST_POWER)}`;
  const iterations = iterationsOf(decoderOf(row));
  if (iterations === Infinity) return decoderOf(row).toUpperCase();
  return `BP, ${iterations} ${iterations === 1 ? 'iteration' : 'iterations'}`;
}

export function decoderLabel(row: Row): string {
  if (isAnalysis(row)) return 'SC bound';
  const name = nameOfDecoder(row);
  return isSimulation(row) && row.ties === 'guess' ? `${name}, guessed ties` : name;
}

function characterWidth(character: string): number {
  if (/[ .,:;()[\]ilfjrt-]/.test(character)) return 0.32;
  return /[A-Zmw\u0250-\uffff]/.test(character) ? 0.74 : 0.56;
}

/** About how wide this text is in a sans-serif font, in ems. */
export const textWidth = (text: string): number => [...text].reduce((sum, each) => sum + characterWidth(each), 0);

/** The label within this many ems. It keeps both ends, since files of one folder differ at the end. */
export function abridged(label: string, ems: number): string {
  const characters = [...label];
  const kept = Math.floor((characters.length * ems) / textWidth(label));
  if (!(kept < characters.length)) return label;
  return `${characters.slice(0, kept / 3).join('')}…${characters.slice(2 - (2 * kept) / 3).join('')}`;
}
