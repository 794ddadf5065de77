import type { ForceModel } from '../../models/forces/force-model.js';
import { specialiseAveraged } from './specialise-averaged.js';
import { specialise, type Kernels, type KernelSettings } from './specialise.js';

export const kernelsOf = (settings: KernelSettings): Kernels =>
  settings.integrator.method.holdsMeanElements
    ? specialiseAveraged({ ...settings, model: carriedModelOf(settings) })
    : specialise(settings);

/** The forces that the kernels have. */
export const carriedModelOf = ({ model, integrator }: KernelSettings): ForceModel => integrator.method.carried?.(model) ?? model;
