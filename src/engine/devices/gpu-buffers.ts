import { DeviceError } from '../../basics/errors.js';
import { TEXEL_WORDS } from '../kernels/segment-shader.js';
import { SEGMENT_WORDS } from '../layouts.js';
import type { RecordBuffer } from './device.js';

/** The values of GPUBufferUsage, which Node does not have as a global. */
export const USAGE = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128 };
const RECORD_USAGE = USAGE.storage | USAGE.copySource | USAGE.copyTarget;
export const WORD_BYTES = 4;
const LEAST_BYTES = 256;
/** GPUTextureUsage.COPY_DST and TEXTURE_BINDING. */
const TEXTURE_USAGE = 2 | 4;
/** A window, its margins and the delays of its orbits. It is the least limit that WebGPU sets on a texture. */
const MOST_SEGMENTS = 4096;

/** The buffers of one WebGPU device. */
export class GpuBuffers {
  private readonly scratches = new Map<string, GPUBuffer>();
  private readonly contents = new Map<string, unknown>();
  private readonly populations = new Map<number, GPUBuffer>();

  private segments?: { texture: GPUTexture; view: GPUTextureView };

  constructor(private readonly device: GPUDevice) {}

  /** One buffer for each use, replaced when it is too small. */
  scratch(use: string, words: number, usage: number): GPUBuffer {
    const held = this.scratches.get(use);
    const bytes = Math.max(LEAST_BYTES, WORD_BYTES * words);
    if (held && held.size >= bytes) return held;
    held?.destroy();
    const buffer = this.device.createBuffer({ size: 2 ** Math.ceil(Math.log2(bytes)), usage: usage | USAGE.copyTarget });
    this.scratches.set(use, buffer);
    return buffer;
  }

  filled(use: string, data: Float32Array | Float64Array | Uint32Array, usage: number): GPUBuffer {
    const buffer = this.scratch(use, data.length, usage);
    this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  /** Many jobs in a row share a table, which is then written only once. */
  table(use: string, data: Float64Array, usage: number): GPUBuffer {
    if (this.contents.get(use) === data) return this.scratch(use, data.length, usage);
    this.contents.set(use, data);
    return this.filled(use, new Float32Array(data), usage);
  }

  /** The ephemeris, with one row for each segment. */
  ephemeris(data: Float64Array | undefined): GPUTextureView {
    const width = SEGMENT_WORDS / TEXEL_WORDS;
    if (!this.segments) {
      const texture = this.device.createTexture({ size: [width, MOST_SEGMENTS], format: 'rgba32float', usage: TEXTURE_USAGE });
      this.segments = { texture, view: texture.createView() };
    }
    if (data && this.contents.get('ephemeris') !== data) {
      const layout = { bytesPerRow: WORD_BYTES * SEGMENT_WORDS };
      const size = [width, Math.floor(data.length / SEGMENT_WORDS)];
      this.device.queue.writeTexture({ texture: this.segments.texture }, new Float32Array(data), layout, size);
      this.contents.set('ephemeris', data);
    }
    return this.segments.view;
  }

  population({ id, capacity, recordWords }: RecordBuffer, mayCreate: boolean): GPUBuffer {
    const held = this.populations.get(id);
    const size = WORD_BYTES * capacity * recordWords;
    if (held && held.size >= size) return held;
    if (!held && !mayCreate) throw new DeviceError('its records are gone');
    // Dawn clears a mapped buffer where it lies, and any other by copying as many zeros into it.
    const buffer = this.device.createBuffer({ size, usage: RECORD_USAGE, mappedAtCreation: true });
    buffer.unmap();
    if (held) {
      const encoder = this.device.createCommandEncoder();
      encoder.copyBufferToBuffer(held, 0, buffer, 0, held.size);
      this.device.queue.submit([encoder.finish()]);
      held.destroy();
    }
    this.populations.set(id, buffer);
    return buffer;
  }

  release(id: number): void {
    this.populations.get(id)?.destroy();
    this.populations.delete(id);
  }
}
