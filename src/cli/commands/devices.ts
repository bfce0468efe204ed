import type { Command } from 'commander';
import { messageOf } from '../../errors.js';
import { listAdapters, NO_ADAPTER } from '../../node/adapters.js';
import { nodePlatform } from '../../node/platform.js';
import * as flags from '../flags.js';
import { note, printObject } from '../terminal.js';

export function addDevices(program: Command): void {
  program
    .command('devices')
    .description('list the back ends and WebGPU adapters of this machine')
    .addOption(flags.objectFormat())
    .addHelpText('after', flags.examples('devices', 'simulate rm:128,64 --eps 0.4 --adapter swiftshader'))
    .action(run);
}

async function run({ format }: { format: string }): Promise<void> {
  const { processor, cores } = nodePlatform();
  let advice = NO_ADAPTER;
  const found = await listAdapters().catch((error: unknown) => {
    advice = messageOf(error);
    return [];
  });
  const auto = found[0] && !found[0].isSoftware ? 'webgpu' : 'cpu';
  const lines = [
    `cpu     ${processor}, ${cores} threads, WebAssembly SIMD`,
    ...found.map(({ description, api }) => `webgpu  ${description}, through ${api}`),
    auto === 'cpu' ? 'auto    cpu' : 'auto    cpu, which webgpu joins in a long run',
  ];
  const adapters = found.map(({ name, api, isSoftware }) => ({ name, api, software: isSoftware }));
  const records = [
    { backend: 'cpu', name: processor },
    ...adapters.map((adapter) => ({ backend: 'webgpu', ...adapter })),
  ];
  printObject(format, { auto, cpu: { name: processor, threads: cores }, adapters }, `${lines.join('\n')}\n`, records);
  if (found.length === 0) note(advice);
}
