// How long `report` takes on a day's results file. The file has a day's number of lines, each a copy of one real range.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { namedCode } from '../src/index.js';
import { nodePlatform } from '../src/node/platform.js';
import { flushInterval } from '../src/node/results-file.js';
import { chooseBackend } from '../src/platform/choose.js';
import { HEADER, LineWriter } from '../src/results/write.js';
import type { Task } from '../src/trials/kinds/index.js';
import { becsim, FOLDER, held, table } from './measure.js';

export async function report(): Promise<void> {
  const print = table("A day's results file", 'run', 'lines', 'MiB', 'seconds to report');
  const backend = await chooseBackend(nodePlatform(), { backend: 'cpu' });
  const code = namedCode('drm:512,256');
  const tasks: Task[] = [
    { kind: 'direct', code, seed: 1, eps: 0.4, depth: 'decode' },
    { kind: 'survivor', code, seed: 1 },
  ];
  for (const task of tasks) {
    const count = 1e6;
    const tally = await backend.run(task, { start: 0, count });
    const writer = new LineWriter([]);
    const lines = [
      HEADER,
      writer.declare(
        task,
        task.kind === 'direct' ? { decoders: ['map'], ties: 'fail' } : { eps: [0.4], precision: 0.05 },
      ),
    ];
    for (let elapsed = 0, start = 0; elapsed < 86_400; start += count) {
      const own = tally.kind === 'survivor' ? { ...tally, witness: start } : tally;
      const line = writer.range(task, { start, count, tally: own, seconds: 3, backend: 'cpu', device: backend.device });
      lines.push(line);
      elapsed += flushInterval(elapsed, line.length);
    }
    const path = join(FOLDER, 'day.jsonl');
    writeFileSync(path, lines.join(''));
    const { seconds } = await becsim('report day.jsonl');
    const size = (statSync(path).size / 2 ** 20).toFixed(0);
    print(
      `\`${task.kind === 'direct' ? 'simulate' : 'curve'} ${code.name}\``,
      String(lines.length),
      size,
      held(seconds.toFixed(2), seconds < 2),
    );
  }
  await backend.close();
}
