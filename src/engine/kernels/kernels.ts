import { type ForceModel, isAveraged } from '../../models/forces/force-model.js';
import { isSecular, secularModelOf } from '../../models/integration/secular.js';
import { specialiseAveraged } from './specialise-averaged.js';
import { specialise, type Kernels, type KernelSettings } from './specialise.js';

export const kernelsOf = (settings: KernelSettings): Kernels =>
  isAveraged(settings.integrator) ? specialiseAveraged({ ...settings, model: carriedModelOf(settings) }) : specialise(settings);

/** The forces that the kernels have. */
export const carriedModelOf = ({ model, integrator }: KernelSettings): ForceModel =>
  isSecular(integrator) ? secularModelOf(model) : model;
