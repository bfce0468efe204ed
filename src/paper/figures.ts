// The five figures of Coşkun, Neu and Pfister's Section V: their codes and ranges.
import type { Chart, Extent } from '../plot/chart.js';
import type { PlotKind } from '../plot/kinds.js';

/** Each code's name here, and its name in the paper. */
export const PAPER_CODES = new Map([
  ['polar:128,64', '(128,64) polar'],
  ['rm:128,64', '(128,64) RM'],
  ['ebch-polar:128,64', '(128,64) eBCH-pol.'],
  ['ebch:128,64', '(128,64) eBCH'],
  ['random:128,64', '(128,64) random'],
  ['7drm:128,64', '(128,64) 7d-RM'],
  ['drm:128,64', '(128,64) d-RM'],
  ['polar:512,256', '(512,256) polar'],
  ['rm:512,256', '(512,256) RM'],
  ['drm:512,256', '(512,256) d-RM'],
]);

export interface PaperFigure {
  caption: string;
  kind: Extract<PlotKind, 'bler' | 'inactivations' | 'profile'>;
  codes: string[];
  /** The range of ε. A profile has one value. */
  eps: Extent;
  y: Extent;
  inset?: Chart['inset'];
}

const short = (families: string): string[] => families.split(' ').map((family) => `${family}:128,64`);

export const PAPER_FIGURES: PaperFigure[] = [
  {
    caption: 'BLER of polar, RM, eBCH and random codes',
    kind: 'bler',
    codes: [...short('polar rm ebch-polar ebch random'), 'polar:512,256', 'rm:512,256'],
    eps: [0.2, 0.5],
    y: [1e-6, 1],
  },
  {
    caption: 'E[G]: density evolution (lines), simulation (markers)',
    kind: 'inactivations',
    codes: short('ebch rm ebch-polar polar'),
    eps: [0.1, 0.5],
    y: [0, 16],
  },
  {
    caption: 'BLER with dynamic frozen bits',
    kind: 'bler',
    codes: [...short('rm ebch-polar 7drm drm ebch random'), 'rm:512,256', 'drm:512,256'],
    eps: [0.2, 0.5],
    y: [1e-7, 1],
  },
  {
    caption: 'Unresolved inactivations of RM and polar codes',
    kind: 'profile',
    codes: short('rm polar'),
    eps: [0.4, 0.4],
    y: [0, 3],
  },
  {
    caption: 'Unresolved inactivations with dynamic frozen bits',
    kind: 'profile',
    codes: short('random ebch drm 7drm ebch-polar'),
    eps: [0.4, 0.4],
    // The paper's axis ends at 40, just below the random code's peak.
    y: [0, 42],
    inset: { x: [75, 101], y: [0, 1], place: [0.33, 0.4, 0.3, 0.3] },
  },
];
