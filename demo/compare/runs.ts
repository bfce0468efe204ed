// The run behind each figure. The worker makes it, and the page shows the command that makes the same.
import type { ChartKind } from '../charts.js';
import type { Plan } from './settings.js';

export interface Run {
  command: 'curve' | 'simulate';
  eps: number[];
  decoders: string[];
  profile: boolean;
  trials: number;
}

/** Means settle long before error rates do. */
const MOST_TRIALS_FOR_MEANS = 2 ** 15;

export function runFor(kind: ChartKind, { method, eps, oneEps, decoders, trials }: Plan): Run {
  const direct = { command: 'simulate', profile: false, trials } as const;
  const forMeans = { ...direct, trials: Math.min(trials, MOST_TRIALS_FOR_MEANS) };
  const runs: Record<ChartKind, Run> = {
    bler: { ...direct, command: method, eps, decoders },
    lists: { ...direct, eps: [oneEps], decoders: ['map', 'scl:all'] },
    inactivations: { ...forMeans, eps, decoders: ['sc'] },
    profile: { ...forMeans, eps: [oneEps], decoders: ['map'], profile: true },
  };
  return runs[kind];
}

/** Quoted for a POSIX shell, and never taken for a flag. */
function shellWord(text: string): string {
  const word = text.startsWith('-') ? `./${text}` : text;
  return /^[\w.,:=+/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that draws the plan's first figure. */
export function commandLine(names: readonly string[], plan: Plan): string {
  const { chart, seed } = plan;
  const { command, eps, decoders, profile, trials } = runFor(chart, plan);
  const words = ['becsim', command, ...names.map(shellWord), `--eps ${eps.length > 1 ? plan.range : eps[0]}`];
  if (decoders.join() !== 'map') words.push(`--decoder ${decoders.join()}`);
  if (profile) words.push('--profile');
  words.push(`--trials ${trials}`, `--seed ${seed}`);
  if (chart !== 'bler') words.push(`--kind ${chart}`);
  if (chart === 'bler' && !plan.bounds) words.push('--no-bounds');
  words.push(`--plot ${chart}.svg`);
  return words.join(' ');
}
