// Each control of the form is named by the key of the scenario that it sets.

import {
  axisTitle,
  hasEpochAxis,
  outlineMap,
  parseOverride,
  parseScenarioText,
  withOverrides,
  type MapOutline,
} from '../browser.js';
import { byId, make, part } from './dom.js';
import { PRESETS } from './packaged.js';
import { keyOf, type MapScenario } from './view.js';

type Control = HTMLInputElement | HTMLSelectElement;

/** Where an axis starts out when it is given a new key. */
const RANGES: Partial<Record<string, [number, number] | [string, string]>> = {
  epoch: ['2026-01-01', '2027-01-01'],
  a_km: [42114, 42214],
  e: [0, 0.5],
  i_deg: [0, 90],
  e_cos_argp: [-0.1, 0.1],
  e_sin_argp: [-0.1, 0.1],
  i_cos_raan_deg: [-20, 20],
  i_sin_raan_deg: [-20, 20],
  amr: [0, 20],
  cr: [1, 2],
  ballistic_m2_kg: [0.001, 0.1],
  perigee_height_km: [150, 600],
  apogee_height_km: [20000, 40000],
};

/** Each element, and the keys that may stand in for it. */
const ELEMENTS = [
  ['a_km', 'height_km', 'perigee_height_km'],
  ['e', 'apogee_height_km', 'height_km'],
  ['i_deg'],
  ['raan_deg', 'local_time_h'],
  ['argp_deg'],
  ['mean_anomaly_deg', 'true_anomaly_deg', 'resonant_angle_deg'],
];

/** An input for each element that is no axis, under the key that the scenario uses for it. */
function elementInputs({ orbit = {}, grid }: MapScenario): HTMLElement[] {
  const axes = [grid.x.key, grid.y.key];
  const keys = ELEMENTS.map((names) => names.find((name) => name in orbit || axes.includes(name)) ?? names[0]);
  const fixed = [...new Set(keys)].filter((key) => !axes.includes(key));
  return fixed.map((key) => {
    const input = Object.assign(document.createElement('input'), { name: `orbit.${key}`, placeholder: 'default' });
    return make('label', [make('span', axisTitle(key)), input]);
  });
}

export const presetNamed = (name: string): MapScenario => parseScenarioText(PRESETS[name]) as MapScenario;

const valueAt = (scenario: unknown, key: string): unknown =>
  key.split('.').reduce((table, name) => (table as Record<string, unknown> | undefined)?.[name], scenario);

export function setOptions(select: HTMLSelectElement, names: string[], titleOf: (name: string) => string): void {
  select.replaceChildren(...names.map((name) => new Option(titleOf(name), name)));
}

export class Form {
  private readonly form = byId('form', HTMLFormElement);
  private controls: Control[] = [];
  private readonly filled = new Map<Control, string>();
  private base = presetNamed('geo');

  constructor(onSubmit: (scenario: MapScenario) => void, onEdit: () => void) {
    const presets = byId('preset', HTMLSelectElement);
    setOptions(
      presets,
      ['', ...Object.keys(PRESETS).filter((name) => 'grid' in presetNamed(name))],
      (name) => name || 'your own',
    );
    presets.onchange = () => {
      if (presets.value) this.fill(presetNamed(presets.value), outlineMap(presetNamed(presets.value)));
    };
    this.form.oninput = onEdit;
    this.form.onsubmit = (event) => {
      event.preventDefault();
      onSubmit(this.read());
    };
    for (const axis of ['x', 'y']) {
      const [key, from, to] = ['key', 'from', 'to'].map(
        (name) => this.form.elements.namedItem(`grid.${axis}.${name}`) as Control,
      );
      key.onchange = () =>
        ([from.value, to.value] = (RANGES[key.value] ?? (key.value.endsWith('_deg') ? [0, 360] : [0, 1])).map(String));
    }
  }

  fill(scenario: MapScenario, { scenario: whole, keys }: Pick<MapOutline, 'scenario' | 'keys'>): void {
    this.base = scenario;
    const isEarth = whole.system === undefined;
    for (const id of ['earth', 'start']) part(id).hidden = !isEarth;
    part('elements').replaceChildren(...(isEarth ? elementInputs(scenario) : []));
    const methods = [...new Set(['wisdom-holman', 'averaged', 'secular', whole.integrator.method])];
    setOptions(byId('method', HTMLSelectElement), methods, (name) => (name === methods[0] ? 'direct' : name));
    byId('epoch', HTMLInputElement).disabled = hasEpochAxis(scenario.grid);
    this.controls = [...this.form.querySelectorAll<Control>('[name]')];
    this.filled.clear();
    part('span-title').textContent = isEarth ? 'Span (years)' : 'Span (units of time)';
    byId('span', HTMLInputElement).name = isEarth ? 'years' : 'time';
    for (const control of this.controls) {
      if (control instanceof HTMLSelectElement && control.name.endsWith('.key')) setOptions(control, keys, axisTitle);
      const value = valueAt(whole, control.name) as string | number | boolean | undefined;
      if (control instanceof HTMLInputElement && control.type === 'checkbox') control.checked = value === true;
      else control.value = String(value ?? '');
      this.filled.set(control, textOf(control));
    }
    byId('preset', HTMLSelectElement).value =
      Object.keys(PRESETS).find((name) => keyOf(presetNamed(name)) === keyOf(scenario)) ?? '';
  }

  /** The scenario with what the user changed. Values are read as `--set` reads them. */
  private read(): MapScenario {
    const changed = this.controls.filter((control) => textOf(control) !== this.filled.get(control));
    const edits = changed.map((control): [string, unknown] =>
      textOf(control) ? parseOverride(`${control.name}=${textOf(control)}`) : [control.name, undefined],
    );
    if (changed.some(({ name }) => name === 'forces.degree')) edits.push(['forces.order', undefined]);
    // A step that suits one method does not suit the other.
    if (changed.some(({ name }) => name === 'integrator.method')) edits.push(['integrator.step', undefined]);
    const scenario = withOverrides(this.base, edits);
    // A key that leaves an axis stays at the middle of its range, and one that joins an axis drops its rival.
    const table = scenario.system === undefined ? 'orbit' : 'start';
    const [before, after] = [this.base, scenario].map(({ grid }) => [grid.x, grid.y]);
    const left = before.filter(
      ({ key }) => !after.some((axis) => axis.key === key) && !changed.some(({ name }) => name === `${table}.${key}`),
    );
    const joined = after.filter(({ key }) => !before.some((axis) => axis.key === key));
    const moves = [
      ...left.map(({ key, from, to }) => [key, key === 'epoch' ? from : (Number(from) + Number(to)) / 2] as const),
      ...joined.map(({ key }) => [key, undefined] as const),
    ];
    return JSON.parse(
      JSON.stringify(
        withOverrides(
          scenario,
          moves.map(([key, value]) => [key === 'epoch' ? key : `${table}.${key}`, value]),
        ),
      ),
    ) as MapScenario;
  }
}

const textOf = (control: Control): string =>
  control instanceof HTMLInputElement && control.type === 'checkbox' ? String(control.checked) : control.value.trim();
