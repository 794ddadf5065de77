// The main jobs on the model of a GPU.
import { evolve, lifetime, loadScenario, run, withOverrides, type ScenarioInput } from 'penumbra-orbits';
import { presetNames } from '#dist/node/load.js';
import { short, type Devices, type Row } from './measure.js';
import { ModelledGpu } from './modelled-gpu.js';

const CUBESAT = { epoch: '2027-01-01', orbit: { height_km: 550, local_time_h: 10.5, mass_kg: 4, area_m2: 0.03 } };
/** Their orbits end, or change their steps, so their kernels have to be run. */
const EVENTFUL = ['corridors', 'gto', 'launch-window', 'thrust'];

export async function model({ gpu }: Devices, catalogue: string, only?: string[]): Promise<Row[]> {
  const device = new ModelledGpu(gpu);
  const rows: Row[] = [];
  const add = async (job: string, scenario: ScenarioInput, work: (given: ScenarioInput) => Promise<unknown>): Promise<void> => {
    if (only && !only.includes(job)) return;
    // A short run passes the known-answer run, and compiles the kernels.
    const brief = { [scenario.system ? 'time' : 'years']: 0.01, ...(scenario.grid && { 'grid.x.count': 3, 'grid.y.count': 3 }) };
    device.onlyCounts = false;
    await work(withOverrides(scenario, Object.entries(brief)));
    device.onlyCounts = scenario.grid !== undefined && !EVENTFUL.includes(job);
    const { host, jobs, lanes, modelled, ideal } = await device.measure(() => work(scenario));
    rows.push({
      job,
      host_s: short(host),
      round_trips: jobs,
      lanes_in_use: short(lanes),
      modelled_s: short(modelled),
      over_ideal: short(modelled / ideal),
    });
  };
  const propagating = (scenario: ScenarioInput): Promise<unknown> => run(scenario, { device });
  for (const name of presetNames()) if (loadScenario(name).grid) await add(name, loadScenario(name), propagating);
  await add('catalogue', { catalogue, years: 100, integrator: { method: 'averaged' } }, propagating);
  const futures = { catalogue, years: 30, select: { regime: ['leo' as const] }, environment: { runs: 4 } };
  await add('futures', futures, (scenario) => evolve(scenario, { device }));
  await add('lifetime', CUBESAT, (scenario) => lifetime(scenario, { device }));
  return rows;
}
