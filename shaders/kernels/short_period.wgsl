// Turns mean elements into osculating ones, or back: docs/averaging.md, eq. 13 and 14. It carries no deviation.

import package::averaged::elements::{Elements, Node, elementsOf, nodeAt, shapeOf};
import package::averaged::quadrature::{pointAt, ratesBy};
import package::averaged::rates::{Rates, addRates, applyRates};
import package::forces::perturbation::Perturbation;
import package::ephemeris::segment::{Segment, segmentAt};
import package::kernels::job::job;
import package::math::trig::{TAU, cosSin};
import package::orbit::record::Surface;
import package::orbit::state::{Orbit, UNITS};
import config::{HALF_WINDOW, HALF_WINDOW_COUNT, SEGMENT_SPAN, WORKGROUP_SIZE};
import forces::totalPerturbation;

// The kernel replaces the eight numbers by their changes, which are small enough to keep their precision in f32.
struct Conversion {
  frame: vec4f, elements: vec4f,  // A and B of averaged/elements.wgsl
  segment: f32, time: f32,
  radiation: f32,
  isDone: f32,
}

@group(0) @binding(0) var<storage, read_write> conversions: array<Conversion>;

// Each round of the search for the mean elements gains a factor of the order of J2.
@if(toMean) const ROUNDS = 3;
@if(!toMean) const ROUNDS = 1;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    let given = conversions[id.x];
    var orbit = Orbit();
    orbit.countA = vec4i(round(given.frame * f32(UNITS)));
    orbit.countB = vec4i(round(given.elements * f32(UNITS)));
    for (var i = 0; i < ROUNDS; i++) {
      let osculating = osculatingOf(given, orbit);
      @if(toMean) {
        orbit.remainderA -= osculating.remainderA;
        orbit.remainderB -= osculating.remainderB;
      }
      @if(!toMean) { orbit = osculating; }
    }
    conversions[id.x].frame = orbit.remainderA;
    conversions[id.x].elements = orbit.remainderB;
    conversions[id.x].isDone = 1.0;
  }
}

// In turns, by Newton's method on Kepler's equation, within a bracket.
fn eccentricLongitude(elements: Elements) -> f32 {
  var bracket = elements.longitude + vec2f(-1.0, 1.0) / TAU;
  var turns = elements.longitude;
  for (var i = 0; i < 10; i++) {
    let direction = cosSin(turns);
    let excess = turns - elements.longitude + (elements.h * direction.x - elements.k * direction.y) / TAU;
    bracket = select(vec2f(turns, bracket.y), vec2f(bracket.x, turns), excess > 0.0);
    let next = turns - excess / (1.0 - elements.k * direction.x - elements.h * direction.y);
    turns = select(0.5 * (bracket.x + bracket.y), next, (next >= bracket.x) & (next <= bracket.y));
  }
  return turns;
}

// A segment of the ephemeris, and the time of a conversion within it.
struct Sky { ephemeris: Segment, time: f32 }

// One segment serves half a revolution of up to five days, whose middle is `offset` away.
fn skyAt(given: Conversion, offset: f32) -> Sky {
  let later = floor((given.time + offset) * (1.0 / SEGMENT_SPAN) - 0.5);
  return Sky(segmentAt(i32(given.segment + later)), given.time - later * SEGMENT_SPAN);
}

fn forceAt(given: Conversion, sky: Sky, elements: Elements, node: Node, offset: f32) -> Perturbation {
  var surface = Surface();
  surface.radiation = given.radiation;
  return totalPerturbation(pointAt(elements, node, sky.time + offset), sky.ephemeris, surface, 0.0);
}

// `turns` is the eccentric longitude.
fn potentialAt(given: Conversion, sky: Sky, elements: Elements, turns: f32) -> f32 {
  let direction = cosSin(turns);
  return forceAt(given, sky, elements, nodeAt(elements, shapeOf(elements), direction.x, direction.y), 0.0).potential;
}

fn osculatingOf(given: Conversion, mean: Orbit) -> Orbit {
  let elements = elementsOf(mean);
  let shape = shapeOf(elements);
  let period = TAU * elements.a * elements.rootA;
  let here = eccentricLongitude(elements);
  var opposite = elements;
  opposite.longitude += 0.5;
  let halfAhead = eccentricLongitude(opposite) - here;
  var change = Rates();
  var lag = 0.0;
  for (var side = -1.0; side < 2.0; side += 2.0) {
    let width = halfAhead + min(side, 0.0);
    let sky = skyAt(given, 0.25 * side * period);
for (var i = 0; i < HALF_WINDOW_COUNT; i++) {
      let turns = here + width * HALF_WINDOW[i].x;
      let direction = cosSin(turns);
      let node = nodeAt(elements, shape, direction.x, direction.y);
      let later = turns - elements.longitude + (elements.h * direction.x - elements.k * direction.y) / TAU;
      let rates = ratesBy(elements, node, forceAt(given, sky, elements, node, later * period));
      let duration = period * abs(width) * HALF_WINDOW[i].y * node.radius / elements.a;
      let left = 0.5 - abs(later);
      change = addRates(change, -side * left * duration, rates);
      lag += 1.5 * elements.a * left * left * duration * rates.within.x;
    }
  }
  var osculating = mean;
  applyRates(&osculating, elements, elements.a, change, 1.0);
  osculating.remainderB.w += lag;

  // The energy is right to second order once the potential is taken where the object really is.
  let moved = elementsOf(osculating);
  let sky = skyAt(given, 0.0);
  let gained = potentialAt(given, sky, moved, eccentricLongitude(moved)) - potentialAt(given, sky, elements, here);
  osculating.remainderB.x += 2.0 * moved.a * moved.a * gained;
  return osculating;
}
