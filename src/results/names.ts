// A name is no part of a code's hash, so a file can hold several codes of one name. Rows must tell them apart.
import { channelText, identityOf } from '../channels/index.js';
import type { Code } from '../codes/code.js';
import { sameCode, sameMatrix } from '../codes/same.js';
import { symbolCount } from '../codes/use.js';
import { type Notify, printable } from '../errors.js';
import { groupBy } from '../group.js';
import type { Task } from '../trials/kinds/index.js';

/** A code that was stored without its checks is the same as any matrix of it. */
const isSame = (a: Code, b: Code): boolean =>
  (!a.checks || !b.checks || sameMatrix(a.checks, b.checks)) && sameCode(a, b);

/** Gives each of these codes its name, with a number after it where another code or matrix has that name too. */
export function distinctNames(codes: readonly Code[], onNote?: Notify): Map<Code, string> {
  const names = new Map<Code, string>();
  for (const namesakes of groupBy([...new Set(codes)], ({ name }) => name)) {
    const kinds: Code[] = [];
    for (const code of namesakes) if (!kinds.some((known) => isSame(known, code))) kinds.push(code);
    const numberOf = (code: Code) => 1 + kinds.findIndex((known) => isSame(known, code));
    for (const code of namesakes) names.set(code, kinds.length > 1 ? `${code.name} #${numberOf(code)}` : code.name);
    if (kinds.length > 1)
      onNote?.(
        `${kinds.length} codes or matrices are called ${printable(kinds[0].name)}, and are numbered in the order of their runs`,
      );
  }
  return names;
}

/** A file of weights or a trace can change between runs. Those of one name get a number each, for each size of block. */
export function distinctChannels(tasks: readonly Task[]): Map<Task, { channel: string }> {
  const named = tasks.flatMap((task) => {
    if (!task.channel) return [];
    return { task, name: channelText(task.channel), content: String(identityOf({ ...task, eps: 0 })) };
  });
  const names = new Map<Task, { channel: string }>();
  for (const namesakes of groupBy(named, ({ task, name }) => `${symbolCount(task.code)} ${name}`)) {
    const kinds = groupBy(namesakes, ({ content }) => content);
    for (const [i, kind] of kinds.length > 1 ? kinds.entries() : [])
      for (const { task, name } of kind) names.set(task, { channel: `${name} #${i + 1}` });
  }
  return names;
}
