/** The API for pages, as `penumbra-orbits/browser`. The explorer uses nothing else. */

export { openWebCpu, openWebGpu, openWebSimd, serveSimd } from './web/devices.js';
export { MOST_CELLS_IN_A_PAGE, outlineMap, runCell, runMap, type MapOutline, type Patch } from './web/maps.js';
export { axesFor, hasDragByDefault, withAxis, type AxisRange } from './web/axes.js';
export { encodeMap, openFile, type Marker, type Opened } from './web/files.js';
export type { Device, DeviceInfo, ShaderSources } from './engine/devices/device.js';
export { methodNamed, METHODS } from './models/methods/table.js';
export { STATUSES } from './engine/status.js';

export { parseJson, parseOverride, parseScenarioText, scenarioText, withOverrides } from './input/scenario/source.js';
export type { ScenarioInput } from './input/scenario/schema.js';
export type { MapAxis, MapGrid } from './input/scenario/sources/ensemble.js';
export type { Result } from './analysis/result.js';
export type { Progress } from './result/progress.js';
export type { TrackPoint } from './analysis/track.js';
export { axisTitle, fieldNames, fieldOf } from './result/fields.js';

export { measureAll } from './bench/measure.js';
export type { BenchReport } from './input/readers/bench-report.js';

export { drawBench } from './output/plots/bench.js';
export { COLOURS, NO_VALUE } from './output/plots/colour.js';
export { drawMap, titleOf } from './output/plots/map.js';
export { defaultField, edgesOf, shadingOf, type Shading } from './output/plots/shading.js';
export { styleOf, type MapStyle } from './output/plots/style.js';
export { dateOfUtcDay } from './basics/time.js';
export { extent, Panel, ticksOf, type Axis, type Point } from './output/plots/panel.js';
export { InputError, messageOf } from './basics/errors.js';
export { parseResonance } from './models/theory/resonance.js';
export { hasEpochAxis } from './input/scenario/sources/ensemble.js';
