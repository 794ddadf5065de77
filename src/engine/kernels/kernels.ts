import type { ForceModel } from '../../models/forces/force-model.js';
import type { Kernel } from '../devices/device.js';
import { specialiseAveraged, specialiseShortPeriod } from './specialise-averaged.js';
import { type Kernels, type KernelSettings, specialise } from './specialise.js';

export const kernelsOf = (settings: KernelSettings): Kernels =>
  settings.integrator.method.holdsMeanElements
    ? specialiseAveraged({ ...settings, model: carriedModelOf(settings) })
    : specialise(settings);

/** The forces that the kernels have. */
export const carriedModelOf = ({ model, integrator }: KernelSettings): ForceModel => integrator.method.carried?.(model) ?? model;

/** Mean elements also need the kernel that makes them osculating. */
export function kernelsToCompile(settings: KernelSettings): Kernel[] {
  const { convert, advance } = kernelsOf(settings);
  return [
    convert,
    advance,
    ...(settings.integrator.method.holdsMeanElements ? [specialiseShortPeriod(settings.model, false).kernel] : []),
  ];
}
