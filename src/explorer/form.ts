// Each control of the form is named by the key of the scenario that it sets.
import {
  axesFor,
  type AxisRange,
  axisTitle,
  endsOf,
  hasDragByDefault,
  hasEpochAxis,
  type MapOutline,
  messageOf,
  methodNamed,
  METHODS,
  outlineMap,
  parseOverride,
  parseScenarioText,
  withAxis,
  withOverrides,
} from '../browser.js';
import { byId, make, part, showMessage } from './dom.js';
import { PRESETS } from './packaged.js';
import { keyOf, type MapScenario } from './view.js';

type Control = HTMLInputElement | HTMLSelectElement;

const AXES = ['x', 'y'] as const;
/** Each element, and the keys that may stand in for it. */
const ELEMENTS = [
  ['a_km', 'height_km', 'perigee_height_km'],
  ['e', 'apogee_height_km', 'height_km', 'e_cos_argp'],
  ['i_deg', 'i_cos_raan_deg'],
  ['raan_deg', 'local_time_h', 'i_sin_raan_deg'],
  ['argp_deg', 'e_sin_argp'],
  ['mean_anomaly_deg', 'true_anomaly_deg', 'resonant_angle_deg'],
  ['amr', 'area_m2'],
];

/** An input for each element that is no axis, under the key that the scenario uses for it. */
function elementInputs({ orbit = {}, grid }: MapScenario): HTMLElement[] {
  const axes = [grid.x.key, grid.y.key];
  const isUsed = (name: string): boolean => name in orbit || axes.includes(name);
  // The two parts of a vector go together.
  const partnerOf = (name: string): string => name.replace(/_cos_|_sin_/, (one) => (one === '_cos_' ? '_sin_' : '_cos_'));
  const keys = ELEMENTS.map((names) => names.find((name) => isUsed(name) || isUsed(partnerOf(name))) ?? names[0]);
  const fixed = [...new Set(keys)].filter((key) => !axes.includes(key));
  return fixed.map((key) => {
    const input = Object.assign(document.createElement('input'), { name: `orbit.${key}`, placeholder: 'default' });
    return make('label', [make('span', axisTitle(key)), input]);
  });
}

export const presetNamed = (name: string): MapScenario => parseScenarioText(PRESETS[name]) as MapScenario;
const valueAt = (scenario: unknown, key: string): unknown =>
  key.split('.').reduce((table, name) => (table as Record<string, unknown> | undefined)?.[name], scenario);

/** Each value of a scenario, by its whole key. */
const entriesOf = (value: unknown, key = ''): [string, unknown][] =>
  typeof value === 'object' && value !== null && !(Array.isArray(value) && typeof value[0] !== 'object')
    ? Object.entries(value).flatMap(([name, inner]) => entriesOf(inner, key ? `${key}.${name}` : name))
    : [[key, value]];

export function setOptions(select: HTMLSelectElement, names: string[], titleOf: (name: string) => string): void {
  select.replaceChildren(...names.map((name) => new Option(titleOf(name), name)));
}

export class Form {
  private readonly form = byId('form', HTMLFormElement);
  /** The text with which each control was filled, by its name. */
  private readonly filled = new Map<string, string>();
  /** What the form was filled with, and the same with the axes that have been chosen since. */
  private first = presetNamed('geo');
  private base = this.first;
  private whole: object = {};

  constructor(onSubmit: (scenario: MapScenario) => void, onEdit: () => void) {
    const presets = byId('preset', HTMLSelectElement);
    setOptions(
      presets,
      ['', ...Object.keys(PRESETS).filter((name) => 'grid' in presetNamed(name))],
      (name) => name || 'your own',
    );
    this.form.oninput = ({ target }) => {
      const { name, value } = target as Control;
      if (target === presets && value) this.fill(presetNamed(value), outlineMap(presetNamed(value)));
      else if (name.endsWith('.key')) this.chooseAxes();
      // A step that suits one method does not suit another.
      else if (name === 'integrator.method')
        this.control('integrator.step').value = value === this.filled.get(name) ? String(this.filled.get('integrator.step')) : '';
      this.refresh();
      onEdit();
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      const scenario = this.checked();
      if (scenario) onSubmit(scenario);
    };
  }

  fill(scenario: MapScenario, { scenario: whole }: Pick<MapOutline, 'scenario'>): void {
    [this.first, this.whole] = [scenario, whole];
    const isEarth = whole.system === undefined;
    for (const id of ['earth', 'start']) part(id).hidden = !isEarth;
    const methods = [...new Set(['wisdom-holman', ...METHODS.slice(1).map(({ name }) => name), 'auto', whole.integrator.method])];
    setOptions(byId('method', HTMLSelectElement), methods, (name) => (name === methods[0] ? 'direct' : name));
    part('span-title').textContent = isEarth ? 'Span (years)' : 'Span (units of time)';
    byId('span', HTMLInputElement).name = isEarth ? 'years' : 'time';
    this.show(scenario);
    this.refresh();
  }

  /** Whether the form describes another map than this one. */
  differsFrom(scenario: MapScenario | undefined): boolean {
    try {
      return !scenario || keyOf(scenario) !== keyOf(this.read());
    } catch {
      return true;
    }
  }

  /** The form's scenario. If it is unsound, the fault is shown beside the control that causes it. */
  checked(): MapScenario | undefined {
    const faultWithout = (left?: Control): string | undefined => {
      try {
        outlineMap(this.read(left));
        return undefined;
      } catch (error) {
        return messageOf(error);
      }
    };
    const fault = this.edited.length || this.base !== this.first ? faultWithout() : undefined;
    if (fault === undefined) return this.read();
    const control = this.edited.findLast((one) => faultWithout(one) !== fault) ?? this.control('grid.x.key');
    control.ariaInvalid = 'true';
    control.closest('fieldset, .pair')?.after(part('form-problem'));
    showMessage('form-problem', this.inOwnWords(fault));
    control.focus();
    part('form-problem').scrollIntoView({ block: 'center' });
    return undefined;
  }

  private get controls(): Control[] {
    return [...this.form.querySelectorAll<Control>('[name]')];
  }

  private get edited(): Control[] {
    return this.controls.filter((control) => !control.disabled && textOf(control) !== this.filled.get(control.name));
  }

  private control(name: string): Control {
    return this.form.elements.namedItem(name) as Control;
  }

  /** Puts a scenario's values into the controls. */
  private show(scenario: MapScenario): void {
    this.base = scenario;
    part('elements').replaceChildren(...(scenario.system === undefined ? elementInputs(scenario) : []));
    for (const name of AXES)
      setOptions(this.control(`grid.${name}.key`) as HTMLSelectElement, [...this.choicesFor(name).keys()], axisTitle);
    for (const control of this.controls) {
      // An empty order follows the degree, and the rest of the orbit and the grid are as they are given.
      const isAsGiven = /^(orbit|grid|epoch|forces\.order)/.test(control.name);
      const value = valueAt(isAsGiven ? scenario : this.whole, control.name) as string | number | boolean | undefined;
      setText(control, String(value ?? (control.type === 'checkbox' ? false : '')));
      this.filled.set(control.name, textOf(control));
    }
  }

  /** The key that the form was filled with comes back with its own range. */
  private choicesFor(name: 'x' | 'y'): Map<string, AxisRange> {
    const { key } = this.first.grid[name];
    const choices = axesFor(this.base, name);
    return choices.has(key) ? choices.set(key, endsOf(this.first.grid[name])) : choices;
  }

  /** Exchanges an axis, and keeps the user's other edits. */
  private chooseAxes(): void {
    const [name] = AXES.filter((one) => this.control(`grid.${one}.key`).value !== this.base.grid[one].key);
    const keys = AXES.map((one) => this.control(`grid.${one}.key`).value);
    const key = keys[AXES.indexOf(name)];
    const edits = this.edited.filter((control) => !new RegExp(`^grid\\.${name}\\.(key|from|to)`).test(control.name));
    const kept = edits.map((control) => [control.name, textOf(control)]);
    const isAsFirst = AXES.every((one, k) => this.first.grid[one].key === keys[k]);
    this.show(isAsFirst ? this.first : withAxis(this.base, name, key, this.choicesFor(name).get(key) ?? [0, 1]));
    for (const [edited, text] of kept) if (this.form.elements.namedItem(edited)) setText(this.control(edited), text);
  }

  /** Locks what has no effect, and names the settings that have no control. */
  private refresh(): void {
    const { omitted } = methodNamed(this.control('integrator.method').value);
    for (const key of ['drag', 'order'] as const) {
      const control = this.control(`forces.${key}`);
      if (omitted ?? control.disabled) setText(control, String(omitted?.[key] ?? this.filled.get(control.name)));
      control.disabled = omitted !== undefined;
    }
    this.control('epoch').disabled = hasEpochAxis(this.base.grid);
    for (const control of this.controls) control.ariaInvalid = null;
    showMessage('form-problem');
    const others = entriesOf({ ...this.base, output: undefined }).filter(
      ([key, value]) => value !== undefined && !this.form.elements.namedItem(key),
    );
    showMessage(
      'others',
      others.length ? `Also set: ${others.map(([key, value]) => `${key} = ${JSON.stringify(value)}`).join(', ')}.` : '',
    );
    const isUnedited = this.edited.length === 0;
    byId('preset', HTMLSelectElement).value =
      Object.keys(PRESETS).find((name) => isUnedited && keyOf(presetNamed(name)) === keyOf(this.base)) ?? '';
  }

  /** The scenario with what the user changed, but for one control. Values are read as `--set` reads them. */
  private read(left?: Control): MapScenario {
    const edits = this.edited
      .filter((control) => control !== left)
      .map((control): [string, unknown] =>
        textOf(control) ? parseOverride(`${control.name}=${textOf(control)}`) : [control.name, undefined],
      );
    const scenario = withOverrides(this.base, edits);
    // By default the drag follows the orbit, which an edit may have brought into the air or out of it.
    const drag = this.control('forces.drag');
    const isOpen = scenario.system === undefined && !drag.disabled && scenario.forces?.drag === undefined;
    if (isOpen && (edits.length || this.base !== this.first) && String(hasDragByDefault(scenario)) !== textOf(drag))
      edits.push(['forces.drag', textOf(drag) === 'true']);
    return JSON.parse(JSON.stringify(withOverrides(this.base, edits))) as MapScenario;
  }

  /** A message with the labels of the controls in place of their keys. */
  private inOwnWords(message: string): string {
    const labelOf = (control: Control): string =>
      [control.closest('.axis')?.querySelector('legend'), control.closest('label')?.firstChild]
        .map((node) => node?.textContent?.trim())
        .filter(Boolean)
        .join(', ');
    const worded = message
      .replace(/^grid\.(.): (from|to): \w+/, 'grid.$1.$2')
      .replace(/^orbit: /, '')
      .replace(/\b[a-z]+([._]\w+)+\b|^(years|time|epoch)\b/g, (key) => {
        const control = this.controls.find(({ name }) => name === key || name === `orbit.${key}` || name === `${key}.key`);
        return control ? `“${labelOf(control)}”` : axisTitle(key);
      });
    return worded.replace(/^./, (letter) => letter.toUpperCase());
  }
}

const textOf = (control: Control): string =>
  control instanceof HTMLInputElement && control.type === 'checkbox' ? String(control.checked) : control.value.trim();

function setText(control: Control, text: string): void {
  if (control instanceof HTMLInputElement && control.type === 'checkbox') control.checked = text === 'true';
  else control.value = text;
}
