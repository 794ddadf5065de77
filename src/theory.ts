/** Model systems, analytical theory and tools for studying methods, as `penumbra-orbits/theory`. */

export { drawChart, type Chart, type Series } from './output/plots/chart.js';
export { defineSystem } from './models/systems/table.js';
export type { PhasePoint, SeparableSystem } from './models/systems/system.js';
export { megnoHistory, type MegnoRule } from './models/indicators/megno.js';
export { fitSine } from './models/indicators/swing.js';
export { averagedTrack, eclipseTimes, sunlightAt, switchedTrack } from './analysis/theory-tracks.js';
export { starkMotion } from './models/theory/stark.js';
export type { Point } from './output/plots/panel.js';
export type { Vector } from './basics/vector.js';
export { advancingShader } from './node/shader.js';
