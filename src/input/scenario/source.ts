import { parse as parseToml, stringify as stringifyToml, TomlError } from 'smol-toml';
import { InputError, messageOf, shown } from '../../basics/errors.js';
import type { Checked } from '../../basics/validation.js';
import type { ScenarioInput } from './schema.js';

export type Table = Record<string, unknown>;

const isTable = (value: unknown): value is Table => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads TOML or JSON, whichever the text is. The result is not checked yet. */
export function parseScenarioText(text: string): Table {
  if (/^\s*\{/.test(text)) return parseJson(text) as Table;
  try {
    return plainToml(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '');
    throw new InputError(`line ${error.line}: ${cause}, in ${shown(text.split('\n')[error.line - 1] ?? '')}`);
  }
}

/** Strings and comments, which are passed over, or a date without quotes that stands as a value. */
const BARE_DATE =
  /"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|(?<==[ \t]{0,80})(\d{4}-\d\d-\d\d(?:[Tt ]\d\d:[\d:.]+(?:[Zz]|[+-]\d\d:\d\d)?)?)/g;

/** Dates without quotes stay text, since the parser would take 30 February for a day in March. */
function plainToml(text: string): Table {
  const quoted = text.replace(BARE_DATE, (whole, date?: string) => (date ? `"${date}"` : whole));
  const plain = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  return JSON.parse(JSON.stringify(parseToml(quoted), plain)) as Table;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const place = position ? `line ${text.slice(0, Number(position)).split('\n').length}: ` : '';
    throw new InputError(`${place}this is not valid JSON (${messageOf(error).replace(/\s+/g, ' ').slice(0, 120)})`);
  }
}

/** Reads `key=value`. The value is TOML, or else plain text. */
export function parseOverride(assignment: string): [key: string, value: unknown] {
  const [, key, value] = (/^\s*([\w.[\]-]+)\s*=(.*)$/s.exec(assignment) ?? []) as (string | undefined)[];
  if (key === undefined || value === undefined)
    throw new InputError(`--set needs key=value, like forces.shadow=none, not ${shown(assignment)}`);
  try {
    return [key, plainToml(`value = ${value}`).value];
  } catch {
    const list = /^\[(.*)\]$/.exec(value.trim())?.[1];
    return [key, list === undefined ? value.trim() : list.split(',').map((item) => item.trim())];
  }
}

/** Setting a key drops the one that it stands in for. */
const RIVALS: Partial<Record<string, string[]>> = {
  years: ['until', 'time'],
  until: ['years'],
  time: ['years'],
  space_weather: ['solar_activity'],
  solar_activity: ['space_weather'],
  height_km: ['a_km', 'e', 'perigee_height_km', 'apogee_height_km'],
  e_cos_argp: ['e', 'argp_deg'],
  e_sin_argp: ['e', 'argp_deg'],
  i_cos_raan_deg: ['i_deg', 'raan_deg'],
  i_sin_raan_deg: ['i_deg', 'raan_deg'],
  harmonics: ['degree', 'order'],
  values: ['from', 'to', 'count'],
  from: ['values'],
  to: ['values'],
  local_time_h: ['raan_deg'],
  raan_deg: ['local_time_h'],
  normal: ['uniform', 'log_uniform'],
  uniform: ['normal', 'log_uniform'],
  log_uniform: ['normal', 'uniform'],
  mean_anomaly_deg: ['resonant_angle_deg', 'true_anomaly_deg'],
  true_anomaly_deg: ['resonant_angle_deg', 'mean_anomaly_deg'],
  resonant_angle_deg: ['mean_anomaly_deg', 'true_anomaly_deg'],
};

type KeysOf<T> = T extends readonly (infer Item)[]
  ? `${`[${number}]` | `.${number}`}${'' | KeysOf<Item>}`
  : T extends object
    ? { [Key in keyof T & string]-?: `.${Key}${'' | KeysOf<T[Key]>}` }[keyof T & string]
    : never;
/** Like `forces.shadow` or `objects[0].amr`. */
export type ScenarioKey = KeysOf<ScenarioInput> extends infer Key ? (Key extends `.${infer Rest}` ? Rest : never) : never;

/**
 * A copy of a scenario with keys replaced, in order.
 * @example withOverrides(scenario, [['forces.shadow', 'none'], ['objects[0].amr', 5]])
 */
export function withOverrides<T extends object, Key extends string = string>(
  scenario: T,
  overrides: Iterable<readonly [key: Checked<Key, ScenarioKey>, value: unknown]>,
): T {
  const replaced = (target: unknown, [key, ...rest]: string[], value: unknown, whole: string): unknown => {
    if (key === '__proto__') throw new InputError(`${whole} is not a known key`);
    const inner = (old: unknown): unknown => (rest.length ? replaced(old, rest, value, whole) : value);
    if (Array.isArray(target)) {
      if (!/^\d+$/.test(key) || Number(key) >= target.length) throw new InputError(`${whole}: that list has no item ${key}`);
      return (target as unknown[]).with(Number(key), inner(target[Number(key)]));
    }
    const kept = Object.entries(isTable(target) ? target : {}).filter(
      ([name]) => !(Object.hasOwn(RIVALS, key) && RIVALS[key]?.includes(name)),
    );
    return { ...Object.fromEntries(kept), [key]: inner(kept.find(([name]) => name === key)?.[1]) };
  };
  let result: unknown = scenario;
  for (const [key, value] of overrides) result = replaced(result, key.replace(/\]/g, '').split(/[.[]/), value, key);
  return result as T;
}

/** A scenario as TOML. */
export const scenarioText = (scenario: object): string => `${stringifyToml(scenario)}\n`;
