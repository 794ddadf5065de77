// Measurements beside `penumbra bench`. Each part prints a table, and replaces its file in bench/results.
//
//   npm run bench -- targets rivals schemes population catalogue reentries [--spike spike.mjs] [--catalogue FILE] [--data FOLDER]

import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openDevice } from 'penumbra-orbits';
import { RESULTS, type Devices, type Row } from './measure.js';
import { reentries } from './reentries.js';
import { rivals } from './rivals.js';
import { schemes } from './schemes.js';
import { catalogue, population } from './sizes.js';
import { targets } from './targets.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { spike: { type: 'string' }, catalogue: { type: 'string' }, data: { type: 'string' } },
});

const PARTS: Record<string, (devices: Devices) => Promise<Row[]>> = {
  targets: (devices) => targets(devices, values.spike),
  rivals,
  schemes,
  population,
  reentries: (devices) => reentries(devices, values.data ?? ''),
  catalogue: () => catalogue(values.catalogue ?? ''),
};

if (
  positionals.length === 0 ||
  positionals.some((name) => !Object.hasOwn(PARTS, name)) ||
  (positionals.includes('catalogue') && !values.catalogue) ||
  (positionals.includes('reentries') && !values.data)
) {
  console.error(
    `Name parts from: ${Object.keys(PARTS).join(', ')}. catalogue needs --catalogue, a file of element sets, and reentries needs --data.`,
  );
  process.exit(2);
}

const devices = { gpu: await openDevice({ backend: 'webgpu' }), f64: await openDevice({ backend: 'cpu' }) };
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
  await Promise.all([devices.gpu.close(), devices.f64.close()]);
}
