import { spawn } from 'node:child_process';
import type { Command } from 'commander';
import { requireInteger } from '../../errors.js';
import * as flags from '../flags.js';
import { interruption } from '../interrupt.js';
import { note, print } from '../terminal.js';
import { number } from '../values.js';

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('serve the browser demo on this machine')
    .option('--port <number>', 'the port (default: any free one)', number)
    .option('--no-open', 'do not open a browser')
    .addHelpText('after', flags.examples('demo', 'demo --port 8080 --no-open'))
    .action(run);
}

async function run({ port = 0, open }: { port?: number; open: boolean }): Promise<void> {
  const { DEMO_FOLDER, serveFolder } = await import('../../node/server.js');
  const signal = interruption();
  const site = await serveFolder(DEMO_FOLDER, requireInteger('the port', port, 0, 65_535));
  print(`${site.url}\n`);
  note('Serving the demo until Ctrl-C.');
  if (open) {
    const opener = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
    spawn(opener, [site.url], { stdio: 'ignore', detached: true })
      .on('error', () => note('Open that address in a browser.'))
      .unref();
  }
  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
  site.close();
}
