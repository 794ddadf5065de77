/** The API for pages, as `penumbra-orbits/browser`. The explorer uses nothing else. */

export type { Device, DeviceInfo, ShaderSources } from './engine/devices/device.js';
export { hasEnded, STATUSES } from './engine/status.js';
export { METHODS, methodNamed } from './models/methods/table.js';
export { type AxisRange, axesFor, endsOf, hasDragByDefault, withAxis } from './web/axes.js';
export { openWebCpu, openWebGpu, openWebSimd, serveSimd } from './web/devices.js';
export { type Marker, type Opened, encodeMap, openFile } from './web/files.js';
export { MOST_CELLS_IN_A_PAGE, type MapOutline, type Patch, outlineMap, runCell, runMap } from './web/maps.js';

export type { Result } from './analysis/result.js';
export type { TrackPoint } from './analysis/track.js';
export type { ScenarioInput } from './input/scenario/schema.js';
export { parseJson, parseOverride, parseScenarioText, scenarioText, withOverrides } from './input/scenario/source.js';
export type { MapAxis, MapGrid } from './input/scenario/sources/ensemble.js';
export { columnNamed } from './result/columns.js';
export { axisTitle, fieldNames, fieldOf } from './result/fields.js';
export type { Progress } from './result/progress.js';

export { measureAll } from './bench/measure.js';
export type { BenchReport } from './input/readers/bench-report.js';

export { InputError, messageOf } from './basics/errors.js';
export { dateOfUtcDay } from './basics/time.js';
export { duration, rounded } from './basics/wording.js';
export { cellsAlong, hasEpochAxis } from './input/scenario/sources/ensemble.js';
export { parseResonance } from './models/theory/resonance.js';
export { workloadTableOf } from './output/bench-table.js';
export { drawBench } from './output/plots/bench.js';
export { boundsOf, cellsOfPixels, edgesOf, valueAlong } from './output/plots/cells.js';
export { COLOURS, NO_VALUE } from './output/plots/colour.js';
export { drawMap, titleOf } from './output/plots/map.js';
export { type Axis, Panel, type Point, extent, ticksOf } from './output/plots/panel.js';
export { type Shading, defaultField, shadingOf } from './output/plots/shading.js';
export { type MapStyle, styleOf } from './output/plots/style.js';
