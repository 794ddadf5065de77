// What the webgpu package's binaries need of a system (webgpu 0.6.2).
import { release } from 'node:os';

const LEAST_GLIBC = '2.34';
const LEAST_MACOS = 15;
const DARWIN_OF_LEAST_MACOS = 24;

export interface Platform {
  name: string;
  /** The kernel's. */
  release: string;
  glibc?: string;
}

export function thisPlatform(): Platform {
  const report = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return { name: process.platform, release: release(), glibc: report.header.glibcVersionRuntime };
}

/** Why Dawn did not load, from the loader's message and the system. */
export function loadFailure(message: string, { name, release, glibc }: Platform): string {
  const needs = (what: string): string => `the webgpu package does not load: it needs ${what}`;
  if (name === 'darwin' && Number.parseInt(release) < DARWIN_OF_LEAST_MACOS) return needs(`macOS ${LEAST_MACOS} or later`);
  if (name === 'linux' && (glibc ?? '').localeCompare(LEAST_GLIBC, 'en', { numeric: true }) < 0)
    return needs(`glibc ${LEAST_GLIBC} or later, and this system has ${glibc ?? 'none'}`);
  if (name === 'win32') return `${needs("Microsoft's Visual C++ redistributable")} (${message.split('\n')[0].trim()})`;
  if (message.includes('GLIBCXX')) return needs('the libstdc++ of GCC 12 or later (GLIBCXX 3.4.30)');
  return `the webgpu package does not load: ${message.split('\n')[0]}`;
}

/** A job that ends within this time is waited for without a pause. On Windows the shortest pause lasts 15 ms. */
export const spinningMsOn = (name: string): number => (name === 'win32' ? 30 : 0.5);
