import { berlekampBound, singletonBound } from '../analysis/bounds.js';
import { bpThreshold } from '../analysis/bp-threshold.js';
import { hasSparseChecks } from '../codes/checks.js';
import {
  type Code,
  hasPolarForm,
  informationSet,
  NO_NUMBER,
  requireClassical,
  requirePolarForm,
} from '../codes/code.js';
import { densityEvolution, polarized } from '../codes/density.js';
import type { LongCode } from '../codes/long.js';
import { hasUse, useText } from '../codes/use.js';
import { InputError, type Notify, printable } from '../errors.js';
import { readEps } from './points.js';
import { type Point, pointOf } from './rows.js';

export interface AnalysisRow extends Point {
  /** E[G]. This and the next are null for a sparse code of over 8192 columns, and with `symbol=`. */
  expectedInactivations: number;
  /** The union bound on the BLER of SC decoding, which is E[G] up to 1. */
  scUpperBound: number;
  /** These two are null with `symbol=` or `wanted=`, as they are about single positions and whole blocks. */
  singleton: number;
  berlekamp: number;
  /** For a code with sparse checks: the ε up to which `bp` succeeds on long random lifts of its matrix. */
  bpThreshold?: number;
  /** With `bitChannels`: the erasure probability of each bit of u. null where E[G] is. */
  bitChannels?: number[] | null;
}

export interface AnalyzeOptions {
  eps: number | readonly number[];
  /** Also give the erasure probability of each bit of u. */
  bitChannels?: boolean;
  onNote?: Notify;
}

const boundsOf = ({ n, k }: Code | LongCode, eps: number) => ({
  singleton: singletonBound(n, k, eps),
  berlekamp: berlekampBound(n, k, eps),
});

function evolutionFields(channels: Float64Array | undefined, information: readonly number[]) {
  const expected = channels ? information.reduce((sum, i) => sum + channels[i], 0) : NO_NUMBER;
  return { expectedInactivations: expected, scUpperBound: expected && Math.min(1, expected) };
}

function rowOf(code: Code | LongCode, eps: number, bitChannels?: boolean): AnalysisRow {
  const listed = (channels?: Float64Array) => bitChannels && { bitChannels: channels ? [...channels] : null };
  if ('information' in code) {
    const { name, n, k, information } = code;
    const channels = polarized(new Float64Array(n).fill(eps));
    return {
      code: name,
      n,
      k,
      eps,
      ...evolutionFields(channels, information),
      ...boundsOf(code, eps),
      ...listed(channels),
    };
  }
  const channels = hasPolarForm(code) && !code.symbol ? densityEvolution(code, eps) : undefined;
  return {
    ...pointOf(code, { eps }),
    ...evolutionFields(channels, channels ? informationSet(code) : []),
    ...(hasUse(code) ? { singleton: NO_NUMBER, berlekamp: NO_NUMBER } : boundsOf(code, eps)),
    ...(hasSparseChecks(code) && !hasUse(code) && { bpThreshold: bpThreshold(code) }),
    ...listed(channels),
  };
}

/** More numbers than this would not fit in one string of JSON. */
const MOST_BIT_CHANNELS = 2 ** 23;

export function analysisRows(codes: readonly (Code | LongCode)[], options: AnalyzeOptions): AnalysisRow[] {
  const { bitChannels, onNote } = options;
  const points = readEps(options.eps);
  for (const code of codes) {
    if ('information' in code) continue;
    requireClassical(code, 'analyze');
    if (hasUse(code)) onNote?.(`${printable(code.name)}: what does not hold with ${useText(code)} is left out`);
    if (bitChannels) requirePolarForm(code, 'a list of bit-channels', 'leave it out');
  }
  const listed = bitChannels ? points.length * codes.reduce((sum, { n }) => sum + n, 0) : 0;
  if (listed > MOST_BIT_CHANNELS)
    throw new InputError(`that is ${listed} bit-channels, and the limit is ${MOST_BIT_CHANNELS}: give fewer eps`);
  return codes.flatMap((code) => points.map((eps) => rowOf(code, eps, bitChannels)));
}
