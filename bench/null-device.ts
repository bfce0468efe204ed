// The real host on Dawn's `null` back end, which checks every call and computes nothing.
import { create } from 'webgpu';
import { webgpuBackend } from '../src/backends/webgpu/backend.js';
import { HEADER_WORDS } from '../src/backends/webgpu/layout.js';
import type { SessionOptions } from '../src/backends/webgpu/session.js';
import type { Backend } from '../src/trials/backend.js';

/** Dawn crashes if this is collected. */
const dawn = create(['backend=null']);

/** What a large GPU's adapter offers. */
const LARGE_LIMITS = { maxBufferSize: 2 ** 31, maxStorageBufferBindingSize: 2 ** 31 - 4 };

/** The null back end has room for only a few hundred MiB. Only kernels touch these buffers, so small ones stand in. */
const STOOD_IN = ['cells', 'records', 'queue'];

/** The null back end leaves rubbish in a buffer, which the host would take for a fault. */
function withCleanHeader(buffer: GPUBuffer): GPUBuffer {
  const getMappedRange = buffer.getMappedRange.bind(buffer);
  buffer.getMappedRange = (offset, size) => {
    const mapped = getMappedRange(offset, size);
    new Uint32Array(mapped).fill(0, 0, HEADER_WORDS);
    return mapped;
  };
  return buffer;
}

export async function nullBackend(
  variants: SessionOptions['variants'],
  onShader: (label: string, code: string) => void = () => undefined,
): Promise<Backend> {
  async function request(): Promise<GPUDevice> {
    const adapter = await dawn.requestAdapter();
    if (!adapter) throw new Error('Dawn has no null adapter');
    const device = await adapter.requestDevice();
    const createBuffer = device.createBuffer.bind(device);
    const createShaderModule = device.createShaderModule.bind(device);
    device.createBuffer = (wanted) => {
      if (wanted.label === 'readback') return withCleanHeader(createBuffer(wanted));
      if (!STOOD_IN.includes(wanted.label ?? '')) return createBuffer(wanted);
      return Object.defineProperty(createBuffer({ ...wanted, size: 256 }), 'size', { value: wanted.size });
    };
    device.createShaderModule = (module) => {
      onShader(module.label ?? '', module.code);
      return createShaderModule(module);
    };
    return Object.defineProperty(device, 'limits', { value: LARGE_LIMITS });
  }
  const checks = { sort: async () => undefined, decoder: async () => undefined };
  return webgpuBackend({ description: 'null', isSoftware: false, request }, { variants, checks });
}
