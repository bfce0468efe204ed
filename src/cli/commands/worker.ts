import type { Command } from 'commander';
import { nodePlatform } from '../../node/platform.js';
import { importCluster } from '../../node/sweeps.js';
import { chooseBackend, withBackend } from '../../platform/choose.js';
import type { RunOptions } from '../../platform/options.js';
import * as flags from '../flags.js';
import { interruption } from '../interrupt.js';
import { note } from '../terminal.js';

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('run trials for simulate or curve with --queue, until stopped')
    .requiredOption('--queue <url>', 'the Redis server, as redis://host:port');
  flags
    .addBackendFlags(command)
    .addHelpText('after', flags.examples('worker --queue redis://head-node:6379'))
    .action(async (given: RunOptions & { queue: string }) => {
      const signal = interruption();
      const { serveQueue } = await importCluster(import('../../cluster/worker.js'));
      const openCpu = () => chooseBackend(nodePlatform(), { backend: 'cpu' });
      await withBackend(nodePlatform(), { ...given, onNote: note }, (backend) =>
        serveQueue(given.queue, backend, openCpu, note, signal),
      );
    });
}
