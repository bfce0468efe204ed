// Each claim of the paper's Section V, beside what a run found.
import { singletonBound } from '../analysis/bounds.js';
import { namedCode } from '../codes/name.js';
import { describeCode } from '../decoder/describe.js';
import { sumOf } from '../sum.js';
import { scientific } from '../tables/cells.js';
import type { PaperRows } from './run.js';

export interface PaperClaim {
  claim: string;
  found: string;
  /** What was checked, where the claim is a count or an order. */
  test: string;
  /** null where it would take a tolerance of ours to say. */
  agrees: boolean | null;
}

const NO_VERDICT = { test: 'none, as the paper gives no tolerance', agrees: null };

/** The paper gives this gap between 7d-RM and eBCH, to two decimal places. */
const PAPERS_GAP = 0.04;

const LONG_RM = 'rm:512,256';
const LONG_DRM = 'drm:512,256';

const fixed = (value: number, digits = 3): string => value.toFixed(digits);

/** A family alone stands for its (128,64) code. */
const fullName = (name: string): string => (name.includes(':') ? name : `${name}:128,64`);

/** The ε at which a rising curve has this BLER, on the log-linear line through its two nearest points. */
function crossing(points: { eps: number; bler: number }[], bler: number): number {
  const firstAbove = points.findIndex((point) => point.bler >= bler);
  const upper = points[Math.max(1, firstAbove)];
  const lower = points[Math.max(1, firstAbove) - 1];
  const share = Math.log(bler / lower.bler) / Math.log(upper.bler / lower.bler);
  return lower.eps + share * (upper.eps - lower.eps);
}

function besidePapersGap(gap: number): string {
  if (fixed(gap, 2) !== fixed(PAPERS_GAP, 2)) return '';
  const side = gap > PAPERS_GAP ? ', and is slightly above it' : '';
  return `. That rounds to the paper's ${PAPERS_GAP}${side}`;
}

function blerClaims({ bler: rows }: PaperRows): PaperClaim[] {
  const curve = (name: string) => rows.filter((row) => row.code === fullName(name));
  const epsAt = (name: string, bler = 1e-6) => crossing(curve(name), bler);
  const blerAt = (name: string, eps: number) => curve(name).find((row) => row.eps === eps)?.bler ?? NaN;
  const isNeverAbove = (a: string, b: string) => curve(a).every((row) => !(row.low > blerAt(b, row.eps)));
  const bothBlers = (a: string, b: string) => `${scientific(blerAt(a, 0.4))} against ${scientific(blerAt(b, 0.4))}`;
  const bothCrossings = (a: string, b: string) => `they reach 1e-6 at eps ${fixed(epsAt(a))} and ${fixed(epsAt(b))}`;
  const gap = (a: string, b: string) => epsAt(a) - epsAt(b);
  const decade = (name: string, top: number) => epsAt(name, top) - epsAt(name, top / 10);
  const decades = (name: string) => `${fixed(decade(name, 1e-3))} and ${fixed(decade(name, 1e-5))}`;

  const singleton = curve(LONG_DRM).map(({ eps }) => ({ eps, bler: singletonBound(512, 256, eps) }));
  const toSingleton = crossing(singleton, 1e-7) - epsAt(LONG_DRM, 1e-7);
  const shareOfWay = gap('7drm', 'ebch-polar') / gap('drm', 'ebch-polar');
  return [
    {
      claim: 'RM codes outperform polar codes at each length.',
      found: `at eps 0.4, BLER is ${bothBlers('rm', 'polar')} for n = 128, and ${bothBlers(LONG_RM, 'polar:512,256')} for n = 512`,
      test: 'no worse at any plotted eps',
      agrees: isNeverAbove('rm', 'polar') && isNeverAbove(LONG_RM, 'polar:512,256'),
    },
    {
      claim: 'The eBCH code performs very close to a random (128,64) code.',
      found: bothCrossings('ebch', 'random'),
      ...NO_VERDICT,
    },
    {
      claim: 'The eBCH-polar subcode (a reconstruction here) is slightly better than the RM code.',
      found: bothCrossings('ebch-polar', 'rm'),
      test: 'ahead at 1e-6',
      agrees: gap('ebch-polar', 'rm') > 0,
    },
    { claim: 'For n = 128, d-RM performs close to eBCH.', found: bothCrossings('drm', 'ebch'), ...NO_VERDICT },
    {
      claim: `7d-RM is within ${PAPERS_GAP} in eps of eBCH at a BLER of about 1e-6.`,
      found: `the gap is ${fixed(gap('ebch', '7drm'))}${besidePapersGap(gap('ebch', '7drm'))}`,
      ...NO_VERDICT,
    },
    {
      claim: '7d-RM performs halfway between eBCH-polar and d-RM.',
      found: `at 1e-6 it is ${fixed(100 * shareOfWay, 0)} % of the way in eps`,
      ...NO_VERDICT,
    },
    {
      claim: 'For n = 512, the RM curve flattens at a BLER of about 1e-5, and d-RM avoids that.',
      found: `the decades below 1e-3 and 1e-5 take ${decades(LONG_RM)} in eps for RM, and ${decades(LONG_DRM)} for d-RM`,
      test: 'the lower decade is wider for RM alone',
      agrees: decade(LONG_RM, 1e-5) > decade(LONG_RM, 1e-3) && decade(LONG_DRM, 1e-5) < decade(LONG_DRM, 1e-3),
    },
    {
      claim: 'd-RM (512,256) stays close to the Singleton bound down to a BLER of about 1e-7.',
      found: `the gap at 1e-7 is ${fixed(toSingleton)} in eps`,
      ...NO_VERDICT,
    },
  ];
}

function complexityClaims({ inactivations, profile }: PaperRows): PaperClaim[] {
  const rowOf = (name: string) => profile.filter((row) => row.code === fullName(name))[0];
  const profileOf = (name: string) => rowOf(name).unresolved ?? [];
  const expected = (name: string) => rowOf(name).expectedInactivations;
  const peak = (name: string) => Math.max(...profileOf(name));
  const average = (name: string) => sumOf(profileOf(name)) / profileOf(name).length;
  const last = (name: string) => profileOf(name).at(-1) ?? NaN;
  const listed = (names: string[], measure: (name: string) => number) =>
    names.map((name) => `${name} ${fixed(measure(name), 2)}`).join(', ');

  const deviations = inactivations.map((row) => Math.abs(row.meanInactivations - row.expectedInactivations));
  const ebch = describeCode(namedCode(fullName('ebch')));
  const subcode = describeCode(namedCode(fullName('ebch-polar')));
  const dynamic = ['random', 'ebch', 'drm', '7drm', 'ebch-polar'];
  return [
    {
      claim: 'Simulation shows that Corollary 1 gives E[G] exactly.',
      found: `mean G is within ${fixed(Math.max(...deviations))} of it at all ${inactivations.length} points`,
      ...NO_VERDICT,
    },
    {
      claim: 'eBCH has 35 dynamic frozen bits, defined by 35 information bits. The subcode has 7.',
      found: `${ebch.dynamicFrozen}, defined by ${ebch.definingBits}, and ${subcode.dynamicFrozen}`,
      test: 'equal',
      agrees: ebch.dynamicFrozen === 35 && ebch.definingBits === 35 && subcode.dynamicFrozen === 7,
    },
    {
      claim: 'eBCH needs many more inactivations than the others, and RM about as many as eBCH-polar.',
      found: `at eps 0.4, E[G] is ${listed(['ebch', 'rm', 'ebch-polar', 'polar'], expected)}`,
      ...NO_VERDICT,
    },
    {
      claim: 'RM has more inactivations early on and resolves them. The polar code cannot resolve its own.',
      found: `E[G_i] peaks at ${listed(['rm', 'polar'], peak)}, and ends at ${listed(['rm', 'polar'], last)}`,
      test: 'a higher peak and a lower end',
      agrees: peak('rm') > peak('polar') && last('rm') < last('polar'),
    },
    {
      claim: 'By E[G_i], the random code has the highest complexity, and eBCH-polar the lowest.',
      found: `E[G_i] averages ${listed(dynamic, average)}, and peaks at ${listed(dynamic, peak)}`,
      test: 'the highest and the lowest average over i',
      agrees: dynamic.every((name) => average(name) <= average('random') && average(name) >= average('ebch-polar')),
    },
  ];
}

export const checkClaims = (rows: PaperRows): PaperClaim[] => [...blerClaims(rows), ...complexityClaims(rows)];
