/** The API for pages, as `penumbra-orbits/browser`. The explorer uses nothing else. */

export { openWebCpu, openWebGpu } from './web/devices.js';
export { MOST_CELLS_IN_A_PAGE, outlineMap, runCell, runMap, type MapOutline, type Patch } from './web/maps.js';
export { encodeMap, openFile, type Marker, type Opened } from './web/files.js';
export type { Device, DeviceInfo, ShaderSources } from './engine/device.js';
export { STATUSES } from './engine/readout.js';

export { parseJson, parseOverride, parseScenarioText, scenarioText, withOverrides } from './scenario/source.js';
export type { ScenarioInput } from './scenario/schema.js';
export type { MapAxis, MapGrid } from './scenario/ensemble.js';
export type { Result } from './result/result.js';
export type { Progress } from './result/propagate.js';
export type { TrackPoint } from './result/track.js';
export { axisTitle, fieldNames, fieldOf } from './result/fields.js';

export { measureAll } from './bench/measure.js';
export type { BenchReport } from './bench/report.js';

export { drawBench } from './plot/bench.js';
export { COLOURS, NO_VALUE } from './plot/colour.js';
export { defaultField, drawMap, edgesOf, shadingOf } from './plot/map.js';
export { extent, Panel, ticksOf, type Axis, type Point } from './plot/panel.js';
export { InputError, messageOf } from './errors.js';
