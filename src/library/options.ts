// The options of each exported function, and the type of each.
import { isRecord } from '../text.js';
import type { OptionType, OptionTypes } from './check.js';

const number = (expected: string): OptionType => ({ expected, accepts: (value) => typeof value === 'number' });
const text = (expected: string): OptionType => ({ expected, accepts: (value) => typeof value === 'string' });

/** Where null can only mean "none", it is allowed. */
const orNull = ({ expected, accepts }: OptionType): OptionType => ({
  expected,
  accepts: (value) => value === null || accepts(value),
});

const FLAG = orNull({ expected: 'true or false', accepts: (value) => typeof value === 'boolean' });
const CALLBACK = orNull({ expected: 'a function', accepts: (value) => typeof value === 'function' });

const added = (kind: OptionType): OptionType => ({ ...kind, mayBeOwnKey: true });

const EPS: OptionType = {
  expected: 'a probability or a list of them, such as [0.3, 0.35]',
  accepts: (value) => [value].flat().every((eps) => typeof eps === 'number'),
};
const ERASURES: OptionType = { ...EPS, expected: 'a number of erasures or a list of them, such as [48, 52]' };
const DECODERS = orNull({
  expected: "a list of names, such as ['map', 'scl:8']",
  accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
});
const DECODER: OptionType = {
  expected: "'map', 'bp' or 'bp:50'",
  accepts: (value) => typeof value === 'string' && /^\s*(map|ml|bp|peeling)\b/i.test(value),
};
const SHARD = orNull({
  expected: 'an object such as { index: 0, count: 8 }',
  accepts: (value) => isRecord(value) && Object.keys(value).every((key) => key === 'index' || key === 'count'),
});
const SIGNAL = orNull({
  expected: 'the signal of an AbortController',
  accepts: (value) => isRecord(value) && typeof value.addEventListener === 'function' && 'aborted' in value,
});
const BACKEND_NAME = text("'auto', 'cpu' or 'webgpu'");
const ANY_BACKEND: OptionType = {
  expected: `${BACKEND_NAME.expected}, or what openBackend gave`,
  accepts: (value) => typeof value === 'string' || (isRecord(value) && typeof value.run === 'function'),
};
const TIES = orNull(text("'fail' or 'guess'"));
/** A program's own `channel` may be any other word. */
const CHANNEL = added({
  expected: "a name such as 'burst:4', or a list of patterns",
  accepts(value) {
    if (typeof value === 'string') return /:|^\s*(independent|bec|bursts?|scaled|trace)\s*$/i.test(value);
    return Array.isArray(value) || (isRecord(value) && ('patterns' in value || 'weights' in value));
  },
});
const AT_BLER = added({ ...EPS, expected: 'a block error rate or a list of them, such as [1e-3, 1e-6]' });
const PRECISION = number('a number such as 0.05');
const MIN_BLER = number('a number such as 1e-7');

export const NOTE_OPTIONS: OptionTypes = { onNote: CALLBACK };

export const BACKEND_OPTIONS: OptionTypes = {
  backend: BACKEND_NAME,
  adapter: text("part of an adapter's name"),
  threads: number('a whole number'),
  ...NOTE_OPTIONS,
};

export const DEVICE_TEST_OPTIONS: OptionTypes = {
  adapter: BACKEND_OPTIONS.adapter,
  threads: BACKEND_OPTIONS.threads,
  seconds: number('a number of seconds'),
  signal: SIGNAL,
  onRow: CALLBACK,
  ...NOTE_OPTIONS,
};

const SEARCH_OPTIONS: OptionTypes = {
  seconds: number('a number of seconds'),
  seed: number('a whole number'),
  ...BACKEND_OPTIONS,
  backend: ANY_BACKEND,
  signal: SIGNAL,
  onProgress: CALLBACK,
};

const RUN_OPTIONS: OptionTypes = { ...SEARCH_OPTIONS, onRow: CALLBACK };

const SWEEP_OPTIONS: OptionTypes = {
  eps: EPS,
  decoders: DECODERS,
  trials: number('a whole number'),
  minBler: MIN_BLER,
  shard: SHARD,
  channel: CHANNEL,
  ...RUN_OPTIONS,
};

export const SIMULATE_OPTIONS: OptionTypes = {
  ...SWEEP_OPTIONS,
  ties: TIES,
  errors: number('a whole number'),
  bits: added(FLAG),
  profile: FLAG,
  histograms: added(FLAG),
  work: added(FLAG),
  lists: added(FLAG),
  failures: added(number('a whole number')),
};
export const CURVE_OPTIONS: OptionTypes = {
  ...SWEEP_OPTIONS,
  erasures: added(ERASURES),
  atBler: AT_BLER,
  precision: PRECISION,
  codeword: FLAG,
};
export const SPECTRUM_OPTIONS: OptionTypes = {
  upTo: number('a weight'),
  stoppingSets: FLAG,
  list: FLAG,
  ...RUN_OPTIONS,
};
export const DESIGN_OPTIONS: OptionTypes = {
  list: number('a list size, such as 32'),
  eps: number('one probability, such as 0.35'),
  from: { expected: 'a Code or its name', accepts: (value) => typeof value === 'string' || isRecord(value) },
  trials: number('a whole number'),
  ...SEARCH_OPTIONS,
};
export const ANALYZE_OPTIONS: OptionTypes = { eps: EPS, bitChannels: added(FLAG), ...NOTE_OPTIONS };
export const DECODE_OPTIONS: OptionTypes = { consolidate: FLAG, trace: FLAG, decoder: added(DECODER) };
export const REPORT_OPTIONS: OptionTypes = {
  decoders: DECODERS,
  ties: TIES,
  eps: EPS,
  erasures: ERASURES,
  atBler: AT_BLER,
  histograms: added(FLAG),
  work: added(FLAG),
  precision: PRECISION,
  ...NOTE_OPTIONS,
};

export const MATRIX_OPTIONS: OptionTypes = {
  columns: number('a whole number'),
  checks: {
    expected: 'a list of lists of columns, such as [[0, 1, 3], [1, 2, 4]]',
    accepts: (value) => Array.isArray(value) && value.every(Array.isArray),
  },
  punctured: { expected: 'a list of columns', accepts: Array.isArray },
  name: text('text'),
};

export const PLOT_OPTIONS: OptionTypes = {
  kind: text("a kind of figure, such as 'bler'"),
  title: orNull(text('text')),
  minBler: MIN_BLER,
  bounds: FLAG,
  format: text("'svg' or 'tex'"),
  width: number('a number of pixels'),
  theme: text("'light' or 'dark'"),
};

/** What the sweeps of becsim/node take besides. */
export const STORAGE_OPTIONS: OptionTypes = {
  out: text('the path of a results file'),
  queue: text('the URL of a Redis server'),
};
