import { DEFAULT_METHOD, SCHEMES } from '../integration/schemes.js';
import { AVERAGED } from './averaged.js';
import { DIRECT } from './direct.js';
import type { Integrator, Method } from './method.js';
import { SECULAR } from './secular.js';

export const METHODS = [DIRECT, AVERAGED, SECULAR];
/** A plan replaces it by one of the others. A model system has only the direct method. */
export const AUTO = 'auto';
/** The values of integrator.method. */
export const METHOD_NAMES = [...METHODS.map(({ name }) => name), AUTO, ...Object.keys(SCHEMES)];

/** The name of a scheme means the direct method. */
export const methodNamed = (name: string): Method => METHODS.find((method) => method.name === name) ?? DIRECT;

/** A step in mean elements is one kick between two half drifts, as that of saba1 is. */
export function integratorNamed(given: string, step?: number, refinement = 1): Integrator {
  const name = given === DIRECT.name || given === AUTO ? DEFAULT_METHOD : given;
  return { method: methodNamed(name), name, scheme: SCHEMES[name in SCHEMES ? name : 'saba1'], step, refinement };
}
