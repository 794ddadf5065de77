import { type Command, Option } from 'commander';
import { type DeviceChoice, InputError, lifetime, type ScenarioInput } from '../../internal.js';
import { forecastLines } from '../lifetime-summary.js';
import {
  addDeviceFlags,
  addOutputFlags,
  addSelectionFlags,
  addWeatherAndSet,
  defaultFolder,
  deviceChoice,
  flagOfKey,
  number,
  type OutputFlags,
  quantity,
  type ScenarioFlags,
  scenarioFrom,
  withFlags,
} from '../options.js';
import { MESSAGES, print, printJson, progressBar, say } from '../terminal.js';

interface LifetimeFlags extends ScenarioFlags, OutputFlags, DeviceChoice {
  within?: number;
  draws?: number;
}

/** Each flag of an orbit, with its unit, and the key that it sets. */
const ORBIT_FLAGS = [
  ['--height <km>', 'height_km', 'the mean height of a circular orbit'],
  ['--perigee <km>', 'perigee_height_km', 'the mean height of the perigee'],
  ['--apogee <km>', 'apogee_height_km', 'the mean height of the apogee'],
  ['--inclination <deg>', 'i_deg', 'the inclination'],
  ['--local-time <h>', 'local_time_h', 'the local time of the ascending node; the orbit is then sun-synchronous'],
  ['--raan <deg>', 'raan_deg', 'the ascending node'],
  ['--argp <deg>', 'argp_deg', 'the argument of perigee'],
  ['--mass <kg>', 'mass_kg', 'the mass'],
  ['--area <m2>', 'area_m2', 'the mean cross-section'],
  ['--amr <m2/kg>', 'amr', 'area over mass, in place of both'],
  ['--cd <n>', 'cd', 'the drag coefficient (default: 2.2)'],
].map(([flags, key, description]) => ({
  key,
  option: new Option(flags, description).argParser(quantity(/<(.*)>/.exec(flags)?.[1].replace(/^n$/, '') ?? '')),
}));

const USUAL_INCLINATION_DEG = 51.6;
/** Above this, the Sun and Moon move a perigee by more than the air's scale height. */
const LUNISOLAR_APOGEE_KM = 10_000;

export function addLifetimeCommand(program: Command): void {
  const command = program
    .command('lifetime')
    .description('say when an orbit re-enters, over draws of the future Sun')
    .argument('[input]', 'a catalogue or a scenario, in place of the flags of an orbit');
  for (const { option } of ORBIT_FLAGS) command.addOption(option);
  command
    .option('--epoch <date>', "the start (default: today, or the catalogue's own)")
    .option('--years <n>', 'the longest span to follow (default: 100)', quantity('years'))
    .option('--mission-years <n>', 'the time until the end of the mission, from which a rule counts', quantity('years'))
    .option('--method <name>', 'averaged, which is the default, or direct')
    .option('--within <years>', 'find the highest orbit that re-enters in this time', quantity('years'))
    .option('--draws <n>', 'draws of each object (default: 384, or fewer for a large catalogue)', number);
  addOutputFlags(addDeviceFlags(addWeatherAndSet(addSelectionFlags(command)))).action(
    async (source: string | undefined, flags: LifetimeFlags) => {
      const given = ORBIT_FLAGS.map(
        ({ key, option }) => [key, command.getOptionValue(option.attributeName())] as [string, number | undefined],
      );
      const orbit = Object.fromEntries(given.filter(([, value]) => value !== undefined));
      if (source !== undefined && Object.keys(orbit).length)
        throw new InputError(
          `${source} and the flags both give the orbit; keep one. A catalogue's masses and areas go into --properties`,
        );
      if (source === undefined) {
        flagOfKey.set('objects[0]', '');
        for (const { key, option } of ORBIT_FLAGS) flagOfKey.set(key, String(option.long));
      }
      const scenario = source === undefined ? withFlags(typedScenario(orbit, flags), flags) : scenarioFrom(source, flags);
      await runLifetime(scenario, flags, source ?? 'lifetime');
    },
  );
}

function typedScenario(orbit: Partial<Record<string, number>>, { within }: LifetimeFlags): ScenarioInput {
  if ((orbit.height_km ?? orbit.perigee_height_km ?? orbit.apogee_height_km ?? within) === undefined)
    throw new InputError('give --height, or --perigee and --apogee, or a catalogue');
  if (!orbit.amr && !(orbit.mass_kg && orbit.area_m2)) throw new InputError('give --mass and --area, or --amr, above zero');
  const lacksPlane = (orbit.i_deg ?? orbit.local_time_h) === undefined;
  if (lacksPlane)
    say(`Neither --inclination nor --local-time is given, so the inclination is taken as ${USUAL_INCLINATION_DEG}°.`);
  if ((orbit.apogee_height_km ?? 0) > LUNISOLAR_APOGEE_KM && (orbit.raan_deg === undefined || orbit.argp_deg === undefined))
    say('The lifetime of so eccentric an orbit hangs on --raan and --argp. One that is not given is taken as 0.');
  // With --within, an apogee alone asks for the perigee.
  const perigee = within !== undefined && orbit.apogee_height_km !== undefined && { perigee_height_km: orbit.apogee_height_km };
  return {
    epoch: new Date().toISOString().slice(0, 10),
    orbit: { ...perigee, ...orbit, ...(lacksPlane && { i_deg: USUAL_INCLINATION_DEG }), elements: 'mean' },
  };
}

async function runLifetime(scenario: ScenarioInput, flags: LifetimeFlags, name: string): Promise<void> {
  const { force, draws, within, json, out = defaultFolder(name, name === 'lifetime' ? '' : '-lifetime', force) } = flags;
  const onProgress = scenario.orbit ? undefined : progressBar('orbit-years/s');
  const { files, ...forecast } = await lifetime(scenario, {
    ...deviceChoice(flags),
    ...MESSAGES,
    out,
    force,
    draws,
    within,
    onProgress,
  });
  const lines = [...forecastLines(forecast), `Wrote ${files.join(', ')}.`];
  if (json) say(lines.join('\n'));
  await (json ? printJson({ ...forecast, decays: undefined }) : print(lines.map((line) => `${line}\n`)));
}
