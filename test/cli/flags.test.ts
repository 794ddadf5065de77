import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { slowTest, test } from '../support/machine.js';
import { penumbra, scratch } from '../support/running.js';

const command = (line, files) => penumbra([...line.split(' '), '--backend', 'cpu', '--out', 'out'], { cwd: scratch(files) });

slowTest('lifetime takes units and a clock, and returns from a date on which Astronomy Engine would not', async () => {
  const flags = '--height 550km --local-time 10:30 --mass 4kg --area 300cm2 --epoch 2027-03-23 --draws 2 --json';
  const [object] = JSON.parse((await command(`lifetime ${flags}`)).stdout).lifetimes;
  expect(object).toMatchObject({ ballistic_m2_kg: expect.closeTo(0.0165, 6), perigee_height_km: expect.closeTo(550, 0) });
});

test.each([
  ['lifetime --height -5 --amr 1', /error: --height must be a number from 0/],
  ['lifetime --height 4kg --amr 1', /--height <km>.*'4kg'.*in km/],
  ['lifetime --perigee 500 --amr 1', /error: [^\n]*--apogee/],
  ['lifetime --height 500 --amr 1 --epoch soon', /error: --epoch: /],
  ['map --size 99999x2', /--size must be a whole number/],
  ['evolve --runs 0', /--runs must be/],
])('the refusal of %s names the flag', async (line, message) => {
  const { status, stderr } = await command(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

const STATES = { 'states.csv': 'id,a_km\nA,7500\nB,8000\n' };

test('no repeated flag loses a value in silence', async () => {
  const files = { ...STATES, 'a.csv': 'id,mass_kg\nA,10\n', 'b.csv': 'id,area_m2\nA,5\n' };
  const flags = '--properties a.csv --properties b.csv --years 1 --years 0 --set seed=1 --set seed=2 --json';
  const { stdout, stderr } = await command(`propagate states.csv ${flags}`, files);
  expect(JSON.parse(stdout).objects[0].amr).toBe(0.5);
  expect(stderr).toMatch(/--years is given more than once; "0" is used[^]*seed is given more than once; 2 is used/);
  expect(stderr).toContain('Ballistic coefficients: 1 given.');
});

test('bare states have no ballistic coefficients to count', async () => {
  expect((await command('propagate states.csv --years 0.001', STATES)).stdout).toMatch(/2 ok\.\nWrote/);
});

test('a map is stored although its figure cannot be drawn', async () => {
  const out = scratch();
  const { status, stderr } = await penumbra([
    ...'map launch-window --years 0.001 --size 2x2 --backend cpu --out'.split(' '),
    out,
  ]);
  expect([status, existsSync(join(out, 'map.nc'))]).toEqual([0, true]);
  expect(stderr).toMatch(/warning: the result is stored .* but a figure could not be drawn/);
});
