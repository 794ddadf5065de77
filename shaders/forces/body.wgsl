// A third body's tide and the push of its light, in Battin's manner: no large terms cancel.
import package::math::dual::{dot3, mul, scale3, square};
import package::math::functions::{divide, inverseRoot, plus};
import package::forces::pull::Pull;
import package::orbit::place::Place;
import package::sky::segment::Body;

// Lengths are in units of the body's distance until the last lines.
fn bodyPull(place: Place, body: Body, gm: f32, push: f32) -> Pull {
  let along = mul(body.nearness, dot3(place.position, body.direction));
  let radius2 = square(mul(body.nearness, place.radius));
  let q = radius2 - 2.0 * along;
  let distance2 = plus(q, 1.0);
  let inverse = inverseRoot(distance2);
  let inverse2 = square(inverse);
  let inverse3 = mul(inverse, inverse2);
  let farther = divide(q, plus(mul(distance2, inverse), 1.0));  // distance - 1
  let weaker = mul(farther, inverse);                           // 1 - 1 / distance

  let potential = gm * (mul(square(farther), plus(inverse, 0.5)) - 0.5 * radius2) + push * weaker;
  let radial = (push - gm) * inverse3;
  let directed = -gm * mul(weaker, plus(inverse + inverse2, 1.0)) - push * inverse3;

  let nearness2 = square(body.nearness);
  let towards = mul(directed, nearness2);
  let byNearness = potential + mul(radial, radius2) + mul(directed, along);
  return Pull(
    mul(potential, body.nearness),
    mul(towards, dot3(place.position, body.directionRate)) + mul(byNearness, body.nearnessRate),
    mul(radial, mul(nearness2, body.nearness)),
    scale3(towards, body.direction));
}
