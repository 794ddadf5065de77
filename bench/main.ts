// Measurements beside `penumbra bench`. Each part prints a table, and replaces its file in bench/results.
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openDevice } from 'penumbra-orbits';
import { against } from './against.js';
import { compilers } from './compilers.js';
import { hindcasts } from './hindcasts.js';
import { indicators } from './indicators.js';
import { RESULTS, type Devices, type Row } from './measure.js';
import { model } from './model.js';
import { registers } from './registers.js';
import { rivals } from './rivals.js';
import { secularRivals } from './secular-rivals.js';
import { schemes } from './schemes.js';
import { catalogue, futures, population } from './sizes.js';

const USAGE = `npm run bench -- against <git ref> [--only geo,host-small] [--catalogue FILE]
npm run bench -- compilers indicators registers rivals secular schemes population
npm run bench -- catalogue futures model --catalogue FILE
npm run bench -- hindcasts forecasts --data FOLDER`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, catalogue: { type: 'string' }, data: { type: 'string' } },
});
const ref = positionals.includes('against') ? positionals.splice(positionals.indexOf('against') + 1, 1).at(0) : undefined;

function required(value: string | undefined): string {
  if (value !== undefined) return value;
  console.error(USAGE);
  process.exit(2);
}

const PARTS: Record<string, (devices: Devices) => Promise<Row[]>> = {
  against: () => against(required(ref), values.catalogue, values.only?.split(',')),
  model: (devices) => model(devices, required(values.catalogue), values.only?.split(',')),
  compilers: () => compilers(values.only?.split(',')),
  indicators,
  registers,
  rivals: async (devices) => [...(await rivals(devices)), ...(await secularRivals(devices))],
  secular: secularRivals,
  schemes,
  population,
  hindcasts: ({ gpu }) => hindcasts(gpu, required(values.data), join('docs', 'pictures', 'hindcasts.png')),
  forecasts: ({ gpu }) => hindcasts(gpu, required(values.data), undefined, true),
  futures: () => futures(required(values.catalogue)),
  catalogue: () => catalogue(required(values.catalogue)),
};
if (positionals.length === 0 || positionals.some((name) => !Object.hasOwn(PARTS, name))) required(undefined);

const devices = {
  gpu: await openDevice({ backend: 'webgpu' }),
  simd: await openDevice({ backend: 'simd' }),
  f64: await openDevice({ backend: 'cpu' }),
};
try {
  for (const name of positionals) {
    const rows = await PARTS[name](devices);
    console.table(rows);
    const machine = {
      adapter: devices.gpu.info.adapter,
      processor: cpus()[0].model,
      cores: cpus().length,
      node: process.version,
    };
    mkdirSync(RESULTS, { recursive: true });
    writeFileSync(join(RESULTS, `${name}.json`), `${JSON.stringify({ format_version: 1, machine, rows }, null, 2)}\n`);
  }
} finally {
  await Promise.all(Object.values(devices).map((device) => device.close()));
}
// The Dawn under gpu.js would keep the process alive.
process.exit();
