// The Moon's tide, the third-body term of Hubaux (2013), eq. 2.8. With d the Moon's distance, it goes by
// q = (|x - moon|^2 - d^2) / d^2, so that it holds at any distance and nothing large cancels.

import package::ephemeris::segment::{Segment, moonAt};
import package::forces::third_body::{fromScaled, offsetFrom};
import package::math::dual::{dot3, mul, scale3, square, value};
import package::math::functions::{divide, plus, reciprocal, root};
import package::forces::perturbation::Perturbation;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::GM_MOON;

// Within a fifth of the Moon's distance, 1 + q has lost too many digits.
const NEAR_DISTANCE2 = 0.04;

fn perturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  let moon = moonAt(ephemeris, point.time);
  let offset = offsetFrom(point, moon);
  let q = offset.radius2 - 2.0 * offset.along;
  var distance2 = plus(q, 1.0);
  let isNear = value(distance2) < NEAR_DISTANCE2;
  if (isNear) {
    let separation = scale3(moon.inverseDistance, point.position) - moon.direction;
    distance2 = dot3(separation, separation);
  }
  let distance = root(distance2);
  let inverse = reciprocal(distance);
  let inverse2 = square(inverse);
  let farther = divide(q, plus(distance, 1.0));  // distance - 1

  var potential = GM_MOON * (mul(square(farther), plus(inverse, 0.5)) - 0.5 * offset.radius2);
  var radial = -GM_MOON * mul(inverse, inverse2);
  var directed = mul(-GM_MOON * mul(farther, inverse), plus(inverse + inverse2, 1.0));
  // The force-gradient term (Takahashi and Imada 1984), with the step taken as constant over a flyby.
  if (isNear) {
    let gradient = (gradientWeight * GM_MOON * GM_MOON * value(offset.radius2) * value(moon.inverseDistance)) * square(inverse2);
    let pull = 4.0 * mul(gradient, inverse2);
    potential += gradient;
    radial -= pull;
    directed += pull;
  }
  return fromScaled(point, moon, potential, radial, directed, potential + mul(radial, offset.radius2) + mul(directed, offset.along));
}
