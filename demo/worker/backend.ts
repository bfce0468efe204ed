// Opens the back end that the visitor has chosen, and says what it is.
import { browserPlatform } from '../../src/backends/browser.js';
import { chooseBackend } from '../../src/backends/choose.js';
import { messageOf, type Notify } from '../../src/errors.js';
import type { Backend } from '../../src/trials/backend.js';
import type { Plan } from '../compare/settings.js';

export interface Opened {
  backend: Backend;
  /** The device, and why it is not the one that might be expected. */
  about: string;
}

/** `auto` is the library's, which starts on the CPU and says through `onNote` what becomes of a GPU. */
async function openChosen(choice: Plan['backend'], onNote: Notify): Promise<Opened> {
  const platform = browserPlatform();
  const source = choice === 'cpu' ? undefined : await platform.device().catch(() => undefined);
  if (source && choice === 'webgpu') {
    const backend = await chooseBackend(platform, { backend: 'webgpu' });
    return { backend, about: `WebGPU on ${backend.device}.` };
  }
  const backend = await chooseBackend(platform, { backend: source ? 'auto' : 'cpu', onNote });
  const about = `${backend.device} of WebAssembly.`;
  if (choice === 'cpu') return { backend, about };
  if (!source) return { backend, about: `${about} This browser offers no WebGPU.` };
  if (source.isSoftware)
    return { backend, about: `${about} WebGPU has only a software adapter here, which is slower.` };
  return { backend, about: `${about} A long run brings in the GPU.` };
}

/** The CPU stands in for a device that does not open. */
export async function open(choice: Plan['backend'], onNote: Notify): Promise<Opened> {
  try {
    return await openChosen(choice, onNote);
  } catch (error) {
    if (choice === 'cpu') throw error;
    const { backend, about } = await openChosen('cpu', onNote);
    return { backend, about: `${about} WebGPU failed: ${messageOf(error)}.` };
  }
}
