// Short work around the trials of a list, which is not stored: their plan, the levels of splitting, and its check.
import type { Asking, Outline } from '../trials/patterns.js';
import type { Stratum } from '../trials/splitting.js';
import { type Plan, type PlanJob, planned } from './importance-plan.js';
import { pilot, type PilotJob } from './pilot.js';
import { type Check, checked, type CheckJob } from './splitting-check.js';

export type Question = ({ kind: 'plan' } & PlanJob) | ({ kind: 'levels' } & PilotJob) | ({ kind: 'check' } & CheckJob);
export type AnswerTo<Q extends Question> = { plan: Plan; levels: Stratum[]; check: Check }[Q['kind']];

const METHODS = { plan: planned, levels: pilot, check: checked };

/** A kernel must decode its patterns, for a list with the question's limit. */
export function answering<Q extends Question>(outline: Outline, question: Q): Asking<AnswerTo<Q>> {
  return METHODS[question.kind](outline, question as never) as Asking<AnswerTo<Q>>;
}
