// naga is Firefox's compiler, and is stricter in places than Dawn's.
import { expect } from 'vitest';
import { CLOSE_PAIRS_KERNEL } from '../../src/engine/close-pairs.js';
import { kernelsOf } from '../../src/engine/kernels/kernels.js';
import { linkKernel } from '../../src/engine/kernels/link.js';
import { specialiseAveraged, specialiseShortPeriod } from '../../src/engine/kernels/specialise-averaged.js';
import { specialise } from '../../src/engine/kernels/specialise.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { withDrawnSuns } from '../../src/models/atmosphere/solar-cycles.js';
import { readShaders } from '../../src/node/package-files.js';
import { testWith } from '../support/machine.js';

const { parseWgsl, validate, writeHlsl, writeMsl, writeSpirv } = await import('naga-wasm').catch(() => ({}));

const LOW = { epoch: '2020-01-01', years: 1, objects: [{ a_km: 7000, amr: 1 }] };
const EXPONENTIAL = { density_kg_m3: 1e-12, height_km: 400, scale_height_km: 50 };
const custom = [
  { acceleration_m_s2: '1e-6 * sin(days) * select(normalize(velocity_km_s), 1e-8 * sun_km, amr > floor(position_km.x))' },
];
const SCENARIOS = {
  'Kepler motion': { ...LOW, regions: false, forces: { degree: 0, sun: false, moon: false, drag: false, sky: 'circular' } },
  'every force': { ...LOW, forces: { degree: 4, planets: ['venus'], custom } },
  'a large field': { ...LOW, forces: { degree: 20, exponential_atmosphere: EXPONENTIAL } },
  'several stages': { ...LOW, integrator: { method: 'saba4', corrector: true, eclipses: 'sampled' } },
  'a splitting in coordinates': { ...LOW, integrator: { method: 's4' }, forces: { shadow: 'montenbruck-gill' } },
  'Runge and Kutta': { ...LOW, integrator: { method: 'rk4' } },
  extrapolation: { ...LOW, integrator: { method: 'bulirsch-stoer' } },
  'Hénon and Heiles': { system: 'henon-heiles', time: 1 },
  'the Arnold web': { system: 'arnold-web', time: 1 },
};

async function checkWithNaga(kernel) {
  const module = parseWgsl(
    await linkKernel(readShaders(), kernel, { f64: false, textures: true, workgroupSize: 64, savesRegisters: true }),
  );
  const info = validate(module);
  for (const write of [writeSpirv, writeMsl, writeHlsl]) expect(write(module, info).length).toBeGreaterThan(100);
}

for (const [name, scenario] of Object.entries(SCENARIOS))
  testWith('naga', `naga accepts the kernels for ${name}, and translates them`, async () => {
    for (const indicators of [[], ['megno', 'energy']]) {
      const { advance, convert } = specialise(planRun({ ...scenario, indicators }, NO_FILES));
      for (const kernel of [advance, convert]) await checkWithNaga(kernel);
    }
  });

testWith('naga', 'naga accepts the kernels that move records, find close pairs and measure the peak', async () => {
  await checkWithNaga(CLOSE_PAIRS_KERNEL);
  expect(validate(parseWgsl(readShaders()['kernels/transfer.wgsl']))).toBeDefined();
  await checkWithNaga({ entry: 'peak', conditions: {}, modules: { config: 'const PEAK_ROUNDS = 1;' } });
});

testWith('naga', 'naga accepts the secular kernels', async () => {
  const { advance, convert } = kernelsOf(planRun({ ...LOW, indicators: ['fli'], integrator: { method: 'secular' } }, NO_FILES));
  for (const kernel of [advance, convert]) await checkWithNaga(kernel);
});

for (const indicators of [[], ['megno']])
  testWith('naga', `naga accepts the averaged kernels with the indicators [${indicators}]`, async () => {
    const scenario = { ...LOW, indicators, integrator: { method: 'averaged' }, forces: { degree: 4, solid_tides: true, custom } };
    const plan = planRun(scenario, NO_FILES);
    plan.model.atmosphere = { ...withDrawnSuns(plan.model.atmosphere, 1, [0]), changesDaily: true };
    const { advance, convert } = specialiseAveraged(plan);
    for (const kernel of [advance, convert, specialiseShortPeriod(plan.model, indicators.length > 0).kernel])
      await checkWithNaga(kernel);
  });
