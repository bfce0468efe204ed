// Submits commands and reads their result, with a proof that they ran.
//
// A driver can drop a submit and report nothing, as Dawn on Metal does when a command buffer fails. The readback buffer
// then still holds the batch before, whose counts look right. So the last command of every submit copies a new number,
// its stamp, into word 0 of that buffer.
import { firstFault, USAGE } from './gpu.js';
import { type Allocation, type Growing, type Memory, READBACK } from './memory.js';

/** Stamps run from 1 to this and then start again. 0 is left out, because a new buffer holds it. */
const LAST_STAMP = 2 ** 32 - 1;

/** Some words of a buffer. */
interface Wanted {
  from: Allocation;
  first: number;
  words: number;
}

type Encode = (encoder: GPUCommandEncoder) => void;

/** Serves one submit at a time. */
export class Readback {
  private readonly buffer: Growing;
  private readonly stampBuffer: Growing;
  private stamp = 0;

  constructor(private readonly memory: Memory) {
    this.buffer = memory.growing('readback', READBACK);
    this.stampBuffer = memory.growing('stamp', USAGE.copySource | USAGE.copyTarget);
  }

  /** The wanted words, after the commands of `encode`, which needs the buffers `used`. Throws if any of it failed. */
  async after(wanted: Wanted, used: readonly Allocation[] = [], encode?: Encode): Promise<Uint32Array> {
    const { gpu } = this.memory;
    const earlier = gpu.allRead;
    const reading = this.submitAndRead(wanted, used, encode);
    gpu.allRead = earlier.then(() => reading).catch(() => undefined);
    const [words] = await Promise.all([reading, earlier]);
    // A dropped submit of another batch may have carried tables that this one read.
    if (gpu.isLost) throw new Error('the device was lost, so the counts of this batch are not used');
    return words;
  }

  private async submitAndRead(wanted: Wanted, used: readonly Allocation[], encode?: Encode): Promise<Uint32Array> {
    const { gpu } = this.memory;
    const { device } = gpu;
    const bytes = 4 * (1 + wanted.words);
    const buffer = this.buffer(1 + wanted.words);
    const stampBuffer = this.stampBuffer(1);
    const stamp = (this.stamp % LAST_STAMP) + 1;
    this.stamp = stamp;

    const submitted = gpu.guarded(() => {
      const encoder = device.createCommandEncoder({ label: 'batch' });
      encode?.(encoder);
      // The stamp is written after the batch's other data, so it cannot arrive without them.
      device.queue.writeBuffer(stampBuffer.value, 0, Uint32Array.of(stamp));
      encoder.copyBufferToBuffer(wanted.from.value, 4 * wanted.first, buffer.value, 4, 4 * wanted.words);
      encoder.copyBufferToBuffer(stampBuffer.value, 0, buffer.value, 0, 4);
      device.queue.submit([encoder.finish()]);
    });
    const involved = [...used, wanted.from, buffer, stampBuffer, submitted];
    const fault = await gpu.waitFor(firstFault(involved.map((each) => each.fault)));
    if (fault) throw fault;

    await gpu.waitFor(buffer.value.mapAsync(USAGE.mapRead, 0, bytes));
    const copy = new Uint32Array(buffer.value.getMappedRange(0, bytes)).slice();
    buffer.value.unmap();
    if (copy[0] === stamp) return copy.subarray(1);
    gpu.abandon();
    throw new Error('the device did not run a submit, so the counts of its batch are not used');
  }
}
