// The page's end of its worker. Each function of the worker's service can be called here, and gives a promise.
import { wrap } from 'comlink';
import { showMessage } from '../dom.js';
import type { Service } from './main.js';

const thread = new Worker(new URL('./main.ts', import.meta.url), { type: 'module' });
thread.onerror = () => showMessage("The page's worker has failed. Reload the page.");

export const worker = wrap<Service>(thread);
