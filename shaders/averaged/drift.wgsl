// The exact flow of Kepler's problem and the secular part of J2, to second order (Brouwer 1959): docs/averaging.md, eq. 5.

import package::averaged::elements::{elementsOf, fixed, product};
import package::math::dual::{Dual, Dual3, Dual4, constant, dot3, mul, part3, scale3, square, value, vector4};
import package::math::functions::{divide, phasor, plus, reciprocal};
import package::math::trig::TAU;
import package::orbit::state::{Orbit, elementA};
import config::OBLATENESS;

// A rotation's quaternion less 1, in which nothing cancels for a small angle.
fn turnAbout(axis: Dual3, angle: Dual) -> Dual4 {
  let half = phasor(angle * (0.5 / TAU));
  let along = scale3(half.im, axis);
  return vector4(part3(along, 0), part3(along, 1), part3(along, 2), -divide(square(half.im), plus(half.re, 1.0)));
}

// c.x + c.y eta + c.z eta^2
fn inEta(eta: Dual, c: vec3f) -> Dual { return plus(mul(eta, plus(c.z * eta, c.y)), c.x); }

struct Turning { anomaly: Dual, perigee: Dual, node: Dual }

// In radians, while the mean motion sweeps `swept`. `cosine` is that of the inclination.
fn turningByJ2(a: Dual, eta: Dual, cosine: Dual, swept: Dual) -> Turning {
  let gamma = OBLATENESS * square(reciprocal(mul(a, square(eta))));
  let c2 = square(cosine);
let anomaly2 = inEta(eta, vec3f(-15.0, 16.0, 25.0)) + mul(c2, inEta(eta, vec3f(30.0, -96.0, -90.0)) + mul(c2, inEta(eta, vec3f(105.0, 144.0, 25.0))));
  let perigee2 = inEta(eta, vec3f(-35.0, 24.0, 25.0)) + mul(c2, inEta(eta, vec3f(90.0, -192.0, -126.0)) + mul(c2, inEta(eta, vec3f(385.0, 360.0, 45.0))));
  let node2 = inEta(eta, vec3f(-5.0, 12.0, 9.0)) + mul(c2, inEta(eta, vec3f(-35.0, -36.0, -5.0)));
  let size = mul(swept, gamma);
  let anomaly = mul(mul(size, eta), plus(4.5 * c2, -1.5) + (3.0 / 32.0) * mul(gamma, anomaly2));
  let perigee = mul(size, plus(7.5 * c2, -1.5) + (3.0 / 32.0) * mul(gamma, perigee2));
  let node = mul(mul(size, cosine), plus((3.0 / 8.0) * mul(gamma, node2), -3.0));
  return Turning(anomaly, perigee, node);
}

fn drift(orbit: ptr<function, Orbit>, pole: vec3f, duration: f32) {
  let elements = elementsOf(*orbit);
  let swept = duration * reciprocal(mul(elements.a, elements.rootA));
  let byJ2 = turningByJ2(elements.a, elements.eta, dot3(elements.normal, fixed(pole)), swept);

  // The frame turns with the perigee, so k and h stay as they are.
  (*orbit).remainderA += product(turnAbout(fixed(pole), byJ2.node), elementA(*orbit));
  (*orbit).remainderA += product(elementA(*orbit), turnAbout(fixed(vec3f(0.0, 0.0, 1.0)), byJ2.perigee));
  let turns = swept * (1.0 / TAU);
  let none = constant(0.0);
  (*orbit).remainderB += vector4(none, none, none, plus(turns, -round(value(turns))) + byJ2.anomaly * (1.0 / TAU));
}
