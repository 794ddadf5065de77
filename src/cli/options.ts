import { type Command, InvalidArgumentError, Option } from 'commander';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  BACKENDS,
  type DeviceChoice,
  InputError,
  loadScenario,
  parseOverride,
  quantityIn,
  type ScenarioInput,
  withOverrides,
} from '../internal.js';
import { MESSAGES } from './terminal.js';

export interface ScenarioFlags {
  years?: number;
  method?: string;
  size?: [number, number];
  set?: string[];
  sample?: string;
  oem?: string[];
  regime?: string[];
  name?: string[];
  id?: string[];
  properties?: string[];
  strict?: boolean;
  spaceWeather?: string;
  epoch?: string;
  runs?: number;
  missionYears?: number;
}

export interface OutputFlags {
  out?: string;
  json?: boolean;
  force?: boolean;
}

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

/** A number in `unit`, which may be typed with any unit of the same dimension. */
export const quantity =
  (unit: string) =>
  (text: string): number => {
    const value = quantityIn(unit, text);
    if (value === undefined)
      throw new InvalidArgumentError(`It must be a number${unit && ` in ${unit}, or one with its own unit`}.`);
    return value;
  };

function size(text: string): [number, number] {
  const match = /^(\d+)(?:[x×](\d+))?$/i.exec(text);
  if (!match) throw new InvalidArgumentError('It must be like 64x48.');
  return [Number(match[1]), Number(match.at(2) ?? match[1])];
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const listed = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(',').map((item) => item.trim())];

/** Of a flag that takes one value, the last counts, but not in silence. */
export function warnOfRepeats(command: Command): void {
  for (const option of command.options) {
    if (!option.required || option.variadic || option.parseArg === repeated || option.parseArg === listed) continue;
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      if (earlier !== undefined && earlier !== value) warnOfReplacement(String(option.long), earlier, value);
      earlier = value;
    });
  }
}

function warnOfReplacement(name: string, earlier: unknown, later: unknown): void {
  MESSAGES.onWarning(`${name} is given more than once; ${JSON.stringify(later)} is used, and not ${JSON.stringify(earlier)}`);
}

/** The scenario keys that flags have set, each with its flag. */
export const flagOfKey = new Map<string, string>();

/** A refusal in the words that the user typed. A key that is also a plain word counts only where it heads a message. */
export function namingFlags(message: string): string {
  const typed = flagOfKey.has('objects[0]') ? message.replace(/objects\[0\](\.|: )/, '') : message;
  return typed.replace(
    /(?<=^|: )[a-z]+(?=:| must| is)|(?<![\w./-])[a-z]+[._][\w.]*\w(\[\d+\])?/g,
    (key) => flagOfKey.get(key.replace(/\[.*/, '')) ?? key,
  );
}

export function addScenarioFlags(command: Command, kinds: ('map' | 'objects')[]): Command {
  command
    .option('--epoch <date>', 'the start, like 2027-01-01')
    .option('--years <n>', 'the span; negative runs backwards', quantity('years'))
    .option('--method <name>', 'direct, averaged, secular, or auto for the cheapest that is right');
  if (kinds.includes('map')) command.option('--size <XxY>', 'the grid, like 64x48', size);
  command.option('--sample <interval>', 'keep a history, like "10 d"');
  if (kinds.includes('objects'))
    addSelectionFlags(command.option('--oem <ids>', 'write CCSDS OEM files for these objects', listed));
  return addWeatherAndSet(command);
}

export function addSelectionFlags(command: Command): Command {
  return command
    .option('--regime <names>', 'select by regime: leo, meo, gto, geo, heo, deep', listed)
    .option('--name <pattern>', 'select by a part of the name; * stands for anything', repeated)
    .option('--id <ids>', 'select by id', listed)
    .option(
      '--properties <csv>',
      'a table by id of mass_kg, area_m2, kind and the like, or a SATCAT or GCAT; repeatable',
      repeated,
    )
    .option('--strict', 'stop at the first bad record or unused column');
}

export function addWeatherAndSet(command: Command): Command {
  return command
    .option('--space-weather <file>', "CelesTrak's daily file of F10.7 and Ap, in place of the built-in monthly means")
    .option('--set <key=value>', 'override a scenario key; repeatable', repeated);
}

export function addOutputFlags(command: Command): Command {
  return command
    .option('--out <dir>', 'where results go (default: a new folder in out/)')
    .option('--json', 'print the result as JSON')
    .option('--force', 'replace an earlier result in --out');
}

export function addDeviceFlags(command: Command): Command {
  return command
    .addOption(new Option('--backend <name>', 'auto takes the best there is; the others never fall back').choices(BACKENDS))
    .option('--adapter <index|name>', 'one of the adapters that `penumbra devices` lists')
    .option('--require-gpu', 'stop if there is no hardware adapter')
    .option('--threads <n>', 'threads of the simd and cpu back ends', number);
}

export const deviceChoice = ({ backend, adapter, threads, requireGpu }: DeviceChoice): DeviceChoice => ({
  backend,
  adapter,
  threads,
  requireGpu,
});

export function scenarioFrom(source: string, flags: ScenarioFlags): ScenarioInput {
  const scenario = loadScenario(source, MESSAGES.onWarning);
  if (flags.size && !scenario.grid) throw new InputError(`--size is for maps, and ${source} has no grid`);
  return withFlags(scenario, flags);
}

export function withFlags(scenario: ScenarioInput, flags: ScenarioFlags): ScenarioInput {
  const shortcuts: [flag: string, key: string, value: unknown][] = [
    ['--epoch', 'epoch', flags.epoch],
    ['--years', 'years', flags.years],
    ['--method', 'integrator.method', flags.method],
    ['--size', 'grid.x.count', flags.size?.[0]],
    ['--size', 'grid.y.count', flags.size?.[1]],
    ['--sample', 'output.sample', flags.sample],
    ['--oem', 'output.oem', flags.oem],
    ['--regime', 'select.regime', flags.regime],
    ['--name', 'select.name', flags.name],
    ['--id', 'select.id', flags.id],
    ['--properties', 'properties', flags.properties?.length === 1 ? flags.properties[0] : flags.properties],
    ['--strict', 'strict', flags.strict],
    ['--space-weather', 'forces.space_weather', flags.spaceWeather],
    ['--mission-years', 'disposal.mission_years', flags.missionYears],
    ['--runs', 'environment.runs', flags.runs],
  ];
  const overrides = (flags.set ?? []).map(parseOverride);
  for (const [flag, key, value] of shortcuts) {
    if (value === undefined) continue;
    overrides.push([key, value]);
    flagOfKey.set(key, flag);
  }
  for (const [i, [key, value]] of overrides.entries()) {
    const later = overrides.slice(i + 1).find(([other]) => other === key);
    if (later && later[1] !== value) warnOfReplacement(key, value, later[1]);
  }
  return withOverrides(scenario, overrides);
}

/** out/<name>, or out/<name>-2 and so on when that is taken. `latest` asks for the last one that is. */
export function defaultFolder(source: string, suffix = '', latest = false): string {
  const stem = source === '-' ? 'input' : basename(source).replace(/(.)\..*/, '$1');
  const numbered = (n: number): string => join('out', `${stem}${suffix}${n > 1 ? `-${n}` : ''}`);
  let free = 1;
  while (existsSync(numbered(free))) free++;
  return numbered(latest ? Math.max(1, free - 1) : free);
}
