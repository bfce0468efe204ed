// The demo in a real browser. A test fails on any error in the page, and on any request to another host.
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from './browser.js';
import { launch, until } from './cli.js';

const browsers = new Map();
let complaints = [];

/** The address of `becsim demo`, and the page that was opened last. */
export let url;
export let page;

beforeAll(async () => {
  const server = launch('demo --no-open');
  [url] = await until(() => /^http:\/\/127\.0\.0\.1:\d+\/$/m.exec(server.stdout));
});
afterAll(() => Promise.all([...browsers.values()].map((browser) => browser.close())));
afterEach(async () => {
  await page?.close();
  expect(complaints).toEqual([]);
});

/** `inWorker` is a function that runs in the page's worker before anything else. */
export async function open(fragment, { hasWebgpu = false, base = url, inWorker, ...options } = {}) {
  if (!browsers.has(hasWebgpu)) browsers.set(hasWebgpu, await launchBrowser(hasWebgpu));
  page = await browsers.get(hasWebgpu).newPage(options);
  page.setDefaultTimeout(90_000);
  complaints = [];
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => {
    const address = request.url().replace(/^blob:/, '');
    if (!address.startsWith(new URL(base).origin)) complaints.push(address);
  });
  if (inWorker) {
    await page.route('**/assets/main-*.js', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `(${inWorker})();${await response.text()}` });
    });
  }
  await page.goto(`${base}#${fragment}`);
}

export const inState = (state) => page.locator('#state', { hasText: state }).waitFor();
export const done = () => inState('Done');

/** The text of the file that this button downloads. */
export async function saved(name) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return readFileSync(await download.path(), 'utf8');
}

export const sidewaysOverflow = () => page.evaluate('document.documentElement.scrollWidth - innerWidth');
