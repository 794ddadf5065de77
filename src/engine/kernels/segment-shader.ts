import { range } from '../../basics/linear.js';
import { SEGMENT, SEGMENT_WORDS } from '../layouts.js';

export const TEXEL_WORDS = 4;

/** WGSL that reads a row of the ephemeris texture. Each member of a Segment is a vec4f, or an array of them. */
export function segmentShader(): string {
  const starts = [...Object.values(SEGMENT), SEGMENT_WORDS].map((word) => word / TEXEL_WORDS);
  const members = range(starts.length - 1).map((k) => {
    const texels = range(starts[k + 1] - starts[k]).map((i) => `texelAt(${starts[k] + i}, row)`);
    return texels.length === 1 ? texels[0] : `array(${texels.join(', ')})`;
  });
  const firstTexels = Object.entries(SEGMENT).map(([name, word]) => `const ${name.toUpperCase()}_TEXEL = ${word / TEXEL_WORDS};`);
  return `import package::ephemeris::segment::{Segment, texelAt};
${firstTexels.join('\n')}
fn readSegment(row: i32) -> Segment { return Segment(${members.join(',\n')}); }`;
}
