import { byCode } from '../codes/by-code.js';
import { Ladder } from './ladder.js';
import { SetLadder } from './sets/ladder.js';

/** What has been searched or planned for curves. It is never stored, and lasts for as long as a back end or a report holds this. */
export class Searches {
  readonly inTree = byCode((code, seed: number) => new Ladder(code, seed));
  readonly ofCodewords = byCode((code, seed: number) => new SetLadder(code, 'codewords', seed));
  readonly ofStoppingSets = byCode((code, seed: number) => new SetLadder(code, 'stopping sets', seed));
  /** The answers to questions about lists, by the question's JSON. */
  readonly answers = byCode(() => new Map<string, unknown>());
}
