import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { decode } from 'fast-png';
import { expect } from 'vitest';
import { TLE } from '../input/samples.js';
import { PYTHON, slowTest, test } from '../support/machine.js';
import { distance, penumbra, scratch, start } from '../support/running.js';

const SMALL_MAP = ['map', '--size', '5x3', '--years', '1', '--out', 'out'];

test('map prints only JSON, writes its files, and can be drawn again', async () => {
  const cwd = scratch();
  const { status, stdout, stderr } = await penumbra([...SMALL_MAP, '--json'], { cwd });
  const { objects, grid } = JSON.parse(stdout);
  expect([status, objects.length, objects[6].id, grid.x.values]).toEqual([0, 15, 'cell-6', [-5, 35, 75, 115, 155]]);
  expect(stderr.split('\n').filter((line) => !/^(A libration|Running on|\[|15 cells|Mean MEGNO|Wrote|$)/.test(line))).toEqual([]);
  expect(decode(readFileSync(join(cwd, 'out', 'map.png'))).width).toBe(1560);
  await penumbra(['plot', 'out', '--field', 'max_eccentricity', '--min', '0', '--out', 'e.svg'], { cwd });
  expect(readFileSync(join(cwd, 'e.svg'), 'utf8')).toMatch(/Greatest eccentricity[^]*semi-major axis a \(km\)[^]*conical shadow/);
  expect((await penumbra(SMALL_MAP, { cwd })).status).toBe(2);
});

slowTest('a zipped catalogue on standard input gives a table, a history, plots and an OEM, in any time zone', async () => {
  const cwd = scratch();
  const input = gzipSync(TLE.replace('EXAMPLE RING', '=1+1 <b>"x"'));
  const flags = ['--years', '0.1', '--sample', '5 d', '--oem', '90006', '--backend', 'cpu', '--json'];
  const [east, west] = await Promise.all(
    ['Asia/Tokyo', 'America/Lima'].map((TZ, k) =>
      penumbra(['propagate', '-', ...flags, '--out', `out${k}`], { cwd, input, env: { TZ } }),
    ),
  );
  expect(east.stdout).toBe(west.stdout);
  expect(east.stderr).toMatch(/amr = 0.01/);
  expect(readdirSync(join(cwd, 'out0')).join(' ')).toBe(
    '90006.oem checkpoint elements.png history.nc objects.csv objects.nc population.png',
  );
  const ring = JSON.parse(east.stdout).objects[5];
  const row = parse(readFileSync(join(cwd, 'out0', 'objects.csv')), { columns: true })[5];
  expect([row.name, Number(row.a_km), row.megno]).toEqual([`'=1+1 <b>"x"`, ring.a_km, '']);
  const last = readFileSync(join(cwd, 'out0', '90006.oem'), 'utf8')
    .trim()
    .split('\n')
    .at(-1)
    .split(' ');
  expect(distance(last.slice(1, 4).map(Number), ring.position_km)).toBeLessThan(1e-5);
  await penumbra(['plot', 'out0', '--format', 'svg'], { cwd });
  expect(readFileSync(join(cwd, 'out0', 'elements.svg'), 'utf8')).toContain('&#60;b&#62;');
  const again = await penumbra(['propagate', 'out0/objects.csv', '--years', '0', '--json'], { cwd });
  expect(distance(JSON.parse(again.stdout).objects[5].position_km, ring.position_km)).toBeLessThan(1e-6);
});

slowTest(
  'xarray opens a map and a history, with coordinates and units',
  async () => {
    const cwd = scratch();
    await penumbra([...SMALL_MAP, '--backend', 'cpu'], { cwd });
    await penumbra(['propagate', 'debris', '--years', '0.1', '--backend', 'cpu', '--out', 'list'], { cwd });
    const script = `import xarray as xr
m, h = xr.open_dataset('out/map.nc'), xr.open_dataset('list/history.nc')
print(m.megno.dims, m.a_km.units, float(m.resonant_angle_deg[2]), m.format_version, h.a_km.shape, str(h.id.values[2]))`;
    const { stdout, stderr } = await start(PYTHON, ['-c', script], { cwd });
    expect(stdout.trim(), stderr).toBe("('a_km', 'resonant_angle_deg') km 75.0 1 (5, 3) foil");
  },
  'xarray',
);

test.each([
  [['map', 'nowhere.toml'], /nowhere.toml cannot be read/],
  [['map', 'broken.toml'], /broken.toml: line 2/],
  [['map', '--set', 'forces.mon=false'], /forces.mon .*moon/],
  [['map', '--size', '16384x16384'], /limit/],
  [['map', '--shard', '3/2'], /--shard/],
  [['map', '--colour'], /unknown option/],
  [['propagate', 'empty.tle'], /empty.tle: no usable object/],
  [['plot', 'broken.toml'], /not a result/],
])('%j exits with 2 and a plain message', async (args, message) => {
  const { status, stdout, stderr } = await penumbra(args, {
    cwd: scratch({ 'broken.toml': 'years = 1\nepoch = "', 'empty.tle': '' }),
  });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

slowTest(
  'devices lists adapters that pass, and one can be chosen by index',
  async () => {
    const { adapters, auto } = JSON.parse((await penumbra(['devices', '--json'])).stdout);
    expect([adapters[0].adapter, adapters[0].selfTest.errorKm < 0.2]).toEqual([auto, true]);
    const { stdout } = await penumbra([...SMALL_MAP, '--adapter', '0', '--json'], { cwd: scratch() });
    expect(JSON.parse(stdout).backend).toEqual({ kind: 'webgpu', adapter: auto });
  },
  'webgpu',
);
