// Visits to the two protected regions, along every drift. On an ellipse both r and z are sinusoids of the
// eccentric anomaly, so each bound of a region cuts off an arc that is known in closed form.
// Angles count from the orbit's present place.

import package::math::dual::{value, value3};
import package::math::trig::{PI, TAU, arcTangent, cosSin};
import package::forces::shadow::{ellipseAt, unwrapped};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Record;
import package::ephemeris::segment::{Segment, poleOf};
import config::{LOW_REGION, RING_INNER, RING_OUTER, RING_SINE, SEGMENT_SPAN};

const NEVER = 1e30;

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

// Books the drift by `anomaly` that has just ended at `place`. A drift backwards takes its time back.
fn visitAlong(record: ptr<function, Record>, point: OrbitPoint, ephemeris: Segment, anomaly: f32) {
  let ellipse = ellipseAt(point);
  let radial = vec3f(value(ellipse.radiusCosine), value(ellipse.radiusSine), value(ellipse.axis));
  let timePerRadius = value(ellipse.timePerRadius);
  let window = vec2f(min(-anomaly, 0.0), max(-anomaly, 0.0));
  let start = cosSin(-anomaly / TAU);
  let whole = extended(vec2f(NEVER, 0.0), radial, timePerRadius, window);

  // Most drifts are wholly outside a region or wholly inside, as bounds on their radius show.
  let ends = vec2f(dot(radial, vec3f(start, 1.0)), radial.x + radial.z);
  let sag = 0.125 * anomaly * anomaly * sqrt(dot(radial.xy, radial.xy));
  let lowest = min(ends.x, ends.y) - sag;
  let highest = max(ends.x, ends.y) + sag;

  var low = select(vec2f(NEVER, 0.0), whole, highest <= LOW_REGION);
  if ((lowest < LOW_REGION) & (highest > LOW_REGION)) {
    let arc = positiveArc(vec3f(0.0, 0.0, LOW_REGION) - radial);
    low = extended(low, radial, timePerRadius, clipped(window, arc.x - arc.y, arc.x));
    low = extended(low, radial, timePerRadius, clipped(window, arc.x, arc.x + arc.y));
  }

  var ring = vec2f(NEVER, 0.0);
  if ((highest > RING_INNER) & (lowest < RING_OUTER)) {
    let pole = poleOf(ephemeris);
    let polar = vec3f(dot(pole, value3(ellipse.cosine)), dot(pole, value3(ellipse.sine)), dot(pole, value3(ellipse.centre)));
    let isLevel = sqrt(dot(polar.xy, polar.xy)) + abs(polar.z) <= RING_SINE * lowest;
    ring = whole;
    if (!isLevel | (lowest < RING_INNER) | (highest > RING_OUTER)) {
      ring = stayInRing(radial, polar, timePerRadius, window);
    }
  }
  bookVisits(record, value(point.time) + vec2f(low.x, ring.x), select(1.0, -1.0, anomaly < 0.0) * vec2f(low.y, ring.y));
}

// Steps that are short need only look where they are.
fn visitAt(record: ptr<function, Record>, position: vec3f, ephemeris: Segment, time: f32, duration: f32) {
  let radius = sqrt(dot(position, position));
  let inRing = (radius >= RING_INNER) & (radius <= RING_OUTER) & (abs(dot(poleOf(ephemeris), position)) <= RING_SINE * radius);
  let inside = vec2f(f32(radius < LOW_REGION), f32(inRing));
  bookVisits(record, time + NEVER * (1.0 - inside), duration * inside);
}

fn bookVisits(record: ptr<function, Record>, began: vec2f, lasted: vec2f) {
  (*record).visits.entered = min((*record).visits.entered, f32((*record).progress.segment) * SEGMENT_SPAN + began);
  (*record).visits.inside += lasted;
}
