import { expect, test } from 'vitest';
import { butterflyAt } from '../../demo/watch/butterfly.js';
import { decode, encode, namedCode } from '../../src/index.js';
import { seeded } from '../support/codes.js';
import { inState, open, page, sidewaysOverflow } from '../support/page.js';

const column = (number) => page.locator(`#butterfly [data-cell^="${number} "]`).allTextContents();

test('the butterfly shows why u3 is erased and how u4 mends it, by keyboard, on a phone and in the dark', async () => {
  await open('watch=', { viewport: { width: 340, height: 700 }, colorScheme: 'dark' });
  expect(await page.inputValue('#watch-code')).toBe('rm:8,4');
  const { y, height } = await page.locator('#butterfly').boundingBox();
  expect(y + height).toBeLessThan(700);
  expect(await page.textContent('#now')).toMatch(/u3 is erased: inactivation.*positions 0, 1, 2 and 7/);
  expect(await column(0)).toEqual([...'???0010?']);
  expect(await column(3)).toEqual(['?→0', '?→0', '?→0', '?→x3', '', '', '', '']);
  expect(await page.locator('#butterfly .path.lost').count()).toBe(10);

  for (const key of ['ArrowLeft', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  expect((await column(3))[4]).toBe('x3+1');
  await page.press('#finish', 'Enter');
  expect(await column(0)).toEqual(['?→1', '?→0', '?→1', '0', '0', '1', '0', '?→1']);
  expect(await page.textContent('#verdict')).toMatch(/Recovered, with 1 inactivation.*found: 1011/);

  await page.getByRole('button', { name: 'Erase position 3', exact: true }).press('Enter');
  expect(await page.textContent('#verdict')).toMatch(/Ambiguous: 2 codewords/);
  expect(await sidewaysOverflow()).toBe(0);
});

test('the log reads in order, and gives the constraint of a dynamic frozen bit', async () => {
  await open('watch=ebch:16,7/1011001/0010011111011000');
  await page.click('#finish');
  const log = await page.locator('#log td:last-child').allTextContents();
  expect(log.map((line) => line.split(' ')[0])).toEqual(Array.from({ length: 16 }, (_, i) => `u${i}`));
  expect(log[10]).toContain('u10 = u3 + u5');
});

test('the trials, errors and playing of one view stay in it', async () => {
  await open('code=rm:128,64&code=nothing:1,2&trials=1e12');
  await page.locator('#message', { hasText: 'unknown code family' }).waitFor();
  await page.locator('#cpu-rate', { hasText: 'trials' }).waitFor();
  await page.click('#show-watch');
  expect(await page.isVisible('#message')).toBe(false);
  await page.locator('#state', { hasText: 'Waiting' }).waitFor({ state: 'attached' });

  await page.click('#play');
  await page.click('#show-compare');
  await inState('Running');
  expect(await page.textContent('#play')).toBe('Play');
});

test('each last cell says what the trace says, and an erased bit rests on erasures alone', () => {
  const random = seeded(5);
  for (const name of ['rm:16,5', 'pac:16,8', 'ebch:32,16']) {
    const code = namedCode(name);
    const message = Array.from({ length: code.k }, () => Number(random() < 0.5)).join('');
    const word = encode(code, message).replace(/./g, (bit) => (random() < 0.5 ? '?' : bit));
    for (const { index, message: read } of decode(code, word).trace.slice(0, -1)) {
      const { cells, sources } = butterflyAt(code, word, index + 1);
      expect(cells.at(index - code.length).text.split('→')[0]).toBe(read.replaceAll(' ', ''));
      expect(sources.map((row) => word[row] === '?')).toEqual(sources.map(() => read === '?'));
    }
  }
});
