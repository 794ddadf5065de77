/** The public API. The command line uses nothing else. */

export { loadScenario, presetNames } from './node/load.js';
export { parseOverride, withOverrides } from './scenario/source.js';
export { checkScenario, LIMITS, type Scenario, type ScenarioInput } from './scenario/schema.js';
export { parseShard, type Shard } from './scenario/shard.js';

export { run, type Run, type RunOptions } from './node/run.js';
export type { Progress } from './result/propagate.js';
export { merge, type MergeOptions } from './node/merge.js';
export { submitToSlurm, type SlurmOptions, type SlurmSubmission } from './node/slurm/submit.js';
export { SBATCH_OPTIONS, type SbatchOptions } from './node/slurm/scripts.js';

export { BACKENDS, listAdapters, openDevice, type AdapterReport, type DeviceChoice } from './node/devices/select.js';
export type { Device, DeviceInfo } from './engine/device.js';

export { STATUSES, type Status } from './engine/readout.js';
export type { History, ObjectResult, Result } from './result/result.js';
export { countStatuses, objectAt, objectsOf } from './result/objects.js';
export { summaryOf, type Summary } from './result/summary.js';
export { formatUtc } from './astro/time.js';
export type { Disposal } from './analysis/disposal.js';
export { fieldOf } from './result/fields.js';
export { jsonPieces } from './formats/result-json.js';
export { readResult, writeResult } from './node/store/results.js';

export { bench, readBenchReport, type BenchOptions } from './node/bench.js';
export { compareReports, type BenchReport } from './bench/report.js';

export { drawBench } from './plot/bench.js';
export { drawChart, type Chart } from './plot/chart.js';
export { drawFigures } from './plot/figures.js';
export type { MapStyle } from './plot/map.js';
export { saveFigure } from './node/store/figure.js';

export { DeviceError, InputError } from './errors.js';
export { OutputError } from './node/files.js';
export { packageVersion } from './node/package-files.js';
export { CHAOTIC_MEGNO } from './indicators/table.js';
export type { Study } from './analysis/study.js';
export type { Probability } from './analysis/probability.js';
export type { Verification } from './analysis/verdict.js';
export { trackOf, type TrackPoint } from './result/track.js';
export { defineSystem } from './systems/table.js';
export type { PhasePoint, SeparableSystem } from './systems/system.js';
export { megnoHistory, type MegnoRule } from './indicators/megno.js';
export { fitSine } from './indicators/swing.js';
export { averagedTrack, eclipseTimes, sunlightAt, switchedTrack } from './theory/tracks.js';
export { starkMotion } from './theory/stark.js';
export type { Series } from './plot/chart.js';
export type { Point } from './plot/panel.js';
export type { Vector } from './astro/vector.js';
export { exportPage, servePage, type PageServer } from './node/page.js';
