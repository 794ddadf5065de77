import { existsSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { parseScenarioText } from '../../src/browser.js';
import { loadScenario, readBenchReport, readResult, servePage, writeResult } from '../../src/index.js';
import { ROOT, testWith } from '../support/machine.js';
import { coloursAcross, distance, geoMap, objectsOn, penumbra, runOn, scratch, until } from '../support/running.js';

const server = await servePage(0);
const browsers = new Map();
afterAll(() => Promise.all([server.close(), ...[...browsers.values()].map(async (browser) => (await browser).close())]));

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];
const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

/** A page on which any error, and any request to another host, fails the test. */
async function visit(scenario, { gpu = true, query = '?backend=webgpu', ...settings } = {}) {
  if (!browsers.has(gpu))
    browsers.set(gpu, chromium.launch({ executablePath, args: [...QUIET, gpu ? '--enable-unsafe-webgpu' : '--disable-gpu'] }));
  const page = await (await browsers.get(gpu)).newPage({ viewport: { width: 1400, height: 900 }, ...settings });
  const faults = [];
  page.setDefaultTimeout(150_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.context().on(
    'request',
    (request) =>
      !request
        .url()
        .replace(/^blob:/, '')
        .startsWith(server.url) && faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(server.url + query + (scenario ? `#${new URLSearchParams({ scenario: JSON.stringify(scenario) })}` : ''));
  return page;
}

const says = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();
const scenarioIn = (page) => JSON.parse(new URLSearchParams(new URL(page.url()).hash.slice(1)).get('scenario'));
const pixelsOf = (page) => page.locator('#cells').evaluate((canvas) => canvas.toDataURL());

async function saved(page, selector) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(selector)]);
  const path = join(scratch(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

async function pointAt(page, x, y) {
  const box = await page.locator('#plane').boundingBox();
  await page.mouse.move(box.x + x * box.width, box.y + (1 - y) * box.height);
}

testWith('Chromium', 'it opens on a finished map with a title, and says when Compute is due', async () => {
  const page = await visit(undefined, { query: '', viewport: { width: 1366, height: 768 } });
  await says(page, '#status', 'Done: 160 × 160');
  await says(page, '#title', 'Mean MEGNO over 30 years');
  await says(page, '#about:visible', /geostationary.*chaotic/s);
  for (const id of ['#compute', '#export-png', '#export-scenario', '#values']) {
    const { y, height } = await page.locator(id).boundingBox();
    expect(y + height, id).toBeLessThanOrEqual(768);
  }
  expect(coloursAcross(await saved(page, '#export-png'))).toBeGreaterThan(20);

  for (const [control, value] of [
    ['[name="grid.y.key"]', 'e'],
    ['#preset', 'molniya'],
  ]) {
    await page.reload();
    await says(page, '#status', 'Done');
    await page.click('#plane');
    await says(page, '#charts', 'mean MEGNO');
    await says(page, '#values', 'mean MEGNO');
    await page.selectOption(control, value);
    await says(page, '#due:visible', 'Press Compute');
    await pointAt(page, 0.3, 0.3);
    expect([await page.textContent('#values'), await page.textContent('#charts')]).toEqual(['', '']);
  }
  await page.click('#compute');
  await says(page, '#status', 'Computing');
  expect([await page.isVisible('#due'), await page.isVisible('#about')]).toEqual([false, false]);
});

testWith('Chromium', 'a map develops as it is computed, and pauses and stops', async () => {
  const page = await visit(geoMap(40, 40, 30));
  await says(page, '#status', /Computing \d+ × \d+, at/);
  expect(await page.textContent('#adapter')).toMatch(/WebGPU, software/);
  const first = await pixelsOf(page);
  await until(async () => (await pixelsOf(page)) !== first);
  await page.click('#pause');
  const progress = () => page.locator('#progress').evaluate((bar) => bar.value);
  await until(async () => (await progress()) === (await page.waitForTimeout(1500).then(progress)));
  const paused = await progress();
  await page.click('#pause');
  await until(async () => (await progress()) > paused);
  await page.click('#stop');
  await says(page, '#status', 'Stopped');
});

testWith('Chromium', "a linked map is the command line's, and its exports open there", async () => {
  const scenario = geoMap(8, 6, 30, { 'forces.sky': 'real' });
  const page = await visit(scenario);
  await says(page, '#status', 'Done: 8 × 6');
  const [ours, theirs] = [await readResult(await saved(page, '#export-data')), await runOn('webgpu', scenario)];
  const cells = Array.from(theirs.columns.megno, (megno, i) => ({ megno, inPage: ours.columns.megno[i], i }));
  const regular = cells.filter(({ megno }) => megno < 2.2);
  const apart = regular
    .map(({ i }) => distance(...[ours, theirs].map(({ columns }) => [columns.x_km[i], columns.y_km[i], columns.z_km[i]])))
    .sort((a, b) => a - b);
  expect(regular.length).toBeGreaterThan(25);
  expect(regular.filter(({ megno, inPage }) => Math.abs(megno - inPage) > 0.05).length).toBeLessThanOrEqual(1);
  expect(apart[apart.length >> 1]).toBeLessThan(150);
  expect(cells.filter(({ megno, inPage }) => megno > 4 !== inPage > 4).length).toBeLessThanOrEqual(2);

  const out = scratch();
  await writeResult(theirs, out);
  // Cells are sharp in both pictures, not blurred into each other.
  for (const picture of [await saved(page, '#export-png'), join(out, 'map.png')]) {
    expect(coloursAcross(picture)).toBeGreaterThan(3);
    expect(coloursAcross(picture)).toBeLessThan(16);
  }
  const { status, stdout } = await penumbra([
    'map',
    await saved(page, '#export-scenario'),
    '--years',
    '0.1',
    '--json',
    '--out',
    scratch(),
  ]);
  expect([status, JSON.parse(stdout).objects.length]).toEqual([0, 48]);
});

testWith('Chromium', 'hover, click, zoom and back, by mouse and by keyboard', async () => {
  const page = await visit(geoMap(16, 16, 1));
  await says(page, '#status', 'Done: 16 × 16');
  await pointAt(page, 0.01, 0.99);
  await says(page, '#values', /resonant angle σ \(deg\)-5semi-major axis a \(km\)42214.17mean MEGNO/);
  await page.mouse.down();
  await page.mouse.up();
  await says(page, '#charts', /mean MEGNO.*resonant angle.*eccentricity/);
  const whole = await pixelsOf(page);

  await pointAt(page, 0.25, 0.25);
  await page.mouse.down();
  await pointAt(page, 0.5, 0.75);
  await page.mouse.up();
  expect(scenarioIn(page).grid.x.to).toBeCloseTo(75, 0);
  await says(page, '#status', 'Done');
  await until(async () => (await pixelsOf(page)) !== whole);

  await page.click('#back');
  await until(async () => (await pixelsOf(page)) === whole);
  expect([await page.isDisabled('#stop'), await page.isDisabled('#back'), scenarioIn(page).grid.x.to]).toEqual([true, true, 155]);
  await page.focus('#plane');
  for (const key of ['ArrowLeft', 'Shift+ArrowLeft', 'Shift+ArrowLeft', 'Shift+ArrowDown', 'Enter'])
    await page.keyboard.press(key);
  expect(scenarioIn(page).grid.x.to - scenarioIn(page).grid.x.from).toBeCloseTo((2 * 160) / 15, 0);
});

testWith('Chromium', 'the form checks its values, and changes axes, fields and presets', async () => {
  const page = await visit(geoMap(4, 4, 0.5));
  await says(page, '#status', 'Done');
  await page.fill('[name="orbit.amr"]', '-1');
  await page.click('#compute');
  await says(page, '#form-problem', /area-to-mass ratio.* must be a number from 0 to 1000, not -1/);

  await page.fill('[name="orbit.amr"]', '2');
  await page.selectOption('[name="grid.y.key"]', 'e');
  await page.click('#compute');
  expect(scenarioIn(page)).toMatchObject({ orbit: { amr: 2, a_km: 42164.17 }, grid: { y: { key: 'e', to: 0.76 } } });
  await says(page, '#status', 'Done');
  for (const [field, title] of [
    ['max_eccentricity', 'greatest eccentricity'],
    ['sali', 'SALI'],
  ]) {
    await page.selectOption('#field', field);
    await says(page, '#colour-title', title);
  }
  await page.selectOption('#preset', 'henon-heiles');
  await page.fill('#span', '50');
  await page.click('#compute');
  await says(page, '#status', 'Done: 96 × 80');
});

testWith('Chromium', 'the epoch, the fixed elements and the method are shown and edited', async () => {
  const page = await visit(geoMap(4, 4, 0.2));
  await says(page, '#status', 'Done');
  expect(await page.inputValue('#epoch')).toMatch(/^1991-01-25/);
  expect(await page.locator('[name="orbit.a_km"]').count()).toBe(0);
  await page.fill('#epoch', '2020-03-01');
  await page.fill('[name="orbit.i_deg"]', '40');
  await page.selectOption('#method', 'averaged');
  await page.click('#compute');
  await says(page, '#status', 'Done');
  const { scenario, columns } = await readResult(await saved(page, '#export-data'));
  expect(scenario).toMatchObject({ epoch: '2020-03-01', orbit: { i_deg: 40 }, integrator: { method: 'averaged' } });
  expect(columns.mean_i_deg[5]).toBeCloseTo((await objectsOn('cpu', scenario))[5].mean.i_deg, 3);

  await page.selectOption('[name="grid.x.key"]', 'epoch');
  await page.click('#compute');
  await says(page, '#status', 'Done');
  await pointAt(page, 0.01, 0.5);
  await page.mouse.down();
  await page.mouse.up();
  await says(page, '#values', '2026-01-01T00:00');
  await says(page, '#orbit-title', /epoch = 2026-01-01.*in f64/);
  await page.mouse.down();
  await pointAt(page, 0.5, 0.9);
  await page.mouse.up();
  expect(scenarioIn(page).grid.x.to).toMatch(/^2026-07-0/);
});

testWith('Chromium', 'the colours can follow a zoom, and the readout is in view on a small laptop', async () => {
  const page = await visit(geoMap(8, 8, 1, { 'output.field': 'final_a_km', 'output.limits': [42000, 42400] }), {
    viewport: { width: 1366, height: 768 },
  });
  await says(page, '#status', 'Done');
  const tickRange = async () => {
    const ticks = (await page.locator('#colour-ticks span').allTextContents()).map(Number);
    return ticks.at(-1) - ticks[0];
  };
  await until(async () => (await tickRange()) === 400);
  await page.check('#fit-colours');
  await until(async () => (await tickRange()) < 150);
  const whole = await tickRange();
  await pointAt(page, 0.48, 0.48);
  await page.mouse.down();
  await pointAt(page, 0.53, 0.53);
  await page.mouse.up();
  await says(page, '#status', 'Done');
  await until(async () => (await tickRange()) < whole / 4);
  await pointAt(page, 0.5, 0.5);
  const { y, height } = await page.locator('#values').boundingBox();
  expect([y + height <= 768, await page.evaluate(() => globalThis.scrollY)]).toEqual([true, 0]);
});

testWith('Chromium', 'a huge link waits for a click, and a bad one is explained as text', async () => {
  const page = await visit(geoMap(400, 400, 300));
  await says(page, '#offer', /large run/);
  expect(await page.isDisabled('#stop')).toBe(true);
  await page.click('#offer-button');
  await page.click('#stop');
  await page.goto(`${server.url}#${new URLSearchParams({ scenario: JSON.stringify({ '<img src=x>': 1 }) })}`);
  await says(page, '#problem', '<img src=x> is not a known key');
  expect(await page.locator('img').count()).toBe(0);
});

testWith('Chromium', 'a dropped map is browsed, and a catalogue lies on its plane, with names as text', async () => {
  const out = scratch({
    'ring.csv': 'id,name,a_km,resonant_angle_deg\n7,<img src=x>,42164.17,75\n8,far,50000,75\n',
    'junk.nc': '\u0000\u0001',
  });
  await runOn('cpu', geoMap(5, 5, 0.2, { 'grid.x.count': 7 }), { out });
  const page = await visit(geoMap(2, 2, 0.1));
  await says(page, '#status', 'Done');
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], 'map.nc'));
      return transfer;
    },
    [...readFileSync(join(out, 'map.nc'))],
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await says(page, '#status', 'Done: 7 × 5, from map.nc');
  await page.setInputFiles('#file', join(ROOT, 'examples', 'sample.tle'));
  await says(page, '#notice', 'of 6 objects');
  await page.setInputFiles('#file', join(out, 'ring.csv'));
  await says(page, '#notice', '1 of 2 objects');
  await pointAt(page, 0.5, 0.5);
  await says(page, '#values', '7 <img src=x>');
  await page.setInputFiles('#file', join(out, 'junk.nc'));
  await says(page, '#problem', 'junk.nc');
  expect(await page.locator('img').count()).toBe(0);
});

testWith('Chromium', 'it takes the CPU in place of SwiftShader', async () => {
  const page = await visit(geoMap(2, 2, 0.1), { query: '' });
  await says(page, '#adapter', 'CPU, f32x4 (no WebGPU: SwiftShader is slower');
});

testWith('Chromium', 'without WebGPU it says so and computes on the CPU, also at phone width', async () => {
  const page = await visit(geoMap(16, 16, 5), { gpu: false, viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  await says(page, '#status', 'Done: 16 × 16');
  await says(page, '#adapter', 'no WebGPU');
  const { columns, scenario } = await readResult(await saved(page, '#export-data'));
  expect((await objectsOn('simd', scenario))[100].megno).toBe(columns.megno[100]);
  expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(360);
});

testWith('Chromium', 'the benchmark tab saves what the command line reads', async () => {
  const page = await visit(geoMap(2, 2, 0.1), { query: '' });
  await says(page, '#status', 'Done');
  await page.click('#bench-tab');
  await page.selectOption('#bench-seconds', '0.05');
  await page.click('#bench-run');
  await says(page, '#bench-status', 'Done');
  const { workloads, score, machine } = readBenchReport(await saved(page, '#bench-save'));
  expect([score > 0, machine.runtime]).toEqual([true, expect.stringContaining('Chrome')]);
  expect(workloads.map(({ score }) => score > 0)).toEqual(Array(6).fill(true));
});

test("the server is on loopback, gives only the page's files, and stops when told", async () => {
  const running = penumbra(['explore', '--port', '0']);
  onTestFinished(() => running.child.kill());
  await until(() => running.output.stdout.includes('Ctrl-C'));
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(running.output.stdout);
  const statusOf = (path, headers) =>
    new Promise((resolve) =>
      get({ host: '127.0.0.1', port, path, headers }, (response) => resolve(response.resume().statusCode)),
    );
  const paths = ['/', '/main.js?x', '/../index.js', '/%2e%2e/%2e%2e/package.json', '/%'];
  expect(await Promise.all([...paths.map((path) => statusOf(path)), statusOf('/', { host: 'elsewhere.test' })])).toEqual([
    200, 200, 404, 404, 404, 403,
  ]);
  expect(await penumbra(['explore', '--port', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it is taken'),
  });
  running.child.kill('SIGINT');
  expect((await running).status).toBe(0);
});

test('the page is written as static files, over nothing unasked', async () => {
  const out = scratch();
  const statuses = [await penumbra(['explore', '--out', out]), await penumbra(['explore', '--out', out])].map(
    ({ status }) => status,
  );
  expect([statuses, existsSync(join(out, 'index.html')), existsSync(join(out, 'worker.js'))]).toEqual([[0, 2], true, true]);
});

const ON_CPU = { query: '', gpu: false };
const control = (page, name) => page.locator(`[name="${name}"]`);

testWith('Chromium', 'Stop shows the last finished grid, and no part of the span', async () => {
  const page = await visit(geoMap(32, 32, 20), ON_CPU);
  await says(page, '#status', /Computing 16 × 16, at/);
  await page.click('#stop');
  await until(async () => (await page.locator('#cells').evaluate((canvas) => canvas.width)) === 8, 10);
});

testWith('Chromium', 'the form shows all that is computed, and is what Export saves', async () => {
  const page = await visit(undefined, ON_CPU);
  await says(page, '#status', 'Done');
  await page.selectOption('#preset', 'molniya');
  const exported = async () => parseScenarioText(readFileSync(await saved(page, '#export-scenario'), 'utf8'));
  const molniya = await exported();
  expect(molniya).toEqual(loadScenario('molniya'));
  expect([await control(page, 'forces.drag').isDisabled(), await control(page, 'forces.drag').isChecked()]).toEqual([
    true,
    false,
  ]);
  await says(page, '#others', 'indicators');
  await control(page, 'forces.degree').fill('3');
  expect((await exported()).forces).toEqual({ ...molniya.forces, degree: 3 });

  await page.selectOption('#preset', 'geo');
  expect(await page.isVisible('#due')).toBe(false);
  for (const [name, there, back] of [
    ['years', '3', '30'],
    ['grid.y.key', 'e', 'a_km'],
  ]) {
    for (const value of [there, back]) {
      await (name === 'years' ? control(page, name).fill(value) : control(page, name).selectOption(value));
      expect(await page.isVisible('#due'), `${name} = ${value}`).toBe(value === there);
    }
  }
});

testWith('Chromium', 'the Drag box does not tick itself, and the warnings of the run reach the page', async () => {
  const page = await visit(geoMap(2, 2, 0.01, { indicators: [] }), ON_CPU);
  await says(page, '#status', 'Done');
  await control(page, 'grid.y.from').fill('7000');
  await control(page, 'grid.y.to').fill('7100');
  await page.click('#compute');
  await says(page, '#notice', 'with drag off');
  expect(await control(page, 'forces.drag').isChecked()).toBe(false);
});

testWith('Chromium', 'an error comes into view beside its field, in the words of the form', async () => {
  const page = await visit(undefined, { ...ON_CPU, viewport: { width: 400, height: 700 } });
  await says(page, '#status', 'Done');
  await control(page, 'grid.y.count').fill('0');
  await page.click('#compute');
  await says(page, '#form-problem', '“Up, Cells” must be a whole number');
  const [problem, field] = [await page.locator('#form-problem').boundingBox(), await control(page, 'grid.y.count').boundingBox()];
  expect(field.y > 0 && problem.y - field.y < 120 && problem.y + problem.height < 700).toBe(true);
});
