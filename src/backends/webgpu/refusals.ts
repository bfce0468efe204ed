// The tasks that the webgpu back end does not do. `auto` asks too, before it has loaded that back end.
import { hasTargets } from '../../codes/problem.js';
import { kindOf, type Task } from '../../trials/kinds/index.js';
import { graphRefusal } from './sparse/layout.js';

/** For a list, the host makes each pattern from the verdict on those before. A GPU would add less than feeding it takes. */
const WITHOUT_KERNEL: Partial<Record<Task['kind'], string>> = {
  importance: 'the rare failures of SC and lists',
  splitting: 'the rare failures of SC and lists',
  pivotal: 'minimal failing sets',
};

export function refusalOf(task: Task): string | undefined {
  const lacking = WITHOUT_KERNEL[task.kind];
  if (lacking) return `webgpu has no kernel for ${lacking}`;
  const isOnGraph = kindOf(task).needsChecks(task) || hasTargets(task.code);
  return isOnGraph ? graphRefusal(task.code) : undefined;
}
