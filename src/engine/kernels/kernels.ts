import { isAveraged } from '../../models/forces/force-model.js';
import { specialiseAveraged } from './specialise-averaged.js';
import { specialise, type Kernels, type KernelSettings } from './specialise.js';

export const kernelsOf = (settings: KernelSettings): Kernels =>
  isAveraged(settings.integrator) ? specialiseAveraged(settings) : specialise(settings);
