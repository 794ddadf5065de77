// Forces that have no closed form here are averaged over even nodes in the eccentric longitude.

import package::averaged::elements::{Elements, Node, Shape, inFrame, nodeAt, positionOf};
import package::averaged::rates::{Rates, addRates, gaussRates};
import package::ephemeris::segment::Segment;
import package::forces::geopotential::perturbation;
import package::forces::perturbation::Perturbation;
import package::math::dual::{Dual, constant, mul, part3, scale3, value, vector3};
import package::math::functions::{divide, plus, reciprocal};
import package::math::trig::{TAU, cosSin};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::{IMPULSE_NODES, MOST_NODES, RESONANCE_WIDTH, TESSERAL_DEGREE};
import forces::{nonconservativeImpulse, totalPerturbation};

// All of an OrbitPoint that forces read.
fn pointAt(elements: Elements, node: Node, time: Dual) -> OrbitPoint {
  var point = OrbitPoint();
  point.position = positionOf(elements, node);
  point.radius = node.radius;
  point.inverseRadius = node.inverseRadius;
  point.time = time;
  return point;
}

fn ratesBy(elements: Elements, node: Node, force: Perturbation) -> Rates {
  return gaussRates(node, inFrame(elements, force.directed) + scale3(force.radial, vector3(node.x, node.y, constant(0.0))));
}

// An eccentric orbit meets the field mostly at its perigee. src/engine/formulations/mean.ts has the same rule.
fn nodesPerRevolution(elements: Elements, degree: f32) -> i32 {
  let e = sqrt(value(elements.e2));
  return min(i32(degree + 4.5 + 4.0 * degree * e * inverseSqrt(max(1.0 - e, 1e-3))), MOST_NODES);
}

// The tesserals of a j:1 resonance, over j revolutions with the Earth's angle tied to the mean longitude.
// In this kernel the field has no zonals. See docs/averaging.md, eq. 12.
fn resonantRates(elements: Elements, shape: Shape, ephemeris: Segment, time: f32) -> Rates {
  let meanMotion = 1.0 / value(mul(elements.a, elements.rootA));
  let j = select(1.0, 2.0, meanMotion > 1.5);
  var rates = Rates();
  if (abs(meanMotion - j) < RESONANCE_WIDTH) {
    let perRevolution = nodesPerRevolution(elements, TESSERAL_DEGREE);
    let count = i32(j) * perRevolution;
    let spacing = 1.0 / f32(perRevolution);
    let weight = reciprocal(f32(count) * elements.a);
    for (var i = 0; i < 2 * MOST_NODES; i++) {
      let turns = f32(i) * spacing;
      let direction = cosSin(turns);
      let node = nodeAt(elements, shape, constant(direction.x), constant(direction.y));
      let longitude = plus((direction.x * elements.h - direction.y * elements.k) * (1.0 / TAU), turns);
      let point = pointAt(elements, node, plus((longitude - elements.longitude) * (1.0 / (j * abs(ephemeris.spin.y))), time));
      let force = perturbation(point, ephemeris, Surface(), 0.0);
      rates = addRates(rates, mul(node.radius, weight), ratesBy(elements, node, force));
      if (i + 1 == count) { break; }
    }
  }
  return rates;
}

// Any other force that has a potential. On average it does no work.
fn furtherRates(elements: Elements, shape: Shape, ephemeris: Segment, surface: Surface, time: f32) -> Rates {
  let count = nodesPerRevolution(elements, 4.0);
  var rates = Rates();
  for (var i = 0; i < count; i++) {
    let direction = cosSin(f32(i) / f32(count));
    let node = nodeAt(elements, shape, constant(direction.x), constant(direction.y));
    let force = totalPerturbation(pointAt(elements, node, constant(time)), ephemeris, surface, 0.0);
    rates = addRates(rates, divide(node.radius, f32(count) * elements.a), ratesBy(elements, node, force));
  }
  return Rates(vector3(constant(0.0), part3(rates.within, 1), part3(rates.within, 2)), rates.across);
}

// Any other force that has none, such as a user's own, at `time` in its segment and `sinceEpoch` on the orbit's clock.
// The nodes shift by the golden ratio from step to step, so that the edge of a switch falls evenly between them.
fn impulseRates(elements: Elements, shape: Shape, segment: Segment, surface: Surface, time: f32, sinceEpoch: f32) -> Rates {
  var ephemeris = segment;
  ephemeris.spin.w = sinceEpoch - time;
  let shift = 0.618034 * sinceEpoch - floor(0.618034 * sinceEpoch);
  let weight = reciprocal(f32(IMPULSE_NODES) * elements.a);
  var rates = Rates();
  for (var i = 0; i < IMPULSE_NODES; i++) {
    let direction = cosSin((f32(i) + shift) * (1.0 / f32(IMPULSE_NODES)));
    let node = nodeAt(elements, shape, constant(direction.x), constant(direction.y));
    let velocity = scale3(node.vx, elements.first) + scale3(node.vy, elements.second);
    let force = nonconservativeImpulse(pointAt(elements, node, constant(time)), velocity, ephemeris, surface, constant(1.0));
    rates = addRates(rates, mul(node.radius, weight), gaussRates(node, inFrame(elements, force)));
  }
  return rates;
}
