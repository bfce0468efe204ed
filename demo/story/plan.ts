// What the story runs.
import { defaultSettings, type Plan, planOf } from '../compare/settings.js';

/** Each code under the word by which the page's text calls it. Its place is its colour. */
export const STORY_CODES = { polar: 'polar:128,64', rm: 'rm:128,64', drm: 'drm:128,64', ebch: 'ebch:128,64' };
export type StoryCode = keyof typeof STORY_CODES;

export const FIRST_EPS = 0.4;

/** Two cores resolve every curve within the first, in a few seconds. A GPU gets enough to show its speed. */
const TRIALS = { cpu: 2 ** 20, gpu: 2 ** 25 };

export function storyPlan(eps: number, hasGpu: boolean): Plan {
  const trials = String(hasGpu ? TRIALS.gpu : TRIALS.cpu);
  return planOf({ ...defaultSettings(), eps: '0.1:0.01:0.5', profile: String(eps), trials });
}
