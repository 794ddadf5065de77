import { loadScenario, withOverrides, type ScenarioInput } from 'penumbra-orbits';
import { geoMap, short, timed, type Devices, type Row } from './measure.js';

const MAPS: Record<string, ScenarioInput> = {
  direct: geoMap(48, 3),
  averaged: geoMap(64, 30, { 'integrator.method': 'averaged' }),
  secular: withOverrides(
    loadScenario('lunisolar-fli'),
    Object.entries({ 'grid.x.count': 128, 'grid.y.count': 96, 'forces.sky': 'circular' }),
  ),
};

/** The device's CPU time with each indicator, over that of the same map with none. Each is the least of three. */
export async function indicators({ gpu }: Devices): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [method, map] of Object.entries(MAPS)) {
    const seconds: Record<string, number> = {};
    for (let round = 0; round < 3; round++)
      for (const name of ['none', 'ranges', 'frequencies', 'fli'] as const) {
        const { result } = await timed(gpu, { ...map, regions: false, indicators: name === 'none' ? [] : [name], output: {} });
        seconds[name] = Math.min(round ? seconds[name] : Infinity, result.timing.deviceCpuSeconds);
      }
    const ratioOf = (name: string): number => short(seconds[name] / seconds.none);
    rows.push({ method, ranges: ratioOf('ranges'), frequencies: ratioOf('frequencies'), deviation: ratioOf('fli') });
  }
  return rows;
}
