// Curves of lists on hundreds of codes, against a proven floor and against importance.c, which shares no code with them.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Code, curve, type CurveRow, design, exportCode, namedCode, openBackend } from '../src/node/index.js';
import { FOLDER, held, table } from './measure.js';
import { epsOf, floorOf, screenedCodes } from './screen-codes.js';

const CODES = 300;
const OPTIONS = { precision: 0.1, seconds: 3 };

/** The sketch takes lists of up to 8. It counts as an answer where its error, and what it leaves out, are this small. */
const SKETCH = { longestList: 8, seconds: 0.1, mostError: 0.015, leastSet: 1e-6 };

const SKETCH_PROGRAM = join(FOLDER, 'importance');
const CODE_FILE = join(FOLDER, 'screened.json');

/** What the list adds to the MAP curve, by the sketch, if that can tell. */
function sketchedExcess(list: number, { eps, bler }: CurveRow): number | undefined {
  const args = [CODE_FILE, Math.log2(list), eps, SKETCH.leastSet * bler, SKETCH.seconds].map(String);
  const { status, stdout } = spawnSync(SKETCH_PROGRAM, args, { encoding: 'utf8', timeout: 2000 });
  if (status !== 0) return undefined;
  const { excess, standardError, leftOut } = JSON.parse(stdout) as Record<string, number>;
  return standardError + leftOut <= SKETCH.mostError * bler ? excess : undefined;
}

export async function screen(): Promise<void> {
  const source = fileURLToPath(new URL('importance.c', import.meta.url));
  execFileSync('cc', ['-O3', source, '-o', SKETCH_PROGRAM, '-lm']);
  const backend = await openBackend({ backend: 'cpu' });
  const seen = { points: 0, resolved: 0, withFloor: 0, belowFloor: 0 };
  const compared = { all: [] as boolean[], ruledByList: [] as boolean[] };
  for (const { code: given, lists, shares, seed } of screenedCodes(CODES)) {
    const designed = async ({ n, k, list }: Exclude<typeof given, string>): Promise<Code> =>
      (await design(n, k, { list, eps: 0.7 * (1 - k / n), trials: 2e6, seed, backend })).code;
    const code = typeof given === 'string' ? namedCode(given) : await designed(given);
    writeFileSync(CODE_FILE, exportCode(code, 'json'));
    const decoders = ['map', ...lists.map((list) => `scl:${list}`)];
    const rows = await curve(code, { ...OPTIONS, eps: epsOf(code, shares), decoders, seed, backend });
    for (const row of rows.filter(({ decoder }) => decoder !== 'map')) {
      const list = Number(row.decoder.slice('scl:'.length));
      const floor = floorOf(code, list, row.eps);
      seen.points++;
      seen.resolved += Number(row.resolved);
      seen.withFloor += Number(floor > 0);
      seen.belowFloor += Number(row.high < floor * (1 - 1e-9));

      const excess = row.resolved && list <= SKETCH.longestList ? sketchedExcess(list, row) : undefined;
      const map = rows.find(({ decoder, eps }) => decoder === 'map' && eps === row.eps)?.bler;
      if (excess === undefined || map === undefined) continue;
      // The sketch prints five digits.
      const isHeld = row.low <= (map + excess) * (1 + 1e-4) && (map + excess) * (1 - 1e-4) <= row.high;
      compared.all.push(isHeld);
      if (excess > map) compared.ruledByList.push(isHeld);
      if (!isHeld)
        console.error(`${code.name} ${row.decoder} at ${row.eps}: ${row.low} to ${row.high}, not ${map + excess}`);
    }
  }
  await backend.close();

  const print = table(`Lists of 2 to 32 on ${CODES} codes`, 'points', 'how many');
  print('in all; resolved; with a floor above 0', `${seen.points}; ${seen.resolved}; ${seen.withFloor}`);
  print('whose interval lies below the floor', held(String(seen.belowFloor), seen.belowFloor === 0));
  const share = (list: boolean[]) =>
    held(`${list.filter(Boolean).length} of ${list.length}`, list.filter(Boolean).length >= 0.93 * list.length);
  print("whose interval holds the sketch's value", share(compared.all));
  print('the same, where the list fails at least twice as often as MAP', share(compared.ruledByList));
}
