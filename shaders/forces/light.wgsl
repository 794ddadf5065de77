// Solar radiation pressure, and the share of it that gets past the Earth at one place.

import package::math::dual::{Dual, Dual3, change, constant, dot3, dual, mul, scale3, square, value};
import package::math::functions::{Complex, argument, atLeast, exponential, inverseRoot, lesser, plus, reciprocal, root};
import package::math::trig::{PI, arcTangent};
import package::forces::shadow::sharpnessAt;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import package::ephemeris::segment::{Body, Segment, sunAt};
import config::{EARTH_RADIUS, SUN_RADIUS};

fn sunlightAt(point: OrbitPoint, ephemeris: Segment, radiation: f32) -> Dual3 {
  let sun = sunAt(ephemeris, point.time);
  let away = scale3(sun.inverseDistance, point.position) - sun.direction;
  let inverse = inverseRoot(dot3(away, away));
  return scale3(radiation * mul(square(mul(sun.inverseDistance, inverse)), inverse), away);
}

// Hubaux eq. 3.8 and 3.26: (1 + tanh(factor s)) / 2.
@if(!discs)
fn shareOfLight(point: OrbitPoint, sun: Body) -> Dual {
  let clearance = root(atLeast(plus(square(point.radius), -EARTH_RADIUS * EARTH_RADIUS), 1e-12));
  let exponent = (-2.0 * sharpnessAt(sun)) * (dot3(point.position, sun.direction) + clearance);
  return reciprocal(plus(exponential(lesser(atLeast(exponent, -30.0), constant(30.0))), 1.0));
}

// The part of the Sun's disc that the Earth's leaves free, after Montenbruck and Gill.
@if(discs)
fn shareOfLight(point: OrbitPoint, sun: Body) -> Dual {
  let towards = sun.direction - scale3(sun.inverseDistance, point.position);
  let inverse = inverseRoot(dot3(towards, towards));
  let a = SUN_RADIUS * value(mul(sun.inverseDistance, inverse));
  let clearance = root(atLeast(plus(square(point.radius), -EARTH_RADIUS * EARTH_RADIUS), 1e-12));
  let b = argument(Complex(clearance, constant(EARTH_RADIUS)));
  let along = mul(dot3(point.position, towards), inverse);
  let across = point.position - scale3(mul(along, inverse), towards);
  let c = argument(Complex(-along, root(atLeast(dot3(across, across), 1e-20))));

  // The chord that the discs share lies at x from the Sun's centre, and is 2 y long.
  let x = (value(c - b) * value(c + b) + a * a) / (2.0 * value(c));
  let y = sqrt(max(a * a - x * x, 0.0));
  let earthAngle = arcTangent(y, value(c) - x);
  let hidden = a * a * arcTangent(y, x) + value(square(b)) * earthAngle - value(c) * y;
  let hiding = 2.0 * (value(b) * earthAngle * change(b) - y * change(c));
  return plus(dual(hidden, hiding) * (-1.0 / (PI * a * a)), 1.0);
}

// What a sampled shadow takes from the impulse of full sunlight.
fn impulse(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  let withheld = plus(shareOfLight(point, sunAt(ephemeris, point.time)), -1.0);
  return scale3(duration, scale3(withheld, sunlightAt(point, ephemeris, surface.radiation)));
}
