// All that the Compare view shows, as text that fits in a URL, and its meaning.
import { LEAST_BLER } from '../../src/analysis/gate.js';
import { namesOf, readDecoders } from '../../src/decoder/decoders.js';
import { alternatives, InputError, quote, requireInteger } from '../../src/errors.js';
import { BACKENDS } from '../../src/platform/options.js';
import { epsRange, readEps } from '../../src/sweeps/points.js';
import { CHARTS } from '../charts.js';

/** What a link means by leaving a setting out. Links are shared, so these never change. */
const DEFAULTS = {
  method: 'curve',
  decoder: 'map',
  eps: '0.2:0.01:0.5',
  /** The mean length of a burst. Without one, each position is erased on its own. */
  burst: '',
  trials: '1e6',
  seed: '1',
  floor: '1e-6',
  bounds: 'yes',
  /** The one ε of the figures of list sizes, of E[G_i] and of the histogram. */
  profile: '0.4',
  backend: 'auto',
  /** The figure that comes first. */
  chart: 'bler',
};

export type Settings = typeof DEFAULTS & { codes: string[] };

/** More would make a figure that nobody can read. */
const MOST_CODES = 16;
const MOST_POINTS = 201;

const short = (families: string): string[] => families.split(' ').map((family) => `${family}:128,64`);

/** Each under the name of what it shows. */
export const PRESETS: Record<string, Partial<Settings> & Pick<Settings, 'codes'>> = {
  'From polar to eBCH': { codes: short('polar rm ebch-polar ebch') },
  'The gain of dynamic frozen bits': { codes: short('rm 7drm drm ebch') },
  'Longer codes': { codes: ['polar:512,256', 'rm:512,256', 'drm:512,256'], eps: '0.3:0.01:0.5', trials: '1e5' },
  'The number of inactivations': {
    codes: short('polar rm ebch-polar ebch'),
    chart: 'inactivations',
    eps: '0.1:0.02:0.5',
  },
  'Unknowns during a decode': { codes: short('polar rm 7drm drm'), chart: 'profile' },
  'The list size that reaches MAP': { codes: short('5g pac ebch'), chart: 'lists' },
  'An LDPC code under BP and MAP': { codes: ['ldpc:128,64'], decoder: 'map,bp', eps: '0.1:0.02:0.5' },
  'Erasures in bursts': { codes: short('rm ebch ccsds'), burst: '4', eps: '0.05:0.05:0.5', trials: '1e5' },
  'The threshold of the toric code': {
    codes: ['toric:32,2', 'toric:128,2', 'toric:512,2'],
    method: 'simulate',
    eps: '0.4:0.01:0.6',
    trials: '2e4',
  },
};

/** Without a floor, a curve goes as deep as it is resolved. */
export const presetSettings = (name: string): Settings => ({ ...DEFAULTS, floor: '', ...PRESETS[name] });

export const defaultSettings = (): Settings => presetSettings(Object.keys(PRESETS)[0]);

export function toParams(settings: Settings): URLSearchParams {
  const changed = Object.entries(DEFAULTS).flatMap(([key, value]) => {
    const own = settings[key as keyof typeof DEFAULTS];
    return own === value ? [] : [[key, own]];
  });
  const codes = settings.codes.length > 0 ? settings.codes : [''];
  return new URLSearchParams([...codes.map((name) => ['code', name]), ...changed]);
}

/** Throws if the settings make no sense. Codes are checked one by one, later. */
export function fromParams(params: URLSearchParams): Settings {
  const settings = { ...DEFAULTS, codes: short('polar rm ebch-polar ebch random') };
  for (const [key, value] of params) {
    if (Object.hasOwn(DEFAULTS, key)) settings[key as keyof typeof DEFAULTS] = value;
    else if (key !== 'code') throw new InputError(`there is no setting called ${quote(key)}`);
  }
  if (params.has('code')) settings.codes = params.getAll('code').filter(Boolean);
  planOf(settings);
  return settings;
}

function choice<T extends string>(what: string, text: string, choices: readonly T[]): T {
  const chosen = choices.find((each) => each === text);
  if (!chosen) throw new InputError(`${what} must be ${alternatives(choices)}, not ${quote(text)}`);
  return chosen;
}

function numberIn(what: string, text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InputError(`${what} must be a number, not ${quote(text)}`);
  return Number(text);
}

export type Plan = ReturnType<typeof planOf>;

export function planOf(settings: Settings) {
  const [start = '', step = '', stop = '', ...extra] = settings.eps.split(':');
  const [from, by, to] = [start, step, [stop, ...extra].join(':')].map((part) =>
    numberIn('each of ε from, step and to', part),
  );
  readEps([from, to]);
  const eps = epsRange(from, by, to);
  if (eps.length > MOST_POINTS)
    throw new InputError(`that range of ε has ${eps.length} points: this page takes ${MOST_POINTS}`);
  if (settings.codes.length > MOST_CODES) throw new InputError(`this page compares at most ${MOST_CODES} codes`);
  const floor = settings.floor.trim() === '' ? undefined : numberIn('the lowest BLER', settings.floor);
  if (floor !== undefined && !(floor >= LEAST_BLER && floor < 1))
    throw new InputError('the lowest BLER must be between 0 and 1, such as 1e-7');
  const method = choice('the method', settings.method, ['curve', 'simulate']);
  const burst = settings.burst.trim() === '' ? undefined : numberIn('the length of a burst', settings.burst);
  if (burst !== undefined && burst < 1) throw new InputError('the length of a burst must be at least 1');
  const decoders = namesOf(readDecoders(settings.decoder.split(',').filter(Boolean), 'fail'));
  return {
    // Only direct trials can have bursts.
    method: burst === undefined ? method : 'simulate',
    channel: burst === undefined ? undefined : `burst:${burst}`,
    decoders,
    eps,
    range: [from, by, to].join(':'),
    floor,
    bounds: choice('bounds', settings.bounds, ['yes', 'no']) === 'yes',
    trials: requireInteger('trials', numberIn('trials', settings.trials), 1),
    seed: requireInteger('the seed', numberIn('the seed', settings.seed), 0),
    oneEps: readEps(numberIn('the ε for list sizes and E[Gᵢ]', settings.profile))[0],
    backend: choice('the back end', settings.backend, BACKENDS),
    chart: choice('the chart', settings.chart, CHARTS),
  };
}
