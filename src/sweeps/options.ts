// What `simulate` and `curve` share.
import type { Code } from '../codes/code.js';
import { InputError, requireInteger, requireNumber } from '../errors.js';
import type { Resources } from '../platform/resources.js';

export interface Progress<Row> {
  /** The rows of the point, or of the curve, that is being run. */
  rows: Row[];
  trialsPerSecond: number;
  /** Until its nearest limit, if that can be told. During a search, about the longest that the search may last. */
  secondsLeft?: number;
  /** Set while the trials wait for a search for light codewords. */
  isSearching?: boolean;
}

export interface SweepOptions<Row> {
  /** Erasure probabilities. */
  eps: number | readonly number[];
  /** A limit on trials. If it is the only limit, exactly that many are run. */
  trials?: number;
  /** A limit on time. */
  seconds?: number;
  /** Leaves out the erasure probabilities at which BLER is known to be below this. */
  minBler?: number;
  /** 1 by default. */
  seed?: number;
  /** Runs share `index`, counted from 0, of `trials` cut into `count` shares. */
  shard?: { index: number; count: number };
  /** Ends the run early. It then gives the rows that it has. */
  signal?: AbortSignal;
  /** Called a few times a second. */
  onProgress?(progress: Progress<Row>): void;
  /** Called with each row once it is final. */
  onRow?(row: Row): void;
  /** Gets remarks that are neither results nor faults. */
  onNote?(note: string): void;
}

/** A sweep whose options have been checked. */
export type Sweep<Row> = (codes: readonly Code[], resources: Resources) => Promise<Row[]>;

/** Ends a point that no limit of the user's is sure to end. */
export const DEFAULT_BUDGET = { trials: 1e9, seconds: 30 };

/** Checks the shared options. `rule` names the sweep's own limit on the counts, if that is set. */
export function checkSweep<Row>(
  { trials, seconds, minBler, seed, shard }: Omit<SweepOptions<Row>, 'eps'>,
  rule?: string,
): void {
  if (trials !== undefined) requireInteger('trials', trials, 1);
  if (seed !== undefined) requireInteger('the seed', seed, 0);
  requireNumber('the time limit', seconds, (x) => x > 0, 'above 0 seconds');
  requireNumber('the least BLER', minBler, (x) => x > 0 && x < 1, 'between 0 and 1, such as 1e-7');
  if (!shard) return;
  if (trials === undefined) throw new InputError('a shard is a share of the trials: give their number too');
  requireInteger('the number of shards', shard.count, 1, trials);
  requireInteger('the shard, counted from 0,', shard.index, 0, shard.count - 1);
  if (rule || minBler)
    throw new InputError(`a shard sees only its own trials, so it cannot stop on ${rule ?? 'a least BLER'}`);
}
