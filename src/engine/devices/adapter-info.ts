import type { DeviceInfo } from './device.js';

const SOFTWARE = { llvmpipe: /llvmpipe|lavapipe/i, SwiftShader: /swiftshader/i, WARP: /basic render|warp/i };

/** WebGPU does not say how many invocations a GPU runs at once. This is that of a mid-range card. */
const HARDWARE_WIDTH = 8192;
export const HARDWARE_WORKGROUP = 64;
export const SOFTWARE_WORKGROUP = 16;

/** `threads` is the number that a software adapter runs on. */
export function describeAdapter({ info }: GPUAdapter, threads: number): DeviceInfo {
  const text = [info.vendor, info.architecture, info.device, info.description].join(' ');
  const software = Object.entries(SOFTWARE).find(([, pattern]) => pattern.test(text))?.[0];
  const hardware = !software && !info.isFallbackAdapter;
  const adapter = software ?? ([info.vendor, info.device || info.architecture].join(' ').trim() || 'unnamed adapter');
  const width = hardware ? HARDWARE_WIDTH : SOFTWARE_WORKGROUP * threads;
  return { kind: 'webgpu', adapter, hardware, driver: info.description, width, concurrency: 2 };
}

/** Of the software adapters, only llvmpipe is: see docs/performance.md. */
export const isFasterThanSimd = ({ hardware, adapter }: Pick<DeviceInfo, 'hardware' | 'adapter'>): boolean =>
  hardware || adapter === 'llvmpipe';
