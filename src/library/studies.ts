// The exported functions that run or analyse codes. The two entry points differ in what a name may be, and where trials run.
import type { Code } from '../codes/code.js';
import { ensembleCalled, type Subject } from '../codes/ensemble.js';
import { longCodeCalled } from '../codes/long.js';
import type { Notify } from '../errors.js';
import type { RunOptions } from '../platform/options.js';
import { type AnalysisRow, analysisRows, type AnalyzeOptions } from '../sweeps/analyze.js';
import { type CurveOptions, curveSweep, type ErasureCurveOptions } from '../sweeps/curve.js';
import { type Study, studyOf } from '../sweeps/ensembles.js';
import type { CurveRow } from '../sweeps/rows.js';
import { type TargetOptions, targetStudy } from '../sweeps/targets.js';
import { checkOptions } from './check.js';
import { type Codes, listOf, ownCode } from './codes.js';
import { ANALYZE_OPTIONS } from './options.js';

export type AnyCurveOptions = CurveOptions | ErasureCurveOptions | TargetOptions;

/** Builds the code of a name, and says how that was read. */
export type Namer = (name: string, onNote?: Notify) => Code;

export function curveStudy(options: AnyCurveOptions): Study<CurveRow> {
  if ('atBler' in options && options.atBler !== undefined) return targetStudy(options);
  return studyOf(options as CurveOptions, (own) => curveSweep(own));
}

export function listSubjects(codes: Codes, namer: Namer, { onNote }: Pick<RunOptions, 'onNote'>): Subject[] {
  return listOf(codes).map((given) => {
    let members = 0;
    // The notes on one member would come again for each of the others.
    const member = (name: string) => {
      members++;
      return namer(name, members === 1 ? onNote : undefined);
    };
    return (typeof given === 'string' && ensembleCalled(given, member)) || ownCode(given, member);
  });
}

export function analyzeWith(namer: Namer, codes: Codes, given: AnalyzeOptions): AnalysisRow[] {
  const options = checkOptions('analyze', given, ANALYZE_OPTIONS);
  const named = (name: string) => namer(name, options.onNote);
  const list = listOf(codes).map((code) => (typeof code === 'string' && longCodeCalled(code)) || ownCode(code, named));
  return analysisRows(list, options);
}
