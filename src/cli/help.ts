import type { Command } from 'commander';
import { loadScenario, presetNames, type ScenarioInput } from '../internal.js';

const EXAMPLES: Record<string, string[]> = {
  penumbra: ['map --size 40x40', 'lifetime --height 550 --mass 4 --area 0.03', 'init molniya', 'help map'],
  map: ['map --size 40x40', 'map molniya --years 100 --set orbit.i_deg=64', 'map galileo --colour-map magma --format pdf'],
  propagate: [
    'propagate graveyard',
    'propagate catalogue.tle --years 10 --sample "30 d"',
    'propagate states.npy --epoch 2027-01-01 --years 1',
  ],
  run: ['run geo --size 40x40', 'run graveyard --json'],
  lifetime: [
    'lifetime --height 550 --local-time 10:30 --mass 4 --area 0.03',
    'lifetime --within 5 --inclination 53 --amr 0.01',
    'lifetime catalogue.tle --id 22566',
  ],
  evolve: ['evolve futures --set environment.removals_per_year=5', 'evolve catalogue.tle --regime leo --years 50 --runs 8'],
  init: ['init', 'init gto --out mine.toml'],
  plot: [
    'plot out/geo --field max_eccentricity --out figure.pdf',
    'plot out/debris --spectrum i_deg',
    'plot out/usual out/removals',
  ],
  merge: ['merge out/geo-shard-1-of-2 out/geo-shard-2-of-2 --out out/geo'],
  slurm: ['slurm geo --size 1024x1024 --shards 16 --partition gpu', 'slurm geo --shards 4 --print'],
  devices: ['devices', 'devices --json'],
  bench: ['bench', 'bench --compare out/bench/bench.json out/bench-2/bench.json'],
  explore: ['explore', 'explore --out site'],
};

/** Which presets each command can take. */
const TAKES: Partial<Record<string, (scenario: ScenarioInput) => unknown>> = {
  map: ({ grid }) => grid,
  propagate: ({ grid, environment }) => !grid && !environment,
  run: ({ environment }) => !environment,
  evolve: ({ environment }) => environment,
  init: () => true,
  slurm: () => true,
};

/** Ends a command's help with its examples and its presets. */
export function addExamples(command: Command): void {
  command.addHelpText('after', () => {
    const takes = TAKES[command.name()];
    const examples = EXAMPLES[command.name()].map((example) => `  penumbra ${example}`);
    const presets = takes && presetNames().filter((name) => takes(loadScenario(name)));
    const listed = presets
      ? `\n\nPresets:\n${presets
          .join(', ')
          .replace(/(.{1,76})( |$)/g, '  $1\n')
          .trimEnd()}`
      : '';
    return `\nExamples:\n${examples.join('\n')}${listed}`;
  });
}
