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

/** A GPU's records hold i32 and f32 words. The CPU's hold every word as an f64. */
export type Words = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

/** A kernel's run over the records of a job. */
export interface Dispatch {
  kernel: Kernel;
  /** How often it runs on each record. */
  passes: number;
  /** Bindings 1 to 3: a uniform, the ephemeris and a uniform. The records are binding 0. */
  tables: [Float64Array, Float64Array, Float64Array];
}

/** A list of records that stays on the device. It is made when first written to, and grows with what it holds. */
export interface RecordBuffer {
  id: number;
  capacity: number;
  recordWords: number;
}

/** One submit. It takes some records of a buffer, may run a kernel on them, and reads some of their words. */
export interface Job {
  buffer: RecordBuffer;
  slots: Uint32Array;
  /** Records to take in place of those in the slots. */
  write?: Words;
  dispatch?: Dispatch;
  read: number[] | 'all';
  /** Words to set to zero once they are read. */
  clear?: number[];
  /** Whether the records go back into their slots. */
  keep: boolean;
  /** Frees the buffer, and does nothing else. */
  release?: boolean;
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
}

export interface DeviceInfo {
  kind: 'webgpu' | 'cpu';
  adapter: string;
  hardware: boolean;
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

/** Keeps what `build` makes of each kernel. */
export function perKernel<T>(build: (kernel: Kernel) => T): (kernel: Kernel) => T {
  const built = new Map<string, T>();
  return (kernel) => {
    const key = JSON.stringify(kernel);
    let value = built.get(key);
    if (value === undefined) built.set(key, (value = build(kernel)));
    return value;
  };
}
