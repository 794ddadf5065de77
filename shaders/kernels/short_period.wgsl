// Turns mean elements into osculating ones, or back: docs/averaging.md, eq. 13 and 14. It carries no deviation.

import package::averaged::elements::{Elements, Node, elementsOf, nodeAt, shapeOf};
import package::averaged::quadrature::{pointAt, ratesBy};
import package::averaged::rates::{Rates, addRates, applyRates};
import package::forces::perturbation::Perturbation;
import package::ephemeris::segment::segmentAt;
import package::kernels::bindings::records;
import package::kernels::job::job;
import package::math::trig::{TAU, cosSin};
import package::orbit::record::{OSCULATING, Record};
import package::orbit::state::{CLOCK, Orbit, element, packOrbit, unpackOrbit};
import config::{HALF_WINDOW, HALF_WINDOW_COUNT, SEGMENT_SPAN, WORKGROUP_SIZE};
import forces::totalPerturbation;

// Each round of the search for the mean elements gains a factor of the order of J2.
@if(toMean) const ROUNDS = 3;
@if(!toMean) const ROUNDS = 1;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    var record = records[id.x];
    let given = unpackOrbit(record);
    var orbit = given;
    for (var round = 0; round < ROUNDS; round++) {
      let osculating = osculatingOf(record, orbit);
      @if(toMean) {
        orbit.remainderA += given.remainderA - osculating.remainderA;
        orbit.remainderB += given.remainderB - osculating.remainderB;
      }
      @if(!toMean) { orbit = osculating; }
    }
    record.progress.status = OSCULATING;
    packOrbit(&record, orbit);
    records[id.x] = record;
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

fn forceAt(record: Record, elements: Elements, node: Node, time: f32) -> Perturbation {
  let later = floor(time * (1.0 / SEGMENT_SPAN) - 0.5);
  let point = pointAt(elements, node, time - later * SEGMENT_SPAN);
  return totalPerturbation(point, segmentAt(record.progress.segment + i32(later)), record.surface, 0.0);
}

fn potentialOf(record: Record, elements: Elements, time: f32) -> f32 {
  let direction = cosSin(eccentricLongitude(elements));
  return forceAt(record, elements, nodeAt(elements, shapeOf(elements), direction.x, direction.y), time).potential;
}

fn osculatingOf(record: Record, mean: Orbit) -> Orbit {
  let elements = elementsOf(mean);
  let shape = shapeOf(elements);
  let time = element(mean, CLOCK);
  let period = TAU * elements.a * elements.rootA;
  let here = eccentricLongitude(elements);
  var change = Rates();
  var lag = 0.0;
  for (var side = -1.0; side < 2.0; side += 2.0) {
    var opposite = elements;
    opposite.longitude += 0.5 * side;
    let width = eccentricLongitude(opposite) - here;
    for (var i = 0; i < HALF_WINDOW_COUNT; i++) {
      let turns = here + width * HALF_WINDOW[i].x;
      let direction = cosSin(turns);
      let node = nodeAt(elements, shape, direction.x, direction.y);
      let later = turns - elements.longitude + (elements.h * direction.x - elements.k * direction.y) / TAU;
      let rates = ratesBy(elements, node, forceAt(record, elements, node, time + later * period));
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
  osculating.remainderB.x += 2.0 * moved.a * moved.a * (potentialOf(record, moved, time) - potentialOf(record, elements, time));
  return osculating;
}
