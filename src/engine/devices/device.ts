import { ascending } from '../../basics/linear.js';

/** A shader with its specialisation. It is plain data, so it can cross to a worker or a process. */
export interface Kernel {
  /** The file in shaders/kernels, without its ending. */
  entry: string;
  conditions: Record<string, boolean>;
  /** Generated modules, by name. */
  modules: Record<string, string>;
  /** Files of shaders/ that others stand in for, by path. The other is a path there too, or else WGSL. */
  swaps?: Record<string, string>;
}

/** Records hold i32 and f32 words, but on the cpu back end, which holds every word as an f64. */
export type Words = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

/** A kernel's run over the records of a job. */
export interface Dispatch {
  kernel: Kernel;
  /** What a `compile` job on any thread of the CPU has made of it. */
  module?: WebAssembly.Module;
  /** How often it runs on each record. */
  passes: number;
  bindings: {
    parameters: Float64Array;
    /** Left out, it is that of the last dispatch. */
    ephemeris?: Float64Array;
    /** Of the gravity field, or of the solar draws. */
    coefficients: Float64Array;
  };
}

/** A list of records that stays on the device. It is made when first written to, and grows with what it holds. */
export interface RecordBuffer {
  id: number;
  capacity: number;
  recordWords: number;
}

/** The words that come back of each record. */
export type Read = number[] | 'all';

interface Stored {
  buffer: RecordBuffer;
  slots: Uint32Array;
  /** Where a device may put the words that it reads, to spare a copy. */
  into?: Words;
}

/** One submit. */
export type Job =
  | ({ kind: 'write'; records: Words } & Stored)
  | ({ kind: 'read'; read: Read } & Stored)
  /** Reads words, and sets all but the first to zero. */
  | ({ kind: 'take'; read: number[] } & Stored)
  | ({ kind: 'advance'; dispatch: Dispatch; read: number[] } & Stored)
  /** Reads what a kernel makes of records, and leaves them as they were. */
  | ({ kind: 'observe'; dispatch: Dispatch; read: 'all' } & Stored)
  /** Runs a kernel on records that no buffer holds. */
  | { kind: 'compute'; dispatch: Dispatch; records: Words; recordWords: number; read: Read }
  /** Builds kernels side by side, before they are needed. */
  | { kind: 'compile'; kernels: Kernel[] }
  | { kind: 'release'; buffer: RecordBuffer };

/** What a device does for a job, in this order. */
export interface Transfer extends Pick<Stored, 'slots'> {
  recordWords: number;
  /** Taken in place of the records in the buffer's slots. */
  records?: Words;
  buffer?: RecordBuffer;
  dispatch?: Dispatch;
  read: Read;
  cleared: number[];
  /** Whether the records go back into their slots. */
  stores: boolean;
}

export function transferOf(job: Exclude<Job, { kind: 'release' | 'compile' }>): Transfer {
  const usual = {
    read: [],
    cleared: job.kind === 'take' ? job.read.slice(1) : [],
    stores: ['write', 'take', 'advance'].includes(job.kind),
  };
  if (job.kind !== 'compute') return { ...usual, ...job, recordWords: job.buffer.recordWords };
  return { ...usual, ...job, slots: ascending(job.records.length / job.recordWords) };
}

export interface JobResult {
  /** Those that were read, record by record. */
  words: Words;
  seconds: number;
  /** What the job cost the process that drives the device, compiling aside. */
  cpuSeconds?: number;
  compileSeconds: number;
  /** Floating-point operations, from a device that counts them. */
  operations?: number;
  /** Of a `compile` job on the CPU. */
  modules?: WebAssembly.Module[];
}

export interface DeviceInfo {
  /** `cpu` computes in f64, and the others in f32. */
  kind: 'webgpu' | 'simd' | 'cpu';
  adapter: string;
  hardware: boolean;
  /** What an adapter says of its driver, and the graphics API through which it was reached. */
  driver?: string;
  api?: string;
  /** About how many invocations run at once. Fewer take no less time. */
  width: number;
  /** How many jobs to keep under way. */
  concurrency: number;
}

/** A back end. Its buffers last until it is reopened or closed. */
export interface Device {
  readonly info: DeviceInfo;
  run(job: Job): Promise<JobResult>;
  /** Opens the same adapter afresh after a failure. */
  reopen(): Promise<void>;
  close(): Promise<void>;
}

/** The text of each file in shaders/, by its path there. */
export type ShaderSources = Record<string, string>;

/** Gives what `make` would, perhaps from an earlier run with the same settings. */
export type KernelCache = <T>(settings: unknown, make: () => Promise<T>) => Promise<T>;
export const NO_CACHE: KernelCache = (_, make) => make();

/** Keeps what `build` makes of each kernel. */
export function perKernel<T, Given = never>(build: (kernel: Kernel, given?: Given) => T): typeof build {
  const built = new Map<string, T>();
  return (kernel, given) => {
    const key = JSON.stringify(kernel);
    let value = built.get(key);
    if (value === undefined) built.set(key, (value = build(kernel, given)));
    return value;
  };
}

export const emptyResult = (): JobResult => ({ words: new Float32Array(), seconds: 0, compileSeconds: 0 });
