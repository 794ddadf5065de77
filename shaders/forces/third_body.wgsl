// What the tides of the Moon and the Sun share.

import package::ephemeris::segment::Body;
import package::forces::perturbation::Perturbation;
import package::math::dual::{Dual, dot3, mul, scale3, square};
import package::orbit::point::OrbitPoint;

// The object's place, in units of a body's distance.
struct Offset { along: Dual, radius2: Dual }

fn offsetFrom(point: OrbitPoint, body: Body) -> Offset {
  return Offset(mul(body.inverseDistance, dot3(point.position, body.direction)), square(mul(body.inverseDistance, point.radius)));
}

// From a Perturbation in units of the body's distance, whose `directed` part lies along the body's direction.
// `byInverseDistance` is dU/d(inverseDistance), which for such a potential is U + x . grad U.
fn fromScaled(point: OrbitPoint, body: Body, potential: Dual, radial: Dual, directed: Dual, byInverseDistance: Dual) -> Perturbation {
  let inverseDistance2 = square(body.inverseDistance);
  let towards = mul(directed, inverseDistance2);
  return Perturbation(
    mul(potential, body.inverseDistance),
    mul(towards, dot3(point.position, body.directionRate)) + mul(byInverseDistance, body.inverseDistanceRate),
    mul(radial, mul(inverseDistance2, body.inverseDistance)),
    scale3(towards, body.direction));
}
