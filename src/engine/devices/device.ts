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

/** One submit: the kernel runs `passes` times on each record. */
export interface Job {
  kernel: Kernel;
  count: number;
  passes: number;
  /** Binding 0. */
  records: Words;
  /** Bindings 1 to 3: a uniform, a storage buffer and a uniform. */
  tables: [Float64Array, Float64Array, Float64Array];
}

export interface JobResult {
  records: Words;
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

/** A back end. It keeps nothing between jobs, so a job that is lost can simply be run again. */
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
