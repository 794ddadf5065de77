// The ephemeris as polynomials in time, so that each orbit reads it at its own time. src/engine/ephemeris-table.ts fills them.
import package::math::dual::{Dual, Dual3, chain4, part4, value, xyz};
import package::kernels::job::{job, zeroAfter};
import segment_texels::{EQUATOR_TEXEL, MOON_TEXEL, SUN_TEXEL};
import config::SEGMENT_SPAN;

struct Segment {
  // The direction and inverse distance of each body, by rising powers of (time - SEGMENT_SPAN).
  moon: array<vec4f, 7>,
  sun: array<vec4f, 5>,
  // xyz: the columns of the rotation from GCRF to the equator of date. w: how fast vectors turn in that frame.
  equator: array<vec4f, 3>,
  // x: the Earth's rotation angle, in turns. y: its rate. z: where the segment was read from. w: its start on the orbit's clock.
  spin: vec4f,
  // x: the Moon's mean longitude, in turns. y: its rate.
  month: vec4f,
  // The polynomial of ln(density) at SEGMENT_SPAN, then its rate before that time, and its rate after.
  air: array<vec4f, 6>,
  // The matrix of the planets' tides, and its rate.
  tide: array<vec4f, 6>,
}

// One row for each segment. On llvmpipe a storage buffer is ten times as slow to read as a texture.
@if(textures) @group(0) @binding(2) var segments: texture_2d<f32>;
@if(!textures) @group(0) @binding(2) var<storage, read> segments: array<Segment>;

fn rowOf(index: i32) -> i32 { return clamp(index, i32(job.firstSegment), i32(job.lastSegment)) - i32(job.firstSegment); }

@if(!textures)
fn segmentAt(index: i32) -> Segment { return segments[rowOf(index)]; }

@if(textures)
fn segmentAt(index: i32) -> Segment {
  var segment = segment_texels::readSegment(rowOf(index));
  segment.spin.z = f32(rowOf(index));
  return segment;
}

@if(textures)
fn texelAt(column: i32, row: i32) -> vec4f { return textureLoad(segments, vec2i(column, row), 0); }

// A segment takes some 60 registers, so a GPU reads each of these terms anew where it is used.
@if(savesRegisters)
fn moonTerm(ephemeris: Segment, power: i32, t: f32) -> vec4f { return texelAt(MOON_TEXEL + power, i32(ephemeris.spin.z) + zeroAfter(t)); }
@if(savesRegisters)
fn sunTerm(ephemeris: Segment, power: i32, t: f32) -> vec4f { return texelAt(SUN_TEXEL + power, i32(ephemeris.spin.z) + zeroAfter(t)); }
@if(savesRegisters)
fn equatorColumn(ephemeris: Segment, column: i32) -> vec4f { return texelAt(EQUATOR_TEXEL + column, i32(ephemeris.spin.z)); }

@if(!savesRegisters)
fn moonTerm(ephemeris: Segment, power: i32, t: f32) -> vec4f { return ephemeris.moon[power]; }
@if(!savesRegisters)
fn sunTerm(ephemeris: Segment, power: i32, t: f32) -> vec4f { return ephemeris.sun[power]; }
@if(!savesRegisters)
fn equatorColumn(ephemeris: Segment, column: i32) -> vec4f { return ephemeris.equator[column]; }

struct Body {
  direction: Dual3,
  inverseDistance: Dual,  // 1 / distance
  directionRate: Dual3,
  inverseDistanceRate: Dual,
}

struct Taylor { value: vec4f, slope: vec4f, halfCurvature: vec4f }

fn horner(sum: Taylor, t: f32, coefficient: vec4f) -> Taylor {
  return Taylor(sum.value * t + coefficient, sum.slope * t + sum.value, sum.halfCurvature * t + sum.slope);
}

fn quadratic(t: f32, c0: vec4f, c1: vec4f, c2: vec4f) -> Taylor {
  let linear = c2 * t + c1;
  return Taylor(linear * t + c0, c2 * t + linear, c2);
}

fn bodyFrom(series: Taylor, time: Dual) -> Body {
  let now = chain4(time, series.value, series.slope);
  let rate = chain4(2.0 * time, series.slope, series.halfCurvature);
  return Body(xyz(now), part4(now, 3), xyz(rate), part4(rate, 3));
}

fn sunAt(ephemeris: Segment, time: Dual) -> Body {
  let t = value(time) - SEGMENT_SPAN;
  var series = quadratic(t, sunTerm(ephemeris, 2, t), sunTerm(ephemeris, 3, t), sunTerm(ephemeris, 4, t));
  series = horner(series, t, sunTerm(ephemeris, 1, t));
  series = horner(series, t, sunTerm(ephemeris, 0, t));
  return bodyFrom(series, time);
}

fn moonAt(ephemeris: Segment, time: Dual) -> Body {
  let t = value(time) - SEGMENT_SPAN;
  var series = quadratic(t, moonTerm(ephemeris, 4, t), moonTerm(ephemeris, 5, t), moonTerm(ephemeris, 6, t));
  series = horner(series, t, moonTerm(ephemeris, 3, t));
  series = horner(series, t, moonTerm(ephemeris, 2, t));
  series = horner(series, t, moonTerm(ephemeris, 1, t));
  series = horner(series, t, moonTerm(ephemeris, 0, t));
  return bodyFrom(series, time);
}

// The matrix of v -> w x v.
fn crossMatrix(w: vec3f) -> mat3x3f {
  return mat3x3f(vec3f(0.0, w.z, -w.y), vec3f(-w.z, 0.0, w.x), vec3f(w.y, -w.x, 0.0));
}

// How fast a fixed vector turns in the equator of date, by precession and nutation.
fn equatorTurning(ephemeris: Segment) -> vec3f { return vec3f(equatorColumn(ephemeris, 0).w, equatorColumn(ephemeris, 1).w, 0.0); }

fn equatorAt(ephemeris: Segment, time: f32) -> mat3x3f {
  let middle = mat3x3f(equatorColumn(ephemeris, 0).xyz, equatorColumn(ephemeris, 1).xyz, equatorColumn(ephemeris, 2).xyz);
  return middle + (time - SEGMENT_SPAN) * (crossMatrix(equatorTurning(ephemeris)) * middle);
}

fn poleOf(ephemeris: Segment) -> vec3f { return vec3f(equatorColumn(ephemeris, 0).z, equatorColumn(ephemeris, 1).z, equatorColumn(ephemeris, 2).z); }

// Four coefficients of ln(density): those of the low powers for `half` 0, and of the high ones for 1.
fn airAt(ephemeris: Segment, time: f32, half: i32) -> vec4f {
  let t = time - SEGMENT_SPAN;
  return ephemeris.air[half] + t * select(ephemeris.air[2 + half], ephemeris.air[4 + half], t > 0.0);
}
