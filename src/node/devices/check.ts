import { readFileSync } from 'node:fs';
import { ERRORS, type Answer, type ReferenceCase } from '../../analysis/reference-cases.js';
import { messageOf } from '../../basics/errors.js';
import type { Device } from '../../engine/devices/device.js';
import { objectsOf } from '../../result/objects.js';
import { packagePath } from '../package-files.js';
import { run } from '../run.js';

const CASES = {
  direct: ['geo-shadow-1y', 'regimes-low-7d'],
  averaged: ['mean-geo-30y', 'mean-lifetimes'],
  secular: ['chaos-medium-400y'],
};

export interface CheckedCase {
  name: string;
  method: string;
  holds: boolean;
  /** The worst of each kind. */
  errors: { name: string; error: number; limit: number }[];
  compile_seconds?: number;
  failure?: string;
}

async function checkCase(device: Device, name: string, method: string): Promise<CheckedCase> {
  const { scenario, tolerance, expect } = JSON.parse(
    readFileSync(packagePath('test', 'reference', `${name}.json`), 'utf8'),
  ) as ReferenceCase;
  const result = await run({ ...scenario, integrator: { method } }, { device });
  const objects = new Map(Array.from(objectsOf(result), (object) => [object.id, object as unknown as Answer]));
  const worst = (key: string): number => Math.max(...expect.map((want) => ERRORS[key](objects.get(want.id) as Answer, want)));
  const errors = Object.keys(ERRORS).flatMap((key) =>
    key in tolerance ? { name: key, error: worst(key), limit: tolerance[key] } : [],
  );
  return {
    name,
    method,
    holds: errors.every(({ error, limit }) => error <= limit),
    errors,
    compile_seconds: result.timing.compileSeconds,
  };
}

/** Runs reference cases of every method. A case that fails does not stop the others. */
export async function* checkDevice(device: Device): AsyncGenerator<CheckedCase> {
  for (const [method, names] of Object.entries(CASES))
    for (const name of names)
      yield checkCase(device, name, method).catch((error: unknown) => ({
        name,
        method,
        holds: false,
        errors: [],
        failure: messageOf(error),
      }));
}
