// `curve` at target BLERs: a rough search for each, and then a run at the points around them.
import { requireDecodable } from '../analysis/block-errors.js';
import type { Points } from '../analysis/channel.js';
import { DEFAULT_PRECISION } from '../analysis/gate.js';
import type { Code } from '../codes/code.js';
import { isEnsemble, type Subject } from '../codes/ensemble.js';
import { ALL_LISTS, type Decoder, isByReveals } from '../decoder/decoders.js';
import { eachNoteOnce, InputError } from '../errors.js';
import type { Resources } from '../platform/resources.js';
import { now } from '../trials/backend.js';
import { viewedWith } from '../trials/store.js';
import { type CurveOptions, curveSettings } from './curve-settings.js';
import { curveSweep } from './curve.js';
import { requireAveraged, runEnsemble, type Study } from './ensembles.js';
import { DEFAULT_BUDGET } from './options.js';
import { needsMinimalSets } from './pivotal-curve.js';
import { readTargets } from './points.js';
import type { CurveRow } from './rows.js';
import { leastBlerFor, targetSearch } from './target-rows.js';

/** In place of `eps`, a curve can take block error rates. Each row then has the ε at which the curve reaches one. */
export interface TargetOptions extends Omit<CurveOptions, 'eps'> {
  atBler: number | readonly number[];
}

/** A rough round need only tell which points are near a target. There are several, so each gets this share of the time. */
const ROUGH = { precision: 0.15, share: 1 / 20 };

/** However long the search took, a fine round gets this share of the time. */
const LEAST_FINE_SHARE = 1 / 4;

export const arePointsFree = (code: Code, decoder: Decoder): boolean => isByReveals(decoder) && !needsMinimalSets(code);

export function requireNamedLists(decoders: readonly Decoder[]): void {
  if (decoders.includes(ALL_LISTS))
    throw new InputError(
      'each list has its own eps at a target, so scl:all has no end: name the sizes, as in scl:2,4,8',
    );
}

export function targetStudy({ atBler, ...options }: TargetOptions): Study<CurveRow> {
  const targets = readTargets(atBler);
  const { eps, erasures } = options as Points;
  if ((eps ?? erasures) !== undefined)
    throw new InputError('a curve takes either its points or a target BLER, and not both');
  if (options.shard)
    throw new InputError('a shard cannot search for a target: run it with eps, and give the target to report');
  const { decoders, precision = DEFAULT_PRECISION, signal } = curveSettings({ ...options, eps: 1 / 2 });
  requireNamedLists(decoders);
  if (options.minBler !== undefined) options.onNote?.('the least BLER has no effect, as the targets give the points');
  const seconds = options.seconds && options.seconds / decoders.length;

  async function rowsOf(subject: Subject, decoder: Decoder, resources: Resources): Promise<CurveRow[]> {
    const codes = isEnsemble(subject) ? subject.members : [subject];
    const began = now();
    const onNote = eachNoteOnce(options.onNote);
    function limitsOf(isRough: boolean): Partial<CurveOptions> {
      if (!isRough) {
        const spent = (now() - began) / codes.length;
        return { seconds: seconds && Math.max(LEAST_FINE_SHARE * seconds, seconds - spent) };
      }
      const rough = ROUGH.share * (seconds ?? DEFAULT_BUDGET.seconds);
      return { precision: Math.max(precision, ROUGH.precision), seconds: rough, codeword: false };
    }
    function pointsAt(eps: number[], isRough: boolean): Promise<CurveRow[]> {
      const minBler = leastBlerFor(targets, precision);
      const wishes = { eps, decoders: [decoder.name], minBler, onRow: undefined, onNote };
      const sweep = curveSweep({ ...options, ...wishes, ...limitsOf(isRough) }, true);
      const own = { ...resources, store: isRough ? undefined : viewedWith(resources.store, () => ({ targets })) };
      return isEnsemble(subject) ? runEnsemble(subject, sweep, own) : sweep(codes, own);
    }

    const search = targetSearch(codes[0], { targets, precision, areFree: arePointsFree(codes[0], decoder) });
    let step = search.next();
    while (!step.done) step = search.next(await pointsAt(step.value.eps, step.value.isRough));
    return step.value;
  }

  return async (subjects, resources) => {
    for (const subject of subjects) {
      if (isEnsemble(subject)) requireAveraged(subject, { ...options, minBler: undefined });
      requireDecodable(isEnsemble(subject) ? subject.members[0] : subject, decoders);
    }
    const all: CurveRow[] = [];
    for (const subject of subjects) {
      for (const decoder of decoders) {
        if (signal?.aborted) return all;
        const rows = await rowsOf(subject, decoder, resources);
        all.push(...rows);
        rows.forEach((row) => options.onRow?.(row));
      }
    }
    return all;
  };
}
