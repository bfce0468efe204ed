// Which adapter a name means, and what is said of a GPU that cannot be used.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { adapterNamed } from '../../src/node/adapters.js';
import { adaptersOn, listAdapters } from '../../src/node/dawn.js';
import { gpuFiles, whyNoHardware } from '../../src/node/gpu-signs.js';
import { becsim, scratchFolder } from '../support/cli.js';

const folder = scratchFolder();
const cards = (...names) =>
  adaptersOn(
    { api: 'vulkan' },
    names.map((name) => ({ name, isFallback: false })),
  );
const [PLAIN, TI] = ['NVIDIA GeForce RTX 3060', 'NVIDIA GeForce RTX 3060 Ti'];

test('a full name is matched exactly, and a part of one as before', () => {
  const found = cards(PLAIN, TI);
  const names = [PLAIN, TI, `${TI} vulkan`, 'rtx 3060', '3060 ti', 'geforce'];
  expect(names.map((name) => adapterNamed(found, name).name)).toEqual([PLAIN, TI, TI, PLAIN, TI, PLAIN]);
});

test.each([PLAIN, 'RTX 3060'])('%s is refused where Dawn would open another card for it', (name) => {
  expect(() => adapterNamed(cards(TI, PLAIN), name)).toThrow(/would open "NVIDIA GeForce RTX 3060 Ti".*DRI_PRIME/);
});

test('two real drivers of one name are both listed, with a note on how to reach the second', async () => {
  const { env } = (await listAdapters()).find(({ name }) => name.includes('SwiftShader'));
  const first = env.VK_DRIVER_FILES;
  for (const name of ['vk_swiftshader_icd.json', 'libvk_swiftshader.so'])
    cpSync(join(first, '..', name), join(folder, name));
  const both = `${first}:${join(folder, 'vk_swiftshader_icd.json')}`;
  const { stdout, stderr } = await becsim('devices', {
    env: { ...process.env, VK_ICD_FILENAMES: both, VK_DRIVER_FILES: both },
  });
  expect(stdout.match(/SwiftShader.*/g)).toEqual([expect.stringMatching(/vulkan$/), expect.stringMatching(/hidden/)]);
  expect(stderr).toMatch(/DRI_PRIME/);
});

test("a render node shows a GPU, and a server's management chip does not", () => {
  mkdirSync(join(folder, 'dri'));
  writeFileSync(join(folder, 'dri/card0'), '');
  expect(gpuFiles(folder)).toEqual([]);
  writeFileSync(join(folder, 'dri/renderD128'), '');
  expect(gpuFiles(folder)).toEqual([join(folder, 'dri/renderD128')]);
});

test.each([
  ['/dev/dri/renderD128', false, /may not open \/dev\/dri\/renderD128.*group/],
  ['/dev/dri/renderD128', true, /no Vulkan driver.*mesa-vulkan-drivers/],
  ['/dev/nvidiactl', true, /no Vulkan driver.*NVIDIA/],
  ['/dev/dxg', true, /WSL/],
])('with %s, openable: %s, the note says why and what to do', (file, isOpenable, expected) => {
  expect(whyNoHardware([file], () => isOpenable)).toMatch(expected);
});
