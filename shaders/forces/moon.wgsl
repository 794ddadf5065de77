// The Moon's tide, the third-body term of Hubaux (2013), eq. 2.8. With d the Moon's distance, it goes by
// q = (|x - moon|^2 - d^2) / d^2, so that it holds at any distance and nothing large cancels.

import package::ephemeris::segment::{Segment, moonAt};
import package::forces::third_body::{fromScaled, offsetFrom};
import package::math::dual::{mul, square};
import package::math::functions::{divide, plus, reciprocal, root};
import package::forces::perturbation::Perturbation;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::GM_MOON;

fn perturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  let moon = moonAt(ephemeris, point.time);
  let offset = offsetFrom(point, moon);
  let q = offset.radius2 - 2.0 * offset.along;
  let distance = root(plus(q, 1.0));
  let inverse = reciprocal(distance);
  let inverse2 = square(inverse);
  let farther = divide(q, plus(distance, 1.0));  // distance - 1

  let potential = GM_MOON * (mul(square(farther), plus(inverse, 0.5)) - 0.5 * offset.radius2);
  let radial = -GM_MOON * mul(inverse, inverse2);
  let directed = mul(-GM_MOON * mul(farther, inverse), plus(inverse + inverse2, 1.0));
  return fromScaled(point, moon, potential, radial, directed, potential + mul(radial, offset.radius2) + mul(directed, offset.along));
}
