// The bulge that the Moon and the Sun raise on an elastic Earth with the Love number k2.
// For a body at distance d, U = k2 GM R^5 P2(cos psi) / (d^3 r^3), where psi is the angle between object and body.

import package::ephemeris::segment::{Body, Segment, moonAt, sunAt};
import package::forces::perturbation::{Perturbation, addPerturbations};
import package::math::dual::{dot3, mul, scale3, square};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::{LUNAR_TIDE, SOLAR_TIDE};

// `strength` is k2 GM R^5.
fn bulge(point: OrbitPoint, body: Body, strength: f32) -> Perturbation {
  let inverseRadius2 = square(point.inverseRadius);
  let falloff = strength * mul(square(body.inverseDistance), mul(point.inverseRadius, square(inverseRadius2)));
  let size = mul(falloff, body.inverseDistance);
  let along = dot3(point.position, body.direction);
  let shape = 1.5 * square(along) - 0.5 * square(point.radius);
  let potential = mul(size, shape);
  let towardsBody = 3.0 * mul(size, along);
  let rate = mul(towardsBody, dot3(point.position, body.directionRate)) + 3.0 * mul(mul(falloff, shape), body.inverseDistanceRate);
  return Perturbation(potential, rate, -size - 5.0 * mul(potential, inverseRadius2), scale3(towardsBody, body.direction));
}

fn perturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  let lunar = bulge(point, moonAt(ephemeris, point.time), LUNAR_TIDE);
  let solar = bulge(point, sunAt(ephemeris, point.time), SOLAR_TIDE);
  return addPerturbations(lunar, solar);
}
