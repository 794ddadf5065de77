// The page opens on the preset geo, as scripts/first-map.js has stored it.

import { outlineMap, type Result } from '../browser.js';
import { presetNamed } from './form.js';
import type { View } from './view.js';

type StoredMap = Pick<Result, 'fingerprint' | 'backend' | 'epoch' | 'years'> & { columns: Record<string, number[]> };

export async function firstView(): Promise<View> {
  const stored = (await (await fetch('first-map.json')).json()) as StoredMap;
  const columns = Object.fromEntries(Object.entries(stored.columns).map(([name, values]) => [name, Float64Array.from(values)]));
  const { scenario, grid } = outlineMap(presetNamed('geo'));
  const map = { ...stored, scenario, grid, columns, status: new Uint8Array(columns.megno.length) };
  return { scenario: presetNamed('geo'), picture: map, finished: map, file: 'a stored run', isFirst: true };
}
