import { type ShaderSources } from '../browser.js';

/** scripts/build.js puts these into the bundle. */
declare const PACKAGED: { shaders: ShaderSources; presets: Record<string, string>; release: string };

export const SHADERS = PACKAGED.shaders;
export const PRESETS = PACKAGED.presets;
export const RELEASE = PACKAGED.release;
