// The exported functions that run or analyse codes. The two entry points differ in what a name may be, and where trials run.
import type { Code } from '../codes/code.js';
import { ensembleCalled, type Subject } from '../codes/ensemble.js';
import { longCodeCalled } from '../codes/long.js';
import type { Notify } from '../errors.js';
import { chooseBackend, type Platform } from '../platform/choose.js';
import type { BackendOptions, OpenBackend, RunOptions } from '../platform/options.js';
import type { Resources } from '../platform/resources.js';
import { type AnalysisRow, analysisRows, type AnalyzeOptions } from '../sweeps/analyze.js';
import type { OpenFile } from '../sweeps/channel-option.js';
import type { CurveOptions, ErasureCurveOptions } from '../sweeps/curve-settings.js';
import { curveSweep } from '../sweeps/curve.js';
import { checkDesign, type Design, designCode, type DesignOptions } from '../sweeps/design.js';
import type { DeviceTestOptions, DeviceTestRow } from '../sweeps/device-test-types.js';
import { deviceTest } from '../sweeps/device-test.js';
import { type Study, studyOf } from '../sweeps/ensembles.js';
import type { Sweep } from '../sweeps/options.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { type SimulateOptions, simulation, type TraceOptions } from '../sweeps/simulate.js';
import type { SpectrumRow } from '../sweeps/spectrum-rows.js';
import { type SpectrumOptions, spectrumSweep } from '../sweeps/spectrum.js';
import { type TargetOptions, targetStudy } from '../sweeps/targets.js';
import { checkOptions, type OptionTypes } from './check.js';
import { type Codes, givingOut, listOf, ownCode } from './codes.js';
import * as known from './options.js';

/** Opens what a sweep runs on, does the work, and closes it. */
export type SweepRunner = <T>(work: (resources: Resources) => Promise<T>) => Promise<T>;

/** Where a design is saved, as it improves and at its end. */
export interface DesignKeeper {
  saveSoon(code: () => Code): void;
  dropDraft(): void;
  save(code: Code): Code;
}

export interface EntryPoint<Stored, Saved> {
  /** Builds the code of a name, and says how that was read. */
  namer(name: string, onNote?: Notify): Code;
  platform(): Platform;
  /** Building codes can take long, so this is asked first, and may refuse the options. */
  runnerFor(options: RunOptions & Partial<Stored>): SweepRunner;
  openFile?: OpenFile;
  keeperFor?(options: RunOptions & Saved): DesignKeeper | undefined;
  /** The options that it adds to `simulate` and `curve`, and to `design`. */
  added?: Record<'stored' | 'saved', OptionTypes>;
}

export function studyFunctions<Stored, Saved>(entry: EntryPoint<Stored, Saved>) {
  const { namer, platform, added } = entry;

  function subjectOf(given: Code | string, onNote?: Notify): Subject {
    let members = 0;
    // The notes on one member would come again for each of the others.
    const member = (name: string) => {
      members++;
      return namer(name, members === 1 ? onNote : undefined);
    };
    return (typeof given === 'string' && ensembleCalled(given, member)) || ownCode(given, member);
  }

  function runStudy<Row>(study: Study<Row>, codes: Codes, options: RunOptions & Stored): Promise<Row[]> {
    const run = entry.runnerFor(options);
    const subjects = listOf(codes).map((given) => subjectOf(given, options.onNote));
    return run((resources) => study(subjects, resources));
  }

  /** A program's own `out` or `queue` is not meant for these sweeps. */
  function runUnstored<Row>(sweep: Sweep<Row>, codes: Codes, options: RunOptions): Promise<Row[]> {
    const { backend, adapter, threads, onNote } = options;
    const run = entry.runnerFor({ backend, adapter, threads, onNote } as RunOptions & Partial<Stored>);
    const list = listOf(codes).map((given) => ownCode(given, (name) => namer(name, onNote)));
    return run((resources) => sweep(list, resources));
  }

  return {
    async simulate(
      codes: Codes,
      options: (SimulateOptions | TraceOptions) & RunOptions & Stored,
    ): Promise<SimulationRow[]> {
      const checked = checkOptions('simulate', options, { ...known.SIMULATE_OPTIONS, ...added?.stored });
      return runStudy(
        studyOf(checked, (own) => simulation(own, entry.openFile)),
        codes,
        checked,
      );
    },

    async curve(
      codes: Codes,
      options: (CurveOptions | ErasureCurveOptions | TargetOptions) & RunOptions & Stored,
    ): Promise<CurveRow[]> {
      const checked = checkOptions('curve', options, { ...known.CURVE_OPTIONS, ...added?.stored });
      return runStudy(curveStudy(checked), codes, checked);
    },

    async spectrum(codes: Codes, options: SpectrumOptions & RunOptions = {}): Promise<SpectrumRow[]> {
      checkOptions('spectrum', options, known.SPECTRUM_OPTIONS);
      return runUnstored(spectrumSweep(options), codes, options);
    },

    async design(n: number, k: number, options: DesignOptions & RunOptions & Saved): Promise<Design> {
      checkOptions('design', options, { ...known.DESIGN_OPTIONS, ...added?.saved });
      checkDesign(n, k, options);
      const keeper = entry.keeperFor?.(options);
      const search: Sweep<Design> = async ([from], resources) => [
        await designCode(n, k, { ...options, from }, resources, (code) => keeper?.saveSoon(code)),
      ];
      const [found] = await runUnstored(search, options.from ?? [], options).finally(() => keeper?.dropDraft());
      return { ...found, code: givingOut(keeper?.save(found.code) ?? found.code) };
    },

    analyze(codes: Codes, options: AnalyzeOptions): AnalysisRow[] {
      const checked = checkOptions('analyze', options, known.ANALYZE_OPTIONS);
      const named = (name: string) => namer(name, checked.onNote);
      const list = listOf(codes).map(
        (code) => (typeof code === 'string' && longCodeCalled(code)) || ownCode(code, named),
      );
      return analysisRows(list, checked);
    },

    async openBackend(options: BackendOptions = {}): Promise<OpenBackend> {
      checkOptions('openBackend', options, known.BACKEND_OPTIONS);
      return chooseBackend(platform(), options);
    },

    async testDevice(options: DeviceTestOptions = {}): Promise<DeviceTestRow[]> {
      checkOptions('testDevice', options, known.DEVICE_TEST_OPTIONS);
      return deviceTest(platform(), options);
    },
  };
}

function curveStudy(options: CurveOptions | ErasureCurveOptions | TargetOptions): Study<CurveRow> {
  if ('atBler' in options && options.atBler !== undefined) return targetStudy(options);
  return studyOf(options as CurveOptions, (own) => curveSweep(own));
}
