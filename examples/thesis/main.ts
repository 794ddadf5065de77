// Runs examples by name, or all of them. With --short each takes seconds, and its numbers mean little.
//
//   npm run example -- stark false-chaos [--short] [--out DIR]

import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openDevice, run, saveFigure } from 'penumbra-orbits';
import { drawChart } from 'penumbra-orbits/theory';
import type { Desk, Example } from './desk.js';
import { amrSweep, falseChaos, geoMaps } from './geostationary.js';
import { classShare, megnoRules } from './indicators.js';
import { caseOrbits, energyError, thereAndBack } from './integrators.js';
import { ownSystem } from './own-system.js';
import { shadowFunctions, shadowsPart } from './shadows.js';
import { stark } from './stark.js';
import { averaged, swing } from './swing.js';

const EXAMPLES: Record<string, Example> = {
  'energy-error': energyError,
  'there-and-back': thereAndBack,
  'case-orbits': caseOrbits,
  'shadow-functions': shadowFunctions,
  'shadows-part': shadowsPart,
  swing,
  averaged,
  'megno-rules': megnoRules,
  'own-system': ownSystem,
  'class-share': classShare,
  'geo-maps': geoMaps,
  'amr-sweep': amrSweep,
  'false-chaos': falseChaos,
  stark,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { short: { type: 'boolean' }, out: { type: 'string', default: join('out', 'thesis') } },
});
const names = positionals.includes('all') ? Object.keys(EXAMPLES) : positionals;
if (names.length === 0 || names.some((name) => !Object.hasOwn(EXAMPLES, name))) {
  console.error(`Name examples from: all, ${Object.keys(EXAMPLES).join(', ')}`);
  process.exit(2);
}

const [device, f64] = await Promise.all([openDevice({}, console.error), openDevice({ backend: 'cpu' })]);
const desk: Desk = {
  pick: (full, short) => (values.short ? short : full),
  run: (scenario) => run(scenario, { device }),
  runInF64: (scenario) => run(scenario, { device: f64 }),
  async save(name, figure) {
    const path = join(values.out, `${name}.png`);
    await saveFigure(path, typeof figure === 'string' ? figure : drawChart(figure));
    console.log(`Wrote ${path}`);
  },
};
try {
  for (const name of names) await EXAMPLES[name](desk);
} finally {
  await Promise.all([device.close(), f64.close()]);
}
