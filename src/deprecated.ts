/** Released exports that users do not need here. They keep working, and docs/library.md says what to use instead. */

export { /** @deprecated */ presetNames } from './node/load.js';
export { /** @deprecated */ parseOverride } from './input/scenario/source.js';
export { /** @deprecated */ checkScenario, /** @deprecated */ LIMITS } from './input/scenario/schema.js';
export { /** @deprecated */ parseShard } from './input/scenario/shard.js';
export { /** @deprecated */ submitToSlurm, type SlurmOptions, type SlurmSubmission } from './node/slurm/submit.js';
export { /** @deprecated */ SBATCH_OPTIONS, type SbatchOptions } from './node/slurm/scripts.js';
export { /** @deprecated */ BACKENDS, /** @deprecated */ listAdapters } from './node/devices/select.js';
export { /** @deprecated */ STATUSES } from './engine/status.js';
export { /** @deprecated */ countStatuses } from './result/objects.js';
export { /** @deprecated */ summaryOf, type Summary } from './result/summary.js';
export { /** @deprecated */ formatUtc } from './basics/time.js';
export { /** @deprecated */ jsonPieces } from './output/files/result-json.js';
export { /** @deprecated */ writeResult } from './node/store/results.js';
export { /** @deprecated */ bench, /** @deprecated */ readBenchReport, type BenchOptions } from './node/bench.js';
export { /** @deprecated */ compareReports, type BenchReport } from './input/readers/bench-report.js';
export { /** @deprecated */ drawBench } from './output/plots/bench.js';
export { /** @deprecated */ drawChart, type Chart, type Series } from './output/plots/chart.js';
export { /** @deprecated */ DeviceError } from './basics/errors.js';
export { /** @deprecated */ OutputError } from './node/files.js';
export { /** @deprecated */ packageVersion } from './node/package-files.js';
export { /** @deprecated */ CHAOTIC_MEGNO } from './models/indicators/tracking.js';
export { /** @deprecated */ defineSystem } from './models/systems/table.js';
export type { PhasePoint, SeparableSystem } from './models/systems/system.js';
export { /** @deprecated */ megnoHistory, type MegnoRule } from './models/indicators/megno.js';
export { /** @deprecated */ fitSine } from './models/indicators/swing.js';
export {
  /** @deprecated */ averagedTrack,
  /** @deprecated */ eclipseTimes,
  /** @deprecated */ sunlightAt,
  /** @deprecated */ switchedTrack,
} from './analysis/theory-tracks.js';
export { /** @deprecated */ starkMotion } from './models/theory/stark.js';
export type { Point } from './output/plots/panel.js';
export type { Vector } from './basics/vector.js';
export { /** @deprecated */ exportPage, /** @deprecated */ servePage, type PageServer } from './node/page.js';
export { /** @deprecated */ COLOUR_MAPS, /** @deprecated */ TIME_UNITS } from './input/scenario/style-schema.js';
export { /** @deprecated */ hasEpochAxis } from './input/scenario/sources/ensemble.js';
export { /** @deprecated */ foldersOfFutures, /** @deprecated */ mergeFutures } from './node/merge.js';
export { /** @deprecated */ holdsEvolution } from './node/store/environment.js';
export { /** @deprecated */ drawEnvironment } from './output/plots/environment.js';
export { /** @deprecated */ advancingShader } from './node/shader.js';
