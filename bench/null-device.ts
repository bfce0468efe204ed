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
const STOOD_IN = ['cells', 'records', 'worklist'];

/** The null back end leaves rubbish in a buffer, which the host would take for a fault. */
function withCleanHeader(buffer: GPUBuffer, stamps: Map<GPUBuffer, number>): GPUBuffer {
  const getMappedRange = buffer.getMappedRange.bind(buffer);
  buffer.getMappedRange = (offset, size) => {
    const mapped = getMappedRange(offset, size);
    new Uint32Array(mapped).fill(0, 0, 1 + HEADER_WORDS).set([stamps.get(buffer) ?? 0]);
    return mapped;
  };
  return buffer;
}

/** It copies nothing either. So this follows each stamp to the readback buffer that it is meant for. */
function followStamps(device: GPUDevice): Map<GPUBuffer, number> {
  const stamps = new Map<GPUBuffer, number>();
  const writeBuffer = device.queue.writeBuffer.bind(device.queue);
  const createCommandEncoder = device.createCommandEncoder.bind(device);
  device.queue.writeBuffer = (buffer, offset, data) => {
    if (buffer.label === 'stamp') stamps.set(buffer, (data as Uint32Array)[0]);
    return writeBuffer(buffer, offset, data);
  };
  device.createCommandEncoder = (descriptor) => {
    const encoder = createCommandEncoder(descriptor);
    const copy = encoder.copyBufferToBuffer.bind(encoder);
    function copyBufferToBuffer(from: GPUBuffer, fromAt: number, to: GPUBuffer, toAt: number, size: number) {
      if (from.label === 'stamp') stamps.set(to, stamps.get(from) ?? 0);
      return copy(from, fromAt, to, toAt, size);
    }
    return Object.assign(encoder, { copyBufferToBuffer });
  };
  return stamps;
}

type OnShader = (label: string, code: string) => void;

export async function nullDevice(onShader: OnShader): Promise<GPUDevice> {
  const adapter = await dawn.requestAdapter();
  if (!adapter) throw new Error('Dawn has no null adapter');
  const device = await adapter.requestDevice();
  const createBuffer = device.createBuffer.bind(device);
  const createShaderModule = device.createShaderModule.bind(device);
  const stamps = followStamps(device);
  device.createBuffer = (wanted) => {
    if (wanted.label === 'readback') return withCleanHeader(createBuffer(wanted), stamps);
    if (!STOOD_IN.includes(wanted.label ?? '')) return createBuffer(wanted);
    return Object.defineProperty(createBuffer({ ...wanted, size: 256 }), 'size', { value: wanted.size });
  };
  device.createShaderModule = (module) => {
    onShader(module.label ?? '', module.code);
    return createShaderModule(module);
  };
  return Object.defineProperty(device, 'limits', { value: LARGE_LIMITS });
}

export async function nullBackend(
  variants: SessionOptions['variants'],
  onShader: OnShader = () => undefined,
): Promise<Backend> {
  const request = () => nullDevice(onShader);
  const audits = { sort: async () => undefined, decoder: async () => undefined };
  // A large GPU comes to take all the memory that it may, as that makes it quicker.
  const options = { variants, audits, firstScratchWords: Infinity };
  return webgpuBackend({ name: 'null', description: 'null', isSoftware: false, request }, options);
}
