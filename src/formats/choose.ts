// Offers a file to every format. If exactly one accounts for all of it, that one reads it.
import { alternatives, InputError } from '../errors.js';
import { type Context, CONVERSION, type Format, type Reading, sizesOf, type Source } from './format.js';
import { hexMask, isHexLine, mask } from './information-sets/mask.js';
import { orderList, pc, rankTable, reliabilities } from './information-sets/order.js';
import { frozenSet, informationSet } from './information-sets/set.js';
import { alist } from './matrices/alist.js';
import { checkLists } from './matrices/check-lists.js';
import { matrixMarket, pairs } from './matrices/coordinates.js';
import { dense } from './matrices/dense.js';
import { isTooLarge } from './matrices/limits.js';
import { baseMatrix, quasiCyclic } from './matrices/qc.js';
import type { Sheet } from './sheet/sheet.js';
import { accountForTitles } from './sheet/titles.js';
import { mpec, spec } from './spec.js';

/** The order matters only for whose complaint is shown when nothing fits: the most particular come first. */
const FORMATS: readonly Format[] = [
  matrixMarket,
  pc,
  mpec,
  spec,
  alist,
  quasiCyclic,
  mask,
  hexMask,
  dense,
  baseMatrix,
  reliabilities,
  rankTable,
  pairs,
  frozenSet,
  informationSet,
  orderList,
  checkLists,
];

export const FORMAT_NAMES = [...FORMATS.map((format) => format.name), 'json'].sort();

/** Every key that some file takes. */
export const FILE_KEYS = [...new Set(['format', 'var', ...FORMATS.flatMap((format) => format.keys)])];

type Attempt = { format: Format; finish: () => Reading } | { format: Format; complaint: InputError };

function attempt(format: Format, source: Source): Attempt {
  try {
    return { format, finish: format.parse(source) };
  } catch (error) {
    if (error instanceof InputError) return { format, complaint: error };
    throw error;
  }
}

/** `named` is the value of `format=`, if that was given. */
export function readByFormat(context: Context, sheet: Sheet, named?: string): Reading {
  const source: Source = { ...context, ...sheet, isForced: named !== undefined };
  const extension = context.fileName.toLowerCase().split('.').pop();
  const hinted = FORMATS.find((format) => format.extension === extension);
  const takesKeys = ({ keys }: Format) => context.keys.areAmong(keys);

  // A file whose extension names a format is more likely a damaged one of those than a whole one of a loose format.
  const isCandidate = (format: Format) =>
    named ? format.name === named || format.group === named : !(hinted && format.isLoose && !context.keys.has('z'));
  const attempts = FORMATS.filter(isCandidate).map((format) => attempt(format, source));
  if (attempts.length === 0) throw new InputError('expected JSON, as format=json says');

  let fits = attempts.filter((each) => 'finish' in each);
  // Among several, what the user has said decides: the exact name of a format, its extension, or a key of its own.
  // After that, a header that agrees with all the rest is no accident.
  const preferences = [
    (format: Format) => format.name === named,
    (format: Format) => format === hinted,
    takesKeys,
    (format: Format) => !format.isLoose,
  ];
  for (const isMeant of preferences) {
    const meant = fits.filter(({ format }) => isMeant(format));
    if (meant.length > 0) fits = meant;
  }
  if (fits.length > 1) {
    const choices = fits.map(({ format }) => `,format=${format.name} for ${format.title}`);
    throw new InputError(`it can be read in ${fits.length} ways: add ${alternatives(choices)}`);
  }
  if (fits.length === 0) throw nearestComplaint(attempts, source, hinted, named);
  const [{ format, finish }] = fits;
  context.keys.allow(format.title, format.keys);
  const reading = finish();
  // Hexadecimal digits look like text.
  const titles = source.titles.filter((title) => format !== hexMask || !isHexLine(title));
  accountForTitles(
    { ...source, titles },
    [...sizesOf(reading.code), source.rows.length],
    format.isLoose || format === dense || format === mask,
  );
  return reading;
}

function nearestComplaint(attempts: Attempt[], source: Source, hinted?: Format, named?: string): InputError {
  const failures = attempts.filter((each) => 'complaint' in each);
  const alike = failures.filter(({ format }) => format.resembles(source));
  const isHinted = ({ format }: Attempt) => format === hinted;
  const isNamed = ({ format }: Attempt) => format.name === named;
  const nearest = alike.find(isHinted) ?? alike[0] ?? failures.find(isHinted) ?? failures.find(isNamed);
  if (named) return (nearest ?? failures[0]).complaint;

  if (!nearest) return new InputError(`no format fits it. ${CONVERSION}`);
  const { complaint, format } = nearest;
  if (isTooLarge(complaint)) return complaint;
  // Little speaks for a loose format, so its complaint is only an aside.
  if (format.isLoose)
    return new InputError(`no format fits it (as ${format.title}, ${complaint.message}). ${CONVERSION}`);
  complaint.message += `. So it is not ${format.title}, and no format fits it. ${CONVERSION}`;
  return complaint;
}
