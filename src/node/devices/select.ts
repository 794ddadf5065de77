import { availableParallelism } from 'node:os';
import { counted, InputError, messageOf, PipelineError, refuseUnknown, shown, UnavailableError } from '../../basics/errors.js';
import { isFasterThanSimd } from '../../engine/devices/adapter-info.js';
import { CPU_INFO, type CpuKind } from '../../engine/devices/cpu-runner.js';
import type { Device, DeviceInfo } from '../../engine/devices/device.js';
import type { KernelSettings } from '../../engine/kernels/specialise.js';
import { selfTest, wholeSelfTest } from '../../engine/self-test.js';
import { openCpu, openRoute } from './connect.js';
import { endUnclaimedDrivers } from './drivers.js';
import { listedRoutes, LISTING, routes, sharedGpuWarning, twinWarning, type Route } from './routes.js';

export const BACKENDS = ['auto', 'webgpu', 'simd', 'cpu'] as const;

export interface DeviceChoice {
  /** The default is `auto`. The others never fall back. */
  backend?: (typeof BACKENDS)[number];
  /** An index or a part of a name from `listAdapters`. The default is the variable PENUMBRA_ADAPTER, or the best. */
  adapter?: string | number;
  /** Refuses a software adapter and the CPU, as a task that has been given a GPU should. */
  requireGpu?: boolean;
  /** Of the simd and cpu back ends. The default is one a core. */
  threads?: number;
}

export const CHOICE_OPTIONS = ['backend', 'adapter', 'requireGpu', 'threads'] as const;

export interface AdapterReport extends Pick<DeviceInfo, 'adapter' | 'hardware'> {
  index: number;
  route: string;
  /** How far it is off in the known-answer run, or why it failed. */
  selfTest: { errorKm: number } | { failure: string };
}

interface Candidate {
  route: Route;
  device: Device;
}

/** Opens the best back end that passes its known-answer run. Close it when done. */
export async function openDevice(choice: DeviceChoice = {}, onNotice?: (message: string) => void): Promise<Device> {
  refuseUnknown('openDevice', choice, CHOICE_OPTIONS);
  return chooseDevice(choice, onNotice);
}

/** What a device is chosen for. The known-answer run has its features. */
export interface Work extends KernelSettings {
  /** How many run side by side. It is left out where every part of a run must choose alike. */
  orbits?: number;
  /** Work for the host to begin while a device starts and compiles. It may be called more than once. */
  meanwhile?: () => void;
}

const adapterWantedBy = ({ adapter }: DeviceChoice): string => String(adapter ?? process.env.PENUMBRA_ADAPTER ?? '');

export const leavesChoice = (choice: DeviceChoice): boolean =>
  (choice.backend ?? 'auto') === 'auto' && !adapterWantedBy(choice) && !choice.requireGpu;

/** `refused` names the adapters that have already failed at this work. */
export async function chooseDevice(
  choice: DeviceChoice,
  onNotice?: (message: string) => void,
  work?: Work,
  refused: string[] = [],
): Promise<Device> {
  const { backend = 'auto', threads = availableParallelism(), requireGpu } = checked(choice);
  const wanted = adapterWantedBy(choice);
  const onCpu = async (kind: CpuKind, reason = '', asked = threads): Promise<Device> => {
    endUnclaimedDrivers();
    work?.meanwhile?.();
    const cpu = await openCpu(asked, kind);
    const used = cpu.info.concurrency;
    if (used < asked) onNotice?.(`ulimit -v has room for only ${used} of ${asked} threads.`);
    onNotice?.(`Running on the CPU (${CPU_INFO[kind].adapter}, ${counted(used, 'thread')})${reason && `, since ${reason}`}.`);
    return cpu;
  };
  if (backend === 'cpu' || backend === 'simd') return onCpu(backend);
  const mayTakeCpu = leavesChoice(choice);
  const orbits = work?.orbits ?? Infinity;
  if (mayTakeCpu && orbits <= threads) return onCpu('cpu', 'each orbit can have a thread of its own', orbits);

  const causes = new Set<string>();
  const candidates = wanted ? named(wanted, causes, onNotice) : bestFirst(causes, routes(), mayTakeCpu);
  const failures: string[] = [];
  const gpu = await firstSound(candidates, failures, work, refused);
  endUnclaimedDrivers();
  const why = [...causes, ...failures].join('; ') || 'no adapter';
  if (requireGpu && !gpu?.info.hardware) {
    await gpu?.close();
    const found = gpu ? `only ${gpu.info.adapter}, which is software` : why;
    throw new UnavailableError(`a GPU is required, but is not available (${found}); see penumbra devices`);
  }
  if (!gpu && mayTakeCpu) return onCpu('simd', `WebGPU has nothing faster: ${why}`);
  if (!gpu) throw new UnavailableError(`WebGPU is not available (${why}); see penumbra devices, or use --backend simd`);
  if (gpu.info.hardware && isGivenGpuBySlurm()) await warnOfOtherGpus(onNotice);
  const passedOver = failures.map((failure) => `; ${failure}`);
  onNotice?.(`Running on ${gpu.info.adapter} (WebGPU, ${gpu.info.hardware ? 'hardware' : 'software'})${passedOver.join('')}.`);
  return gpu;
}

function checked(choice: DeviceChoice): DeviceChoice {
  const { backend = 'auto', threads } = choice;
  if (!BACKENDS.includes(backend)) throw new InputError(`backend must be one of ${BACKENDS.join(', ')}, not ${shown(backend)}`);
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 1024))
    throw new InputError(`threads must be a whole number from 1 to 1024, not ${threads}`);
  if (backend === 'auto' || backend === 'webgpu') return choice;
  if (choice.adapter !== undefined) throw new InputError(`an adapter cannot be chosen for the ${backend} back end`);
  if (choice.requireGpu) throw new InputError(`--require-gpu cannot go with the ${backend} back end`);
  return choice;
}

/** Every adapter that can be opened, best first, each with its known-answer run. */
export async function listAdapters(): Promise<{ adapters: AdapterReport[]; causes: string[] }> {
  const causes = new Set<string>();
  const adapters: AdapterReport[] = [];
  for await (const { route, device } of all(causes)) {
    const outcome = await wholeSelfTest(device).then(
      (errorKm) => ({ errorKm }),
      (error: unknown) => ({ failure: messageOf(error) }),
    );
    await device.close();
    adapters.push({
      index: adapters.length,
      adapter: device.info.adapter,
      hardware: device.info.hardware,
      route: route.name,
      selfTest: outcome,
    });
  }
  return { adapters, causes: [...causes] };
}

const isGivenGpuBySlurm = (): boolean => (process.env.SLURM_JOB_GPUS ?? process.env.SLURM_STEP_GPUS) !== undefined;

const listing = (): Promise<string> => openRoute(LISTING).then((device) => device.close().then(() => ''), messageOf);

async function warnOfOtherGpus(say: ((message: string) => void) | undefined): Promise<void> {
  const warning = sharedGpuWarning(await listing(), process.env);
  if (warning) say?.(`warning: ${warning}`);
}

async function firstSound(
  candidates: AsyncIterable<Candidate>,
  failures: string[],
  work: Work | undefined,
  refused: string[],
): Promise<Device | undefined> {
  for await (const { device } of candidates) {
    try {
      if (refused.includes(device.info.adapter)) throw new PipelineError('its driver refused a kernel');
      work?.meanwhile?.();
      await selfTest(device, work);
      return device;
    } catch (error) {
      const verdict = error instanceof PipelineError ? 'cannot be used' : 'failed its known-answer run';
      failures.push(`${device.info.adapter} ${verdict}: ${messageOf(error)}`);
      await device.close();
    }
  }
  return undefined;
}

/** Hardware, then llvmpipe, then other software; each software adapter once. The caller closes what it is given. */
async function* bestFirst(causes: Set<string>, ways: Route[], onlyFast = false): AsyncGenerator<Candidate> {
  const seen = new Set<string>();
  const slow: Route[] = [];
  const open = (route: Route): Promise<Device | undefined> =>
    openRoute(route).catch((error: unknown) => void causes.add(messageOf(error)));
  for (const route of ways) {
    const device = await open(route);
    if (!device) continue;
    const { adapter, hardware } = device.info;
    const isNew = hardware || !seen.has(adapter);
    seen.add(adapter);
    if (isNew && (isFasterThanSimd(device.info) || (route === ways.at(-1) && !onlyFast))) {
      yield { route, device };
      continue;
    }
    await device.close();
    if (isNew && onlyFast) causes.add(`${adapter} is slow`);
    else if (isNew) slow.push(route);
  }
  for (const route of slow) {
    const device = await open(route);
    if (device) yield { route, device };
  }
}

async function* all(causes: Set<string>): AsyncGenerator<Candidate> {
  const listed = listedRoutes(await listing());
  yield* bestFirst(causes, listed.length > 1 ? [...listed, ...routes().slice(1)] : routes());
}

async function* named(wanted: string, causes: Set<string>, say?: (message: string) => void): AsyncGenerator<Candidate> {
  const names: string[] = [];
  for await (const candidate of all(causes)) {
    const { adapter } = candidate.device.info;
    if (/^\d+$/.test(wanted) ? Number(wanted) === names.length : adapter.toLowerCase().includes(wanted.toLowerCase())) {
      if ('DRI_PRIME' in candidate.route.environment) say?.(`warning: ${twinWarning(adapter)}`);
      yield candidate;
      return;
    }
    names.push(`${names.length} (${adapter})`);
    await candidate.device.close();
  }
  throw new InputError(
    `there is no adapter ${shown(wanted)}; ${names.length ? `there are ${names.join(', ')}` : 'none was found'}`,
  );
}
