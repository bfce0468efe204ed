// Lets `simulate` and `curve` take ensembles. Each member is run and stored as it would be alone.
import type { Code } from '../codes/code.js';
import { type Ensemble, isEnsemble, type Subject } from '../codes/ensemble.js';
import { ALL_LISTS, readDecoders } from '../decoder/decoders.js';
import { InputError, printable } from '../errors.js';
import type { Resources } from '../platform/resources.js';
import { viewedWith } from '../trials/store.js';
import { ensembleRows } from './ensemble-rows.js';
import type { Sweep, SweepOptions } from './options.js';
import type { CurveRow, SimulationRow } from './rows.js';

/** A sweep that takes ensembles too. */
export type Study<Row> = (subjects: readonly Subject[], resources: Resources) => Promise<Row[]>;

interface Options<Row> extends Pick<SweepOptions<Row>, 'minBler' | 'onRow'> {
  decoders?: readonly string[];
  histograms?: boolean;
  profile?: boolean;
  failures?: number;
  codeword?: boolean;
}

/** Refuses what is about one code, or could give the members different rows. */
export function requireAveraged({ name }: Ensemble, options: Options<never>): void {
  const asked = Object.entries({
    'a least BLER': options.minBler,
    'scl:all': readDecoders(options.decoders ?? ['map'], 'fail').includes(ALL_LISTS),
    histograms: options.histograms,
    'a profile': options.profile,
    failures: options.failures,
    'a codeword': options.codeword,
  }).find(([, value]) => value);
  if (asked) throw new InputError(`${printable(name)} is an ensemble, and cannot have ${asked[0]}: give one seed`);
}

export async function runEnsemble<Row extends SimulationRow | CurveRow>(
  { name, members }: Ensemble,
  sweep: Sweep<Row>,
  resources: Resources,
): Promise<Row[]> {
  const store = viewedWith(resources.store, ({ code }) => ({
    ensemble: { name, member: members.indexOf(code), members: members.length },
  }));
  const byMember = new Map(members.map((member) => [member.name, [] as Row[]]));
  for (const row of await sweep(members, { ...resources, store, isEnsemble: true })) byMember.get(row.code)?.push(row);
  return ensembleRows(name, [...byMember.values()]);
}

export function studyOf<Row extends SimulationRow | CurveRow, Given extends Options<Row>>(
  options: Given,
  sweepFor: (options: Given) => Sweep<Row>,
): Study<Row> {
  const sweep = sweepFor(options);
  return async (subjects, resources) => {
    const ensembles = subjects.filter(isEnsemble);
    if (ensembles.length === 0) return sweep(subjects as Code[], resources);
    for (const ensemble of ensembles) requireAveraged(ensemble, options);
    const ofMembers = sweepFor({ ...options, onRow: undefined });
    const all: Row[] = [];
    for (const subject of subjects) {
      const rows = await (isEnsemble(subject)
        ? runEnsemble(subject, ofMembers, resources)
        : sweep([subject], resources));
      if (isEnsemble(subject)) rows.forEach((row) => options.onRow?.(row));
      all.push(...rows);
    }
    return all;
  };
}
