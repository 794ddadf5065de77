import Ajv from 'ajv';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { loadScenario, presetNames, readResult } from '../../src/index.js';
import { checkScenario } from '../../src/input/scenario/schema.js';
import { parseScenarioText } from '../../src/input/scenario/source.js';
import { writeStarter } from '../../src/node/starter.js';
import { ROOT, slowTest, test } from '../support/machine.js';
import { penumbra, scratch } from '../support/running.js';

const SCHEMA_PATH = join(ROOT, 'dist', 'scenario.schema.json');
const SCHEMA = JSON.parse(readFileSync(SCHEMA_PATH, 'utf8'));
const accepts = new Ajv({ strictTuples: false, allowUnionTypes: true }).compile(SCHEMA);

test('every key of the schema has a description', () => {
  const lacking = [];
  JSON.stringify(SCHEMA, (key, value) => {
    if (key === 'properties' && !value.description)
      lacking.push(...Object.keys(value).filter((name) => !value[name].description));
    return value;
  });
  expect(lacking).toEqual([]);
});

test.each([
  [{ indicators: 'fli', select: { id: 25544, regime: ['leo'] }, environment: { launches: 'none' } }, true],
  [
    { $schema: 'scenario.schema.json', forces: { solar_activity: { f107: 150 }, custom: [{ acceleration_m_s2: 'sun_km' }] } },
    true,
  ],
  [{ yaers: 1 }, false],
  [{ forces: { shadwo: 'none' } }, false],
  [{ forces: { shadow: 'conic' } }, false],
  [{ objects: [{ a_km: 7000, e: 1.5 }] }, false],
  [{ environment: { launches: { repeat_yeras: 1 } } }, false],
  [{ environment: { groups: [{ names: 'A*', avoidanec: 1 }] } }, false],
])('the schema and the program agree on %j', (scenario, isSound) => {
  expect(accepts(scenario)).toBe(isSound);
  if (isSound) checkScenario(scenario);
  else expect(() => checkScenario(scenario)).toThrow();
});

test('each starter is its preset, points to the schema, and meets it', () => {
  const folder = scratch();
  for (const name of presetNames()) {
    const [command] = writeStarter(name, join(folder, `${name}.toml`)).split(' ');
    const text = readFileSync(join(folder, `${name}.toml`), 'utf8');
    expect(fileURLToPath(/^#:schema (.*)/.exec(text)[1])).toBe(SCHEMA_PATH);
    expect(parseScenarioText(text)).toEqual(loadScenario(name));
    expect(text).toContain(`penumbra ${command} ${name}.toml\n`);
    expect(accepts(parseScenarioText(text)), name).toBe(true);
  }
});

slowTest('init replaces nothing unasked, and its scenario runs with the flags of a figure', async () => {
  const cwd = scratch();
  expect((await penumbra(['init'], { cwd })).stdout).toMatch(/penumbra map geo.toml/);
  expect(await penumbra(['init'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining('geo.toml exists') });
  const figure = '--field max_eccentricity --max 0.5 --colour-map magma --title Mine --figure-size 600x500 --format svg';
  await penumbra(`map geo.toml --size 3x3 --years 0.1 --backend cpu --out out ${figure}`.split(' '), { cwd });
  expect(readFileSync(join(cwd, 'out', 'map.svg'), 'utf8')).toMatch(/width="600"[^]*Mine[^]*>0.5<[^]*greatest eccentricity/);
  expect(existsSync(join(cwd, 'out', 'map.png'))).toBe(false);
  expect((await readResult(join(cwd, 'out'))).scenario.output.colour_map).toBe('magma');
  expect((await penumbra(['map', '--min', '3', '--max', '1'], { cwd })).stderr).toMatch(/--min is 3 and --max is 1/);
});

test.each([
  [{ orbit: {}, amr: 1 }, 'orbit.amr'],
  [{ objects: [{}], amr: 1 }, 'objects[0].amr'],
  [{ degree: 4 }, 'forces.degree'],
  [{ forces: { method: 'averaged' } }, 'integrator.method'],
  [{ orbit: { years: 1 } }, 'years'],
  [{ push: 1, forces: { custom: [{ acceleration_m_s2: '', parameters: { push: 2 } }] } }, 'forces.custom[0].parameters.push'],
])('a key in the wrong table of %j is sent to %s', (scenario, key) => {
  expect(() => checkScenario(scenario)).toThrow(`did you mean ${key}?`);
});

test('each help has examples, and only the presets that its command takes', async () => {
  const helpOf = async (...command) => (await penumbra([...command, '--help'])).stdout;
  const commands = Array.from((await helpOf()).split('Commands:')[1].matchAll(/^ {2}(\w+) [[<]/gm), ([, name]) => name);
  const names = commands.filter((name) => name !== 'help');
  const helps = Object.fromEntries(await Promise.all(names.map(async (name) => [name, await helpOf(name)])));
  for (const name of names) expect(helps[name]).toContain(`Examples:\n  penumbra ${name}`);
  const presetsOf = (name) => helps[name].split('Presets:')[1]?.trim().split(/,\s+/);
  expect([presetsOf('evolve'), presetsOf('devices'), presetsOf('plot')]).toEqual([['futures'], undefined, undefined]);
  expect([presetsOf('map').includes('graveyard'), presetsOf('propagate').includes('graveyard')]).toEqual([false, true]);
});
