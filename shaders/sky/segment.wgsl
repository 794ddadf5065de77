// The sky as polynomials in time, so that each orbit reads it at its own time. src/engine/ephemeris-table.ts fills them.
import package::math::dual::{Dual, Dual3, chain4, part4, value, xyz};
import config::SEGMENT_SPAN;

struct Segment {
  // The direction and inverse distance of each body, by rising powers of (time - SEGMENT_SPAN).
  moon: array<vec4f, 7>,
  sun: array<vec4f, 5>,
  // xyz: the columns of the rotation from GCRF to the equator of date. w: how fast vectors turn in that frame.
  equator: array<vec4f, 3>,
  // x: the Earth's rotation angle, in turns. y: its rate.
  spin: vec4f,
  // The polynomial of ln(density) at SEGMENT_SPAN, then its rate before that time, and its rate after.
  air: array<vec4f, 6>,
  // The matrix of the planets' tides, and its rate.
  tide: array<vec4f, 6>,
}

struct Body {
  direction: Dual3,
  nearness: Dual,  // 1 / distance
  directionRate: Dual3,
  nearnessRate: Dual,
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

fn sunAt(sky: Segment, time: Dual) -> Body {
  let t = value(time) - SEGMENT_SPAN;
  let series = quadratic(t, sky.sun[2], sky.sun[3], sky.sun[4]);
  return bodyFrom(horner(horner(series, t, sky.sun[1]), t, sky.sun[0]), time);
}

fn moonAt(sky: Segment, time: Dual) -> Body {
  let t = value(time) - SEGMENT_SPAN;
  var series = quadratic(t, sky.moon[4], sky.moon[5], sky.moon[6]);
  series = horner(horner(series, t, sky.moon[3]), t, sky.moon[2]);
  series = horner(horner(series, t, sky.moon[1]), t, sky.moon[0]);
  return bodyFrom(series, time);
}

// The matrix of v -> w x v.
fn crossing(w: vec3f) -> mat3x3f {
  return mat3x3f(vec3f(0.0, w.z, -w.y), vec3f(-w.z, 0.0, w.x), vec3f(w.y, -w.x, 0.0));
}

// How fast a fixed vector turns in the equator of date, by precession and nutation.
fn equatorTurning(sky: Segment) -> vec3f { return vec3f(sky.equator[0].w, sky.equator[1].w, 0.0); }

fn equatorAt(sky: Segment, time: f32) -> mat3x3f {
  let middle = mat3x3f(sky.equator[0].xyz, sky.equator[1].xyz, sky.equator[2].xyz);
  return middle + (time - SEGMENT_SPAN) * (crossing(equatorTurning(sky)) * middle);
}

fn poleOf(sky: Segment) -> vec3f { return vec3f(sky.equator[0].z, sky.equator[1].z, sky.equator[2].z); }

// Four coefficients of ln(density): those of the low powers for `half` 0, and of the high ones for 1.
fn airAt(sky: Segment, time: f32, half: i32) -> vec4f {
  let t = time - SEGMENT_SPAN;
  return sky.air[half] + t * select(sky.air[2 + half], sky.air[4 + half], t > 0.0);
}
