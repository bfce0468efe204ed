import type { Pilot, PilotJob } from '../analysis/pilot.js';
import type { Code } from '../codes/code.js';
import type { DesignThreads } from '../design/jobs.js';
import type { SearchThreads } from '../spectrum/search/jobs.js';

/** Threads for the work that always runs on this machine's CPU: searches, designs, and the pilots of splitting tasks. */
export interface Searchers extends SearchThreads, DesignThreads {
  pilot(code: Code, job: PilotJob, signal?: AbortSignal): Promise<Pilot>;
}
