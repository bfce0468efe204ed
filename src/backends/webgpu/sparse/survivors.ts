// Survivor trials on a code's own checks. The positions that a trial reveals are more rows of its elimination, which stops
// when one variable is left open. The positions that the hidden codeword then covers are its weight.
import type { RevealedTally } from '../../../trials/kinds/reveals.js';
import type { SurvivorTally, SurvivorTask } from '../../../trials/kinds/survivor.js';
import { type Range, survivorErasures } from '../../../trials/task.js';
import { OUTCOME_ERASED, OUTCOME_SIZE, OUTCOME_WORDS } from '../../../trials/trial-format.js';
import { revealsOf, tallyOfReveals } from '../../reveals.js';
import type { BatchBuffers } from '../device/encode.js';
import type { Limits } from '../device/limits.js';
import { HEADER_WORDS } from '../layout.js';
import { erasingInOrder } from './chains.js';
import { StuckGroup, planGroups } from './group.js';
import { deviceGraphOf, UNSOLVED } from './layout.js';
import { Submits } from './submits.js';

const goalOf = ({ code }: SurvivorTask) => ({ countsBits: true, erasures: survivorErasures(code) });

export const mostSurvivors = (task: SurvivorTask, limits: Limits): number =>
  planGroups(deviceGraphOf(task.code), limits, goalOf(task))?.mostTrials ?? 1;

export async function findSurvivors(
  buffers: BatchBuffers,
  task: SurvivorTask,
  trials: Range,
  onCpu: (trial: number) => RevealedTally,
): Promise<SurvivorTally> {
  const { start, count } = trials;
  const goal = goalOf(task);
  const submits = new Submits(buffers, task, trials, { counterWords: HEADER_WORDS + count, flagWords: 0, params: {} });
  const plan = planGroups(submits.graph, submits.memory.limits, goal);
  const dispatches = plan && (await erasingInOrder(submits, { ...plan.layout, count, erasures: goal.erasures }));
  const solved = dispatches && (await new StuckGroup(submits, plan.layout, count, goal).solveAll({ dispatches }));

  const outcomes = new Uint32Array(OUTCOME_WORDS * count);
  for (let t = 0; t < count; t++) {
    const isSolved = solved !== undefined && solved.outcomes[t] !== UNSOLVED;
    const [weight, erased] = isSolved
      ? [solved.unknown[t], goal.erasures - solved.outcomes[t]]
      : onCpu(start + t).cells[0];
    outcomes[OUTCOME_WORDS * t + OUTCOME_SIZE] = weight;
    outcomes[OUTCOME_WORDS * t + OUTCOME_ERASED] = erased;
  }
  return tallyOfReveals(revealsOf(task), outcomes, start) as SurvivorTally;
}
