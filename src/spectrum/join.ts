// A curve from survivor trials and searches together. Each point climbs the ladders of searches for as long as it needs
// to, so its value follows from the tally, its place and the precision alone.
import { logCoverChance } from '../analysis/channel.js';
import { proofBySize, withFloor } from '../analysis/proofs.js';
import { tableOf } from '../analysis/survivor-table.js';
import { survivorCurve } from '../analysis/survivor.js';
import { hasSparseChecks } from '../codes/checks.js';
import { hasPolarForm } from '../codes/code.js';
import { REVEALS, type RevealTask } from '../trials/kinds/reveals.js';
import type { View } from '../trials/store.js';
import { SetJoiner, setSearchSeconds } from './join-sets.js';
import { WordJoiner } from './join-words.js';
import type { CurveRequest, JoinedPoint } from './joining.js';
import { ANY_SEARCH, type Permit, type Searching } from './search/jobs.js';
import type { SetTable } from './sets/table.js';
import type { WeightTable } from './weight-table.js';

export interface JoinedCurve {
  /** For each channel. */
  points: JoinedPoint[];
  /** The largest search of each kind that a point used. */
  weightTable?: WeightTable;
  setTable?: SetTable;
}

/** Neither the polar form nor its distance bound says anything of stopping sets. */
const searchesTree = ({ kind, code }: RevealTask): boolean => !REVEALS[kind].isByPeeling && hasPolarForm(code);

const searchesChecks = ({ kind, code }: RevealTask): boolean => REVEALS[kind].isByPeeling || hasSparseChecks(code);

/** A rough upper estimate of the core-seconds that the searches for these trials may still take. */
export function searchSecondsLeft(request: CurveRequest): number {
  const { task, searches } = request;
  const inTree = searchesTree(task) ? searches.inTree(task.code, task.seed).secondsLeft : 0;
  return inTree + (searchesChecks(task) ? setSearchSeconds(request) : 0);
}

/** What a run that was `cut` short at these trials did without, a later one and a report do without too. */
export function permitAfter({ cut }: View = {}, trials: number): Permit {
  return cut?.trials === trials ? (search) => !cut.skipped.includes(search) : ANY_SEARCH;
}

export function* joinedCurve(request: CurveRequest, permit: Permit): Searching<JoinedCurve> {
  const { task, tally, channels } = request;
  const { code } = task;
  const byWords = searchesTree(task) ? new WordJoiner(request, permit) : undefined;
  const bySets = searchesChecks(task) ? new SetJoiner(request, permit) : undefined;
  const distanceBound = byWords ? code.distanceBound : 1;
  const alone = survivorCurve({ n: code.n, distanceBound }, tally);
  const [lightestSeen] = tableOf(code.n, tally).weights;

  const points: JoinedPoint[] = [];
  for (const channel of channels) {
    const floor = Math.exp(logCoverChance(channel, lightestSeen));
    let point = { ...alone(channel), proof: withFloor(proofBySize(code, distanceBound, channel), floor) };
    for (const joiner of [byWords, bySets]) if (joiner) point = yield* joiner.improve(point, channel);
    points.push(point);
  }
  return { points, weightTable: byWords?.table, setTable: bySets?.table };
}
