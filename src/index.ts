/** The public API. The command line uses nothing else. */

export { loadScenario, presetNames } from './node/load.js';
export { parseOverride, withOverrides } from './input/scenario/source.js';
export { checkScenario, LIMITS, type Scenario, type ScenarioInput } from './input/scenario/schema.js';
export { parseShard, type Shard } from './input/scenario/shard.js';

export { run, type Run, type RunOptions } from './node/run.js';
export type { Progress } from './result/progress.js';
export { merge, type MergeOptions } from './node/merge.js';
export { submitToSlurm, type SlurmOptions, type SlurmSubmission } from './node/slurm/submit.js';
export { SBATCH_OPTIONS, type SbatchOptions } from './node/slurm/scripts.js';

export { BACKENDS, listAdapters, openDevice, type AdapterReport, type DeviceChoice } from './node/devices/select.js';
export type { Device, DeviceInfo } from './engine/devices/device.js';

export { STATUSES, type Status } from './engine/status.js';
export type { History, ObjectResult } from './result/result.js';
export type { Result } from './analysis/result.js';
export { countStatuses, objectAt, objectsOf } from './result/objects.js';
export { summaryOf, type Summary } from './result/summary.js';
export { formatUtc } from './basics/time.js';
export type { Disposal } from './analysis/disposal.js';
export { fieldOf } from './result/fields.js';
export { jsonPieces } from './output/files/result-json.js';
export { readResult, writeResult } from './node/store/results.js';

export { bench, readBenchReport, type BenchOptions } from './node/bench.js';
export { compareReports, type BenchReport } from './input/readers/bench-report.js';

export { drawBench } from './output/plots/bench.js';
export { drawChart, type Chart } from './output/plots/chart.js';
export { drawFigures } from './output/plots/figures.js';
export type { MapStyle } from './output/plots/style.js';
export { saveFigure } from './node/store/figure.js';

export { DeviceError, InputError } from './basics/errors.js';
export { OutputError } from './node/files.js';
export { packageVersion } from './node/package-files.js';
export { CHAOTIC_MEGNO } from './models/indicators/tracking.js';
export type { Study } from './analysis/study.js';
export type { Probability } from './analysis/probability.js';
export type { Verification } from './analysis/verdict.js';
export { trackOf, type TrackPoint } from './analysis/track.js';
export { defineSystem } from './models/systems/table.js';
export type { PhasePoint, SeparableSystem } from './models/systems/system.js';
export { megnoHistory, type MegnoRule } from './models/indicators/megno.js';
export { fitSine } from './models/indicators/swing.js';
export { averagedTrack, eclipseTimes, sunlightAt, switchedTrack } from './analysis/theory-tracks.js';
export { starkMotion } from './models/theory/stark.js';
export type { Series } from './output/plots/chart.js';
export type { Point } from './output/plots/panel.js';
export type { Vector } from './basics/vector.js';
export { exportPage, servePage, type PageServer } from './node/page.js';
export { lifetime, type LifetimeOptions } from './node/lifetime.js';
export type { LifetimeForecast, ObjectLifetime } from './analysis/lifetime/forecast.js';
export type { Compliance, HighestOrbit } from './analysis/lifetime/compliance.js';
export { COLOUR_MAPS, CURVES, TIME_UNITS } from './input/scenario/style-schema.js';
export { hasEpochAxis } from './input/scenario/sources/ensemble.js';

export { evolve, type EvolveOptions } from './node/evolve.js';
export { foldersOfFutures, mergeFutures } from './node/merge-futures.js';
export { holdsEvolution, readEvolution } from './node/store/environment.js';
export type { EnvironmentEvent, Evolution, Future } from './analysis/environment/evolution.js';
export { environmentOf, type EnvironmentSummary } from './analysis/environment/summary.js';
export { drawEnvironment } from './output/plots/environment.js';
export { advancingShader } from './node/shader.js';
export { quantityIn } from './input/readers/column-names.js';
