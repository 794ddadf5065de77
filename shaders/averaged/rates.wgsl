// The rates of the mean elements, from a force at a point or from an averaged potential: docs/averaging.md, eq. 2 to 4.

import package::averaged::elements::{Elements, Node, product};
import package::math::dual::{Dual, Dual3, constant, lengthSquared4, mul, part3, scale3, square, vector3, vector4};
import package::math::functions::{divide, plus, reciprocal};
import package::math::trig::TAU;
import package::orbit::state::{Orbit, elementA};

struct Rates {
  within: Dual3,  // of the energy, k and h
  across: Dual3,  // the torque along the first two axes, and x . force
}

fn addRates(sum: Rates, weight: Dual, rates: Rates) -> Rates {
  return Rates(sum.within + scale3(weight, rates.within), sum.across + scale3(weight, rates.across));
}

fn sumOf(a: Rates, b: Rates) -> Rates { return Rates(a.within + b.within, a.across + b.across); }

// Gauss's equations, for a force in the orbit's frame.
fn gaussRates(node: Node, force: Dual3) -> Rates {
  let fx = part3(force, 0);
  let fy = part3(force, 1);
  let fz = part3(force, 2);
  let power = mul(node.vx, fx) + mul(node.vy, fy);
  let virial = mul(node.x, fx) + mul(node.y, fy);
  let outwards = mul(node.x, node.vx) + mul(node.y, node.vy);
  let k = mul(2.0 * power, node.x) - mul(virial, node.vx) - mul(outwards, fx);
  let h = mul(2.0 * power, node.y) - mul(virial, node.vy) - mul(outwards, fy);
  return Rates(vector3(power, k, h), vector3(mul(node.y, fz), -mul(node.x, fz), virial));
}

// The derivatives of an averaged potential that depends on one direction d, given in the orbit's frame.
struct Gradient {
  byLogAxis: Dual,
  byK: Dual, byH: Dual,
  byFirst: Dual, bySecond: Dual,  // by the parts of d within the plane
}

// Lagrange's equations.
fn lagrangeRates(elements: Elements, direction: Dual3, gradient: Gradient) -> Rates {
  let factor = divide(elements.eta, elements.rootA);
  let outOfPlane = part3(direction, 2);
  return Rates(
    vector3(constant(0.0), -mul(factor, gradient.byH), mul(factor, gradient.byK)),
    vector3(mul(gradient.bySecond, outOfPlane), -mul(gradient.byFirst, outOfPlane), gradient.byLogAxis));
}

// Changes an orbit by rates that were taken at `elements` and that act for `duration`.
fn applyRates(orbit: ptr<function, Orbit>, elements: Elements, axis: Dual, rates: Rates, duration: f32) {
  let within = duration * rates.within;
  let across = duration * rates.across;
  let growth = 2.0 * mul(axis, part3(within, 0));
  let k = part3(within, 1);
  let h = part3(within, 2);
  let inverseRootA = reciprocal(elements.rootA);
  let longitude = divide(mul(elements.k, h) - mul(elements.h, k), plus(elements.eta, 1.0)) - 2.0 * mul(part3(across, 2), inverseRootA);
  (*orbit).remainderB += vector4(divide(mul(axis, growth), plus(-growth, 1.0)), k, h, longitude * (1.0 / TAU));

  // The frame tilts about an axis within the plane, and does not turn about its normal.
  let halfAngles = 0.5 * divide(inverseRootA, elements.eta);
  let x = -mul(halfAngles, part3(across, 1));
  let y = mul(halfAngles, part3(across, 0));
  let q = elementA(*orbit);
  // The scalar part keeps the quaternion at length 1, against rounding too.
  let scalar = -0.5 * (square(x) + square(y) + plus(lengthSquared4(q), -1.0));
  (*orbit).remainderA += product(q, vector4(x, y, constant(0.0), scalar));
}
