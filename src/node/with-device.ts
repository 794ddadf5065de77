import { PipelineError, UnavailableError } from '../basics/errors.js';
import type { Device } from '../engine/devices/device.js';
import { selfTest } from '../engine/self-test.js';
import { SUBMIT_OPTIONS, Submitter, type SubmitOptions } from '../engine/submitter.js';
import type { Progress } from '../result/progress.js';
import { checkAddressSpace } from './address-space.js';
import { CHOICE_OPTIONS, chooseDevice, leavesChoice, type DeviceChoice, type Work } from './devices/select.js';
import type { Messages } from './prepare.js';

/** The options that `run`, `lifetime` and `evolve` share. */
export interface CommonOptions extends DeviceChoice, Messages, SubmitOptions {
  /** The folder for the files. Without it nothing is written. */
  out?: string;
  /** Starts afresh although `out` holds an earlier run. */
  force?: boolean;
  onProgress?: (progress: Progress) => void;
  /** An open device to use in place of choosing one. It stays open. */
  device?: Device;
}

export const COMMON_OPTIONS = ['out', 'force', 'device', ...CHOICE_OPTIONS, ...SUBMIT_OPTIONS, 'onNotice', 'onProgress'] as const;

/** Does `work` on the given device, or else on the best one, once that has passed the known-answer run for `settings`. */
export async function withDevice<T>(
  options: CommonOptions,
  settings: Work,
  work: (submitter: Submitter) => Promise<T>,
  refused: string[] = [],
): Promise<T> {
  options.signal?.throwIfAborted();
  checkAddressSpace();
  const device = options.device ?? (await chooseDevice(options, options.onNotice, settings, refused));
  const submitter = new Submitter(device, options);
  try {
    if (device.info.kind === 'webgpu') await selfTest(device, settings);
    return await work(submitter);
  } catch (error) {
    if (!(error instanceof PipelineError)) throw error;
    const failure = `${device.info.adapter} cannot be used: ${error.message}`;
    const mayGoOn = !options.device && leavesChoice(options) && submitter.timing.submits === 0;
    if (!mayGoOn) throw new UnavailableError(`${failure}; try --backend simd`);
    options.onWarning?.(`${failure}; going on with the next back end`);
  } finally {
    if (!options.device) await device.close();
  }
  return withDevice(options, settings, work, [...refused, device.info.adapter]);
}
