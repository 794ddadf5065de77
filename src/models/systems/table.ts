import { InputError, shown } from '../../basics/errors.js';
import { SCHEMES } from '../integration/schemes.js';
import { ARNOLD_WEB } from './arnold-web.js';
import { HENON_HEILES } from './henon-heiles.js';
import { KOZAI } from './kozai.js';
import type { ModelSystem, SeparableSystem } from './system.js';

const SYSTEMS = new Map<string, ModelSystem>([HENON_HEILES, ARNOLD_WEB, KOZAI].map((system) => [system.name, system]));

/** Makes a system known, so that a scenario can name it. See examples/thesis/own-system.ts. */
export function defineSystem(system: SeparableSystem): void {
  if (![1, 2, 3].includes(system.degreesOfFreedom))
    throw new InputError(`degreesOfFreedom must be 1, 2 or 3, not ${shown(system.degreesOfFreedom)}`);
  if (!Object.hasOwn(SCHEMES, system.method))
    throw new InputError(`method must be one of ${Object.keys(SCHEMES).join(', ')}, not ${shown(system.method)}`);
  SYSTEMS.set(system.name, system);
}

export function systemNamed(name: string): ModelSystem {
  const system = SYSTEMS.get(name);
  if (!system) throw new InputError(`system must be one of ${[...SYSTEMS.keys()].join(', ')}, not ${shown(name)}`);
  return system;
}
