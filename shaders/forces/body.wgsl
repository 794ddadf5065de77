// The tides of the Moon and the Sun, and the push of sunlight. No large terms cancel in them.

import package::math::dual::{Dual, constant, dot3, mul, scale3, square};
import package::math::functions::{divide, plus, reciprocal, root};
import package::forces::pull::Pull;
import package::orbit::place::Place;
import package::sky::segment::{Body, Segment};
import config::{AU, GM_MOON, GM_SUN, SEGMENT_SPAN};

// The object's place, in units of a body's distance.
struct Offset { along: Dual, radius2: Dual }

fn offsetFrom(place: Place, body: Body) -> Offset {
  return Offset(mul(body.nearness, dot3(place.position, body.direction)), square(mul(body.nearness, place.radius)));
}

// From a Pull in units of the body's distance, whose `directed` part lies along the body's direction.
// `byNearness` is dU/d(nearness), which for such a potential is U + x . grad U.
fn scaledPull(place: Place, body: Body, potential: Dual, radial: Dual, directed: Dual, byNearness: Dual) -> Pull {
  let nearness2 = square(body.nearness);
  let towards = mul(directed, nearness2);
  return Pull(
    mul(potential, body.nearness),
    mul(towards, dot3(place.position, body.directionRate)) + mul(byNearness, body.nearnessRate),
    mul(radial, mul(nearness2, body.nearness)),
    scale3(towards, body.direction));
}

// Battin's form, which holds at any distance.
fn moonPull(place: Place, moon: Body) -> Pull {
  let offset = offsetFrom(place, moon);
  let q = offset.radius2 - 2.0 * offset.along;
  let distance = root(plus(q, 1.0));
  let inverse = reciprocal(distance);
  let inverse2 = square(inverse);
  let farther = divide(q, plus(distance, 1.0));  // distance - 1

  let potential = GM_MOON * (mul(square(farther), plus(inverse, 0.5)) - 0.5 * offset.radius2);
  let radial = -GM_MOON * mul(inverse, inverse2);
  let directed = mul(-GM_MOON * mul(farther, inverse), plus(inverse + inverse2, 1.0));
  return scaledPull(place, moon, potential, radial, directed, potential + mul(radial, offset.radius2) + mul(directed, offset.along));
}

// Legendre's series to degree 3. The first term left out is 1e-7 of the tide in the geostationary ring.
// Light pushes like a negative mass that does not move the Earth, and so has a term of degree 1 too.
//
// Evenly spaced kicks err at second order by the potential ds^2 |grad(r U)|^2 / 24 (Takahashi and Imada 1984).
// For a light object nearly all of that is sunlight's, and is of degree 2; `remedy` is ds^2 / 24, or 0.
fn sunPull(place: Place, sun: Body, push: f32, remedy: f32) -> Pull {
  let offset = offsetFrom(place, sun);
  let mass = GM_SUN - push;
  let extra = remedy * push * push / AU;
  let along2 = square(offset.along);
  let first = -push * offset.along;
  let second = (1.5 * mass + 3.0 * extra) * along2 + (extra - 0.5 * mass) * offset.radius2;
  let third = mul(offset.along, (2.5 * mass) * along2 - (1.5 * mass) * offset.radius2);

  let radial = plus((-3.0 * mass) * offset.along, 2.0 * extra - mass);
  let directed = plus((3.0 * mass + 6.0 * extra) * offset.along + ((7.5 * mass) * along2 - (1.5 * mass) * offset.radius2), -push);
  return scaledPull(place, sun, first + (second + third), radial, directed, 2.0 * first + 3.0 * second + 4.0 * third);
}

// The planets are so far away that their tides add up to one quadratic form, U = x . M x / 2.
fn planetsPull(place: Place, sky: Segment) -> Pull {
  let now = mat3x3f(sky.tide[0].xyz, sky.tide[1].xyz, sky.tide[2].xyz) * place.position;
  let changing = mat3x3f(sky.tide[3].xyz, sky.tide[4].xyz, sky.tide[5].xyz) * place.position;
  let directed = now + scale3(plus(place.time, -SEGMENT_SPAN), changing);
  return Pull(0.5 * dot3(place.position, directed), 0.5 * dot3(place.position, changing), constant(0.0), directed);
}
