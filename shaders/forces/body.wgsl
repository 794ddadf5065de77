// The tides of the Moon and the Sun, and solar radiation pressure. No large terms cancel in them.

import package::math::dual::{Dual, constant, dot3, mul, scale3, square};
import package::math::functions::{divide, plus, reciprocal, root};
import package::forces::perturbation::Perturbation;
import package::orbit::point::OrbitPoint;
import package::ephemeris::segment::{Body, Segment};
import config::{AU, GM_MOON, GM_SUN, SEGMENT_SPAN};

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

// Battin's form, which holds at any distance.
fn moonPerturbation(point: OrbitPoint, moon: Body) -> Perturbation {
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

// Legendre's series to degree 3. The first term left out is 1e-7 of the tide in the geostationary ring.
// Light pushes like a negative mass that does not move the Earth, and so has a term of degree 1 too.
//
// Evenly spaced kicks err at second order by the potential ds^2 |grad(r U)|^2 / 24 (Takahashi and Imada 1984).
// For a light object nearly all of that is sunlight's, and is of degree 2; `gradientWeight` is ds^2 / 24, or 0.
fn sunPerturbation(point: OrbitPoint, sun: Body, radiation: f32, gradientWeight: f32) -> Perturbation {
  let offset = offsetFrom(point, sun);
  let mass = GM_SUN - radiation;
  let extra = gradientWeight * radiation * radiation / AU;
  let along2 = square(offset.along);
  let first = -radiation * offset.along;
  let second = (1.5 * mass + 3.0 * extra) * along2 + (extra - 0.5 * mass) * offset.radius2;
  let third = mul(offset.along, (2.5 * mass) * along2 - (1.5 * mass) * offset.radius2);

  let radial = plus((-3.0 * mass) * offset.along, 2.0 * extra - mass);
  let directed = plus((3.0 * mass + 6.0 * extra) * offset.along + ((7.5 * mass) * along2 - (1.5 * mass) * offset.radius2), -radiation);
  return fromScaled(point, sun, first + (second + third), radial, directed, 2.0 * first + 3.0 * second + 4.0 * third);
}

// The planets are so far away that their tides add up to one quadratic form, U = x . M x / 2.
fn planetsPerturbation(point: OrbitPoint, ephemeris: Segment) -> Perturbation {
  let now = mat3x3f(ephemeris.tide[0].xyz, ephemeris.tide[1].xyz, ephemeris.tide[2].xyz) * point.position;
  let changing = mat3x3f(ephemeris.tide[3].xyz, ephemeris.tide[4].xyz, ephemeris.tide[5].xyz) * point.position;
  let directed = now + scale3(plus(point.time, -SEGMENT_SPAN), changing);
  return Perturbation(0.5 * dot3(point.position, directed), 0.5 * dot3(point.position, changing), constant(0.0), directed);
}
