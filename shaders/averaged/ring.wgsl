// The time in the geostationary ring on a part of an ellipse. Both r and z are sinusoids of the eccentric anomaly,
// so each bound of the ring cuts off an arc that is known in closed form.

import package::math::trig::{PI, TAU, arcTangent};
import package::forces::shadow::unwrapped;
import package::orbit::regions::NEVER;
import config::{RING_INNER, RING_OUTER, RING_SINE};

// The middle and the half-width of the arc on which x cos + y sin + z is positive.
fn positiveArc(wave: vec3f) -> vec2f {
  return vec2f(arcTangent(wave.y, wave.x), arcTangent(sqrt(max(dot(wave.xy, wave.xy) - wave.z * wave.z, 0.0)), -wave.z));
}

// The part of the interval `within` that lies between two angles.
fn clipped(within: vec2f, first: f32, last: f32) -> vec2f {
  let turns = TAU * round((within.x + within.y - first - last) * (0.5 / TAU));
  return vec2f(max(within.x, first + turns), min(within.y, last + turns));
}

// The times at two angles, by Kepler's equation. A drift is short enough for Taylor's series.
fn timesAt(radial: vec3f, timePerRadius: f32, x: vec2f) -> vec2f {
  let x2 = x * x;
  let sine = x * (1.0 + x2 * (-1.0 / 6.0 + x2 * (1.0 / 120.0 - x2 * (1.0 / 5040.0))));
  let versine = x2 * (0.5 + x2 * (-1.0 / 24.0 + x2 * (1.0 / 720.0 - x2 * (1.0 / 40320.0))));
  return timePerRadius * (radial.z * x + radial.x * sine + radial.y * versine);
}

// A stay is when it began and how long it took, from the present. This adds an interval of angle to one.
fn extended(stay: vec2f, radial: vec3f, timePerRadius: f32, interval: vec2f) -> vec2f {
  let times = timesAt(radial, timePerRadius, interval);
  return select(stay, vec2f(min(stay.x, times.x), stay.y + (times.y - times.x)), interval.y > interval.x);
}

// Within the ring's band of heights, on the way up and down, and of latitudes, northwards and southwards.
fn stayInRing(radial: vec3f, polar: vec3f, timePerRadius: f32, window: vec2f) -> vec2f {
  let inner = positiveArc(radial - vec3f(0.0, 0.0, RING_INNER));
  let outer = positiveArc(radial - vec3f(0.0, 0.0, RING_OUTER));
  var north = positiveArc(polar - RING_SINE * radial);
  var south = positiveArc(-polar - RING_SINE * radial);
  north.x = select(north.x, south.x + PI, north.y == 0.0);
  south.x = select(unwrapped(south.x, north.x + PI), north.x + PI, south.y == 0.0);
  var stay = vec2f(NEVER, 0.0);
  for (var half = 0; half < 2; half++) {
    let reach = select(vec2f(-inner.y, -outer.y), vec2f(outer.y, inner.y), half == 1);
    let level = clipped(window, inner.x + reach.x, inner.x + reach.y);
    stay = extended(stay, radial, timePerRadius, clipped(level, north.x + north.y, south.x - south.y));
    stay = extended(stay, radial, timePerRadius, clipped(level, south.x + south.y, north.x + TAU - north.y));
  }
  return stay;
}
