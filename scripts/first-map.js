// Stores the map that the explorer opens on. Run it after a build, whenever the preset geo or its physics changes.
import { writeFileSync } from 'node:fs';
import { loadScenario, readResult, run } from '../dist/index.js';

const FIELDS = ['megno', 'max_eccentricity', 'min_perigee_height_km'];
const DIGITS = 4;

const [stored] = process.argv.slice(2);
const { fingerprint, backend, epoch, years, status, columns } = await (stored ? readResult(stored) : run(loadScenario('geo')));
if (status.some(Boolean)) throw new Error('the page takes every cell of its first map to be in orbit');
const rounded = FIELDS.map((name) => [name, Array.from(columns[name], (value) => Number(value.toPrecision(DIGITS)))]);
const map = { format_version: 1, fingerprint, backend, epoch, years, columns: Object.fromEntries(rounded) };
writeFileSync('src/explorer/first-map.json', `${JSON.stringify(map)}\n`);
