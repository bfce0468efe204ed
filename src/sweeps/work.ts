// The mean work of each decoder, on a sample of a point's trials.
import { gammaInterval, varianceOfSum } from '../analysis/interval.js';
import { traceOf } from '../channels/index.js';
import { hasSparseChecks } from '../codes/checks.js';
import { MAX_LENGTH, NO_NUMBER } from '../codes/code.js';
import { type Decoder, type DecoderFamily, listHolding } from '../decoder/decoders.js';
import { workOfPeeling, workOfSc, workOnGraph } from '../decoder/work.js';
import { inactivationsIn } from '../peeling/inactivation.js';
import { sumOf } from '../sum.js';
import { type Drawing, positionsOf, symbolsOfTrial } from '../trials/erasures.js';
import { peelingOfSymbols } from '../trials/kinds/direct-replay.js';

export interface MeanWork {
  /** Additions of bits for a block, with the 95 % interval of that mean. */
  meanOperations: number;
  operationsLow: number;
  operationsHigh: number;
  /** For MAP on a sparse code: the mean number of columns that are inactivated where peeling is stuck. */
  graphInactivations?: number;
}

export const NO_WORK: MeanWork = { meanOperations: NO_NUMBER, operationsLow: NO_NUMBER, operationsHigh: NO_NUMBER };

/** A sample has this many positions in all, which takes about a second. It ends sooner if it has taken `operations`. */
const SAMPLE = { positions: 2 ** 19, operations: 2 ** 26, leastTrials: 4, mostTrials: 2 ** 13 };

/** Rare patterns cost far more than usual ones, so the upper end supposes one more of this many times the dearest. */
const UNSEEN = 2;

const WHOLE_PASS = listHolding(MAX_LENGTH);

/** Steps of this share of a range, taken round it, spread most evenly. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The first trials, or for a trace blocks from all over those that were run, as neighbours may be alike. */
function trialAt(task: Drawing, index: number, trials: number, size: number): number {
  return traceOf(task) && size < trials ? Math.floor(((index * GOLDEN) % 1) * trials) : index;
}

interface Cost {
  operations: number;
  inactivations?: number;
}

/** Gives the cost of one trial for any decoder. MAP, SC and lists share one pass. */
function costsOf(task: Drawing, trial: number): (decoder: Decoder) => Cost {
  const { code } = task;
  const erased = symbolsOfTrial(task, trial);
  let pass: ReturnType<typeof workOfSc> | undefined;
  function bySc({ limit }: Decoder): Cost {
    pass ??= workOfSc(code, new Set(positionsOf(code, erased)));
    return { operations: pass(limit) };
  }
  function byPeeling({ iterations }: Decoder): Cost {
    const peeling = peelingOfSymbols(code, erased);
    peeling.peel(iterations);
    return { operations: workOfPeeling(peeling) };
  }
  function onGraph(): Cost {
    const peeling = peelingOfSymbols(code, erased);
    peeling.finish();
    return { operations: workOnGraph(peeling), inactivations: inactivationsIn(peeling) };
  }
  const map = hasSparseChecks(code) ? onGraph : bySc;
  const ways: Record<DecoderFamily, typeof bySc> = { map, bp: byPeeling, sc: bySc, list: bySc, 'all lists': bySc };
  return (decoder) => ways[decoder.family](decoder);
}

function meanOf(sample: readonly Cost[]): MeanWork {
  const each = sample.map(({ operations }) => operations);
  const sum = sumOf(each);
  const variance = varianceOfSum(sum, sumOf(each.map((operations) => operations ** 2)), sample.length);
  const { low, high } = gammaInterval(sum, variance, UNSEEN * Math.max(1, ...each));
  const inactivations = sample.flatMap((cost) => cost.inactivations ?? []);
  return {
    meanOperations: sum / sample.length,
    operationsLow: low / sample.length,
    operationsHigh: high / sample.length,
    ...(inactivations.length > 0 && { graphInactivations: sumOf(inactivations) / sample.length }),
  };
}

/** Gives the work of any decoder. Its sample follows from the task and the number of trials alone. */
export function sampledWork(task: Drawing, trials: number): (decoder: Decoder) => MeanWork {
  const affordable = Math.max(SAMPLE.leastTrials, Math.floor(SAMPLE.positions / task.code.length));
  const size = Math.min(trials, affordable, SAMPLE.mostTrials);
  const costs: ReturnType<typeof costsOf>[] = [];
  return (decoder) => {
    // SC and lists may stop early, but their pass is made to the end, and takes that time.
    const paidFor = decoder.needs === 'whole blocks' ? WHOLE_PASS : undefined;
    const sample: Cost[] = [];
    let spent = 0;
    for (let i = 0; i < size && (i < SAMPLE.leastTrials || spent < SAMPLE.operations); i++) {
      costs[i] ??= costsOf(task, trialAt(task, i, trials, size));
      sample.push(costs[i](decoder));
      spent += (paidFor ? costs[i](paidFor) : sample[i]).operations;
    }
    return meanOf(sample);
  };
}
