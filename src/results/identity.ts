// Hashes of content. A code's name is no part of its hash, so the same code under another name shares its results.
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import type { Code } from '../codes/code.js';
import { polarJson } from '../formats/json.js';
import { STREAM_VERSION } from '../random/stream.js';
import type { Task } from '../trials/task.js';

const hashOf = (content: unknown): string => bytesToHex(sha256(JSON.stringify(content))).slice(0, 32);

const known = new WeakMap<Code, string>();

export function codeHash(code: Code): string {
  let hash = known.get(code);
  if (!hash) {
    const { length, sent, punctured, frozen } = polarJson(code);
    hash = hashOf([length, sent, punctured, frozen]);
    known.set(code, hash);
  }
  return hash;
}

export function taskHash(task: Task): string {
  const content: unknown[] = [STREAM_VERSION, codeHash(task.code), task.kind, task.seed];
  if (task.kind === 'direct') content.push(task.eps, task.depth);
  if (task.kind === 'importance') content.push(task.eps, task.limit, task.splits, task.total);
  if (task.kind === 'splitting')
    content.push(
      task.limit,
      task.size,
      task.strata.map(({ ones, levels }) => [ones, levels]),
    );
  return hashOf(content);
}
