// Finds WebGPU adapters through Dawn, which does not fall back from one graphics API to another by itself.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

import { ADAPTER_OPTIONS, describeAdapter, type DeviceSource, sourceFrom } from '../backends/webgpu/device/source.js';
import { alternatives, InputError, messageOf, quote } from '../errors.js';
import type { Backend } from '../trials/backend.js';

export const NO_ADAPTER =
  'no WebGPU adapter was found. Without a GPU, use the cpu back end, or install llvmpipe: on Debian or Ubuntu, ' +
  'apt install libegl1 libegl-dev libgles2 libegl-mesa0 libgl1-mesa-dri';

/** Part of the name of the adapter that `auto` is to use in place of the first GPU. It may be a software one. */
const adapterForAuto = (): string | undefined => process.env.BECSIM_AUTO_ADAPTER || undefined;

/** A graphics API, and the environment in which it finds its drivers. */
interface Route {
  api: string;
  env?: Record<string, string>;
}

export interface Adapter extends Route, Omit<DeviceSource, 'request'> {
  name: string;
}

const CHROMIUM_FOLDERS = ['/usr/lib/chromium', '/usr/lib64/chromium-browser', '/opt/google/chrome'];

function routes(): Route[] {
  if (process.platform === 'darwin') return [{ api: 'metal' }];
  if (process.platform === 'win32') return [{ api: 'd3d12' }];
  const swiftShader = CHROMIUM_FOLDERS.map((folder) => `${folder}/vk_swiftshader_icd.json`).find(existsSync);
  // Mesa's layer for choosing among devices has nothing to choose there, and prints errors without a display.
  const only = (driver: string) => ({ VK_ICD_FILENAMES: driver, VK_DRIVER_FILES: driver, NODEVICE_SELECT: '1' });
  return [
    { api: 'vulkan' },
    { api: 'opengles', env: { EGL_PLATFORM: 'surfaceless' } },
    ...(swiftShader ? [{ api: 'vulkan', env: only(swiftShader) }] : []),
  ];
}

/** Linux shows a GPU as a device file, so without one there is no need to ask any driver. */
export const mayHaveGpu = (): boolean =>
  adapterForAuto() !== undefined ||
  process.platform !== 'linux' ||
  ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'].some(existsSync);

// Dawn lists an API's adapters only in the error for a name that it does not know.
const PROBE = `
  const [url, api, options] = process.argv.slice(1);
  const { create } = await import(url);
  const held = [];
  async function request(name) {
    const instance = create(['backend=' + api, 'adapter=' + name]);
    held.push(instance);
    return instance.requestAdapter(JSON.parse(options));
  }
  const listing = await request('?').then(() => '', (error) => error.message);
  const found = [];
  for (const [, name] of listing.matchAll(new RegExp("backend: '" + api + "', name: '(.*)'", 'g'))) {
    const adapter = await request(name).catch(() => null);
    if (adapter) found.push({ name, isFallback: adapter.info.isFallbackAdapter });
  }
  process.stdout.write('\\n' + JSON.stringify(found), () => process.exit());`;

/** Asks in a process of its own, since drivers that do not suit print warnings, and some crash. */
function probe(route: Route, dawn: string): Promise<Adapter[]> {
  const args = ['--input-type=module', '-e', PROBE, dawn, route.api, JSON.stringify(ADAPTER_OPTIONS)];
  const env = { ...process.env, ...route.env, NODE_OPTIONS: '' };
  return new Promise((resolve) => {
    execFile(process.execPath, args, { env, timeout: 30_000 }, (error, stdout) => {
      const found: { name: string; isFallback: boolean }[] = error ? [] : JSON.parse(stdout.split('\n').pop() || '[]');
      resolve(found.map(({ name, isFallback }) => ({ ...route, name, ...describeAdapter(name, isFallback) })));
    });
  });
}

/** Finds Dawn without loading it, which takes as long as a probe. */
function dawnUrl(): string {
  try {
    return pathToFileURL(createRequire(import.meta.url).resolve('webgpu')).href;
  } catch (error) {
    throw dawnFault(error);
  }
}

async function loadDawn() {
  return import('webgpu').catch((error: unknown) => {
    throw dawnFault(error);
  });
}

function dawnFault(cause: unknown): Error {
  const [reason] = messageOf(cause).split('\n');
  return new Error(`the npm package "webgpu" (Dawn) does not load here, so use the cpu back end: ${reason}`, { cause });
}

/** Best first: hardware, then llvmpipe, then the other software devices. */
export async function listAdapters(): Promise<Adapter[]> {
  const url = dawnUrl();
  const probing = Promise.all(routes().map((route) => probe(route, url)));
  await loadDawn();
  const found = (await probing).flat();
  const rank = ({ isSoftware, name }: Adapter) => Number(isSoftware) * (name.includes('llvmpipe') ? 1 : 2);
  const distinct = found.filter((a, i) => found.findIndex((b) => a.name === b.name && a.api === b.api) === i);
  return distinct.sort((a, b) => rank(a) - rank(b));
}

/** Dawn crashes the process if one of these is collected while its devices live. */
const instances = new Map<string, GPU>();

export async function adapterSource({ api, env = {}, name }: Adapter): Promise<DeviceSource> {
  const { create } = await loadDawn();
  // Drivers read the environment during the call, and nothing else should see it changed.
  function requestAdapter(options?: GPURequestAdapterOptions) {
    const before = { ...process.env };
    Object.assign(process.env, env);
    try {
      const gpu = instances.get(api + name) ?? create([`backend=${api}`, `adapter=${name}`]);
      instances.set(api + name, gpu);
      return gpu.requestAdapter(options);
    } finally {
      for (const key of Object.keys(env)) {
        if (key in before) process.env[key] = before[key];
        else delete process.env[key];
      }
    }
  }
  const source = await sourceFrom({ requestAdapter }, name);
  if (!source) throw new Error(`the WebGPU adapter ${name} cannot be opened`);
  return { ...source, blocksToCompile: api === 'opengles' };
}

/** The best adapter whose name holds this text. Throws with advice if there is none. */
export async function namedSource(name = ''): Promise<DeviceSource> {
  const adapters = await listAdapters();
  if (adapters.length === 0) throw new Error(NO_ADAPTER);
  const chosen = adapters.find((adapter) =>
    `${adapter.name} ${adapter.api}`.toLowerCase().includes(name.toLowerCase()),
  );
  if (chosen) return adapterSource(chosen);
  const names = alternatives(adapters.map((adapter) => `"${adapter.name}"`));
  throw new InputError(`no adapter is named ${quote(name)}: give any part of ${names}`);
}

/** The back end that `auto` brings in, or nothing if the machine has no GPU that Dawn can use. */
export async function openHardware(): Promise<Backend | undefined> {
  const { webgpuBackend } = await import('../backends/webgpu/backend.js');
  const name = adapterForAuto();
  if (name) return webgpuBackend(await namedSource(name));
  const [best] = await listAdapters().catch(() => []);
  return best && !best.isSoftware ? webgpuBackend(await adapterSource(best)) : undefined;
}
