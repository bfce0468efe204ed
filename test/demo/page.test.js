import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { readRows } from '../../src/tables/read.js';
import { launchBrowser } from '../support/browser.js';
import { becsim, json, launch, until } from '../support/cli.js';
import { FILES } from '../support/files.js';

const browsers = {};
let url;
let page;
let complaints;

beforeAll(async () => {
  const server = launch('demo --no-open');
  url = (await until(() => /^http:\/\/127\.0\.0\.1:\d+\/$/m.exec(server.stdout)))[0];
  [browsers.plain, browsers.webgpu] = await Promise.all([false, true].map(launchBrowser));
});
afterAll(() => Promise.all(Object.values(browsers).map((browser) => browser.close())));
afterEach(async () => {
  await page?.close();
  expect(complaints ?? []).toEqual([]);
});

async function open(fragment, { browser = 'plain', base = url, before, ...options } = {}) {
  page = await browsers[browser].newPage(options);
  page.setDefaultTimeout(90_000);
  complaints = [];
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'request',
    (request) =>
      request
        .url()
        .replace(/^blob:/, '')
        .startsWith(new URL(base).origin) || complaints.push(request.url()),
  );
  if (before) await page.addInitScript(before);
  await page.goto(`${base}#${fragment}`);
}

const done = () => page.locator('#state', { hasText: 'Done' }).waitFor();
const codes = () => page.locator('#codes input').evaluateAll((inputs) => inputs.map((input) => input.value));

async function saved(name) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** Runs the command that the page shows, and compares its rows with the page's. */
async function expectCommandLineRows() {
  await done();
  const rows = await json((await page.textContent('#command')).replace('becsim ', ''));
  const inOrder = (list) => list.toSorted((a, b) => a.code.localeCompare(b.code) || a.eps - b.eps);
  const shown = inOrder(readRows(await saved('Download CSV: Block error rate'), 'page.csv'));
  // Node and the browser may round a logarithm differently.
  const close = (row) => ({
    ...row,
    ...Object.fromEntries(['bler', 'low', 'high'].map((key) => [key, expect.closeTo(row[key], 11)])),
  });
  expect(inOrder(rows)).toMatchObject(shown.map(close));
}

const SMALL = 'code=rm:128,64&code=pac:64,32&eps=0.3:0.1:0.5&trials=5000&seed=4';

test('it opens on the (128,64) comparison, says that there is no WebGPU, and pauses', async () => {
  await open('trials=1e9');
  await page.locator('#chart-bler svg', { hasText: '(128,64) random' }).first().waitFor();
  await page.locator('#chart-profile svg').first().waitFor();
  expect(await page.textContent('#status')).toMatch(/trials a second[^]*no WebGPU/);
  await page.click('#pause');
  await page.waitForTimeout(1000);
  const paused = await saved('Download CSV: Block error rate');
  await page.waitForTimeout(500);
  expect(await saved('Download CSV: Block error rate')).toBe(paused);
  await page.click('#pause');
  await until(async () => (await saved('Download CSV: Block error rate')) !== paused);
});

test.each([
  ['plain', 'auto', /no WebGPU/],
  ['webgpu', 'auto', /only a software adapter/],
  ['webgpu', 'webgpu', /^WebGPU on .*swiftshader, a software device\.$/],
])("in a %s browser with the back end %s, the counts are the command line's", async (browser, backend, device) => {
  await open(`${SMALL}&backend=${backend}`, { browser });
  await expectCommandLineRows();
  await page.check('#scl');
  expect(await page.textContent('#command')).toMatch(/curve .* --decoder map,scl:8/);
  await expectCommandLineRows();
  expect(await page.textContent('#device')).toMatch(device);
});

test('it survives a lost device', async () => {
  function loseFirstDevice() {
    const request = GPUAdapter.prototype.requestDevice;
    window.devices = 0;
    GPUAdapter.prototype.requestDevice = async function (...args) {
      const device = await request.apply(this, args);
      const submit = device.queue.submit.bind(device.queue);
      let left = window.devices++ === 0 ? 60 : Infinity;
      device.queue.submit = (commands) => (left-- === 0 ? device.destroy() : submit(commands));
      return device;
    };
  }
  await open(`${SMALL}&backend=webgpu&method=simulate`, { browser: 'webgpu', before: loseFirstDevice });
  await expectCommandLineRows();
  expect(await page.evaluate(() => window.devices)).toBe(2);
  expect(await page.textContent('#device')).toMatch(/^WebGPU on/);
});

test('codes, sizes and presets change, and the URL brings them back', async () => {
  await open(SMALL);
  await page.getByRole('button', { name: 'Remove pac:64,32' }).click();
  await page.selectOption('#family', 'polar');
  await page.click('#add');
  await page.selectOption('#n', '64');
  expect(await codes()).toEqual(['rm:64,22', 'polar:64,32']);
  await page.reload();
  expect(await codes()).toEqual(['rm:64,22', 'polar:64,32']);
  await page.getByRole('button', { name: 'Fig. 4' }).click();
  await done();
  expect(await page.locator('#charts > :first-child').getAttribute('id')).toBe('chart-profile');
  expect(await saved('Download SVG: Unresolved')).toMatch(/^<svg[^]*\(128,64\) polar[^]*ε = 0.4/);
});

test('the pointer and the keyboard show a value with its interval and counts', async () => {
  await open(`${SMALL}&method=simulate`);
  await done();
  const tip = page.locator('#chart-bler .tip');
  await page.locator('#chart-bler .plot').press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  const [{ errors }] = await json('simulate rm:128,64 --eps 0.4 --trials 5000 --seed 4');
  expect(await tip.textContent()).toMatch(
    new RegExp(`ε = 0.4\nBLER .*\n95 % interval .*\n${errors} errors in 5,000 trials`),
  );
  const { x, y } = await page.locator('#chart-bler .ring').boundingBox();
  await page.keyboard.press('Escape');
  await page.mouse.move(x + 7, y + 7);
  expect(await tip.isVisible()).toBe(true);
});

test('a bad file or link gets a message, and markup stays text', async () => {
  await open('eps=<img src=x>');
  expect(await page.textContent('#message')).toMatch(/cannot be followed.*<img src=x>/);
  await page.goto(`${url}#${SMALL}&code=nothing:1,2`);
  await page.locator('#message', { hasText: 'unknown code family' }).waitFor();
  await page.getByRole('button', { name: 'Remove nothing' }).click();
  const drop = (name, text) => page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  await drop("<img src=x>'s.alist", FILES['h.alist']);
  await page.locator('#chart-bler text', { hasText: "<img src=x>'s.alist" }).waitFor();
  expect(await page.textContent('#command')).toContain(`'<img src=x>'\\''s.alist'`);
  await drop('<b>.txt', '1 0 1\n0 1\n1 1 1');
  await page.locator('#message', { hasText: '<b>.txt, line 2: expected 3' }).waitFor();
  expect(await page.locator('img, b').count()).toBe(0);
});

test('a decode can be watched by keyboard, at phone width and in the dark', async () => {
  await open(SMALL, { viewport: { width: 340, height: 700 }, colorScheme: 'dark' });
  await done();
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(await overflow()).toBe(0);
  expect(await page.locator('#chart-bler svg > rect').first().getAttribute('fill')).toBe('#1b1e24');
  await page.press('#show-watch', 'Enter');
  for (let i = 0; i < 4; i++) await page.press('#forward', 'Space');
  expect(await page.textContent('#now')).toMatch(/u3 is erased: inactivation/);
  await page.press('#play', 'Enter');
  await page.locator('#now', { hasText: 'u5 is erased' }).waitFor();
  await page.press('#finish', 'Enter');
  expect(await page.textContent('#verdict')).toMatch(/Recovered, with 3 inactivations.*found: 1011001/);
  for (const j of [0, 1]) await page.getByRole('button', { name: `Erase position ${j}`, exact: true }).press('Enter');
  await page.press('#finish', 'Enter');
  expect(await page.textContent('#verdict')).toMatch(/Ambiguous: \d+ codewords/);
  expect(await overflow()).toBe(0);
});

test('the build works under a sub-path of another host', async () => {
  const host = createServer((request, response) => {
    if (!request.url.startsWith('/a/b/')) return void response.writeHead(404).end();
    get(url + request.url.slice(5), (file) => file.pipe(response.writeHead(file.statusCode, file.headers)));
  }).listen(0, '127.0.0.1');
  await once(host, 'listening');
  await open(SMALL, { base: `http://127.0.0.1:${host.address().port}/a/b/` });
  await expectCommandLineRows();
  host.close().closeAllConnections();
});

test('becsim demo serves nothing outside the page, and says when its port is taken', async () => {
  const { hostname, port } = new URL(url);
  for (const path of ['/../index.js', '/%2e%2e/index.js', '/assets/../../../package.json', '/assets']) {
    const [response] = await once(get({ hostname, port, path }), 'response');
    expect(response.resume().statusCode).toBe(404);
  }
  expect(await becsim(`demo --no-open --port ${port}`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/already in use.*--port/),
  });
});
