// Offers a file to every format. If exactly one accounts for all of it, that one reads it.
import { alternatives, InputError } from '../errors.js';
import { type Context, CONVERSION, type Format, type Reading, sizesOf, type CodeFile } from './format.js';
import { contentsOf, hintOn } from './hints.js';
import { hexMask, isHexLine, mask } from './information-sets/mask.js';
import { orderList, pc, rankTable, reliabilities } from './information-sets/order.js';
import { frozenSet, informationSet } from './information-sets/set.js';
import { alist } from './matrices/alist.js';
import { checkLists } from './matrices/check-lists.js';
import { matrixMarket, pairs } from './matrices/coordinates.js';
import { dense } from './matrices/dense.js';
import { isTooLarge } from './matrices/limits.js';
import { baseMatrix, quasiCyclic } from './matrices/qc.js';
import { addresses, protograph } from './matrices/recipes.js';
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

/** No file is offered to these unless the user names them. */
const BY_NAME: readonly Format[] = [addresses, protograph];

export const FORMAT_NAMES = [...[...FORMATS, ...BY_NAME].map((format) => format.name), 'json'].sort();

/** Every key that some file takes. */
export const FILE_KEYS = [...new Set(['format', 'var', ...FORMATS.flatMap((format) => format.keys)])];

type Attempt = { format: Format; finish: () => Reading } | { format: Format; complaint: InputError };

function attempt(format: Format, source: CodeFile): Attempt {
  try {
    return { format, finish: format.parse(source) };
  } catch (error) {
    if (error instanceof InputError) return { format, complaint: error };
    throw error;
  }
}

/** `named` is the value of `format=`, if that was given. */
export function readByFormat(context: Context, sheet: Sheet, named?: string): Reading {
  const source: CodeFile = { ...context, ...sheet, isForced: named !== undefined };
  const extension = context.fileName.toLowerCase().split('.').pop();
  const hinted = FORMATS.find((format) => format.extension === extension);
  const takesKeys = ({ keys }: Format) => context.keys.areAmong(keys);

  // A file whose extension names a format is more likely a damaged one of those than a whole one of a loose format.
  const isCandidate = (format: Format) =>
    named ? format.name === named || format.group === named : !(hinted && format.isLoose && !context.keys.has('z'));
  const candidates = [...FORMATS.filter(isCandidate), ...BY_NAME.filter(({ name }) => name === named)];
  const attempts = candidates.map((format) => attempt(format, source));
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
    format.isLoose || [dense, mask, ...BY_NAME].includes(format),
  );
  return reading;
}

function nearestComplaint(attempts: Attempt[], source: CodeFile, hinted?: Format, named?: string): InputError {
  const failures = attempts.filter((each) => 'complaint' in each);
  const alike = failures.filter(({ format }) => format.resembles(source));
  const isHinted = ({ format }: Attempt) => format === hinted;
  const isNamed = ({ format }: Attempt) => format.name === named;
  const nearest = alike.find(isHinted) ?? alike[0] ?? failures.find(isHinted) ?? failures.find(isNamed);
  if (nearest && isTooLarge(nearest.complaint)) return nearest.complaint;
  const hint = hintOn(source);
  if (named) {
    const { complaint } = nearest ?? failures[0];
    if (hint) complaint.message += `. But ${hint}`;
    return complaint;
  }
  // A damaged file of a known format is best mended where the complaint points.
  if (nearest && !nearest.format.isLoose) {
    nearest.complaint.message += `. So it is not ${nearest.format.title}, and no format fits it`;
    if (hint) nearest.complaint.message += `. But ${hint}`;
    return nearest.complaint;
  }
  if (hint) return new InputError(`no format fits it, but ${hint}`);
  // Little speaks for a loose format, so its complaint is only an aside.
  const aside = nearest ? ` (as ${nearest.format.title}, ${nearest.complaint.message})` : '';
  const mayBeMatrix = source.rows.filter(({ values }) => values.length > 1).length > 1;
  return new InputError(
    [`no format fits it${aside}`, contentsOf(source), mayBeMatrix && CONVERSION].filter(Boolean).join('. '),
  );
}
