// Drag in an atmosphere that turns with the Earth. src/models/atmosphere/atmosphere.ts gives the coefficients.

import package::math::dual::{Dual, Dual3, change3, constant, dot3, dual, mul, scale3, square, value, value3};
import package::math::functions::{atLeast, divide, exponential, lesser, logarithm, plus, root};
import package::math::trig::TAU;
import package::orbit::place::Place;
import package::orbit::record::Surface;
import package::sky::segment::{Segment, airAt, crossing, poleOf};
import config::{AIR_CEILING, AIR_FLOOR, AIR_ROTATION, EARTH_RADIUS, FLATTENING, GREATEST_DRAG_LOSS, SLOPE_ABOVE_CEILING};

// ln(density) is linear in the height above a sphere.
@if(exponentialAir)
fn logDensity(place: Place, sky: Segment) -> Dual {
  return plus(sky.air[0].y * atLeast(plus(place.radius, -EARTH_RADIUS), AIR_FLOOR), sky.air[0].x);
}

// ln(density) is a polynomial in the logarithm of the height above the ellipsoid, scaled to [-1, 1].
// Above the ceiling it falls along a straight line.
@if(!exponentialAir)
fn logDensity(place: Place, sky: Segment) -> Dual {
  let polar = dual(dot(poleOf(sky), value3(place.position)), dot(poleOf(sky), change3(place.position)));
  let height = plus(place.radius, -EARTH_RADIUS) + (EARTH_RADIUS * FLATTENING) * square(mul(polar, place.inverseRadius));
  let level = plus((2.0 / log(AIR_CEILING / AIR_FLOOR)) * logarithm(atLeast(height * (1.0 / AIR_FLOOR), 1.0)), -1.0);
  let x = lesser(level, constant(1.0));
  let x2 = square(x);
  let a = airAt(sky, value(place.time), 0);
  let b = airAt(sky, value(place.time), 1);
  let low = plus(a.y * x, a.x) + mul(x2, plus(a.w * x, a.z));
  let high = plus(b.y * x, b.x) + mul(x2, plus(b.w * x, b.z));
  return low + mul(square(x2), high) - SLOPE_ABOVE_CEILING * (level - x);
}

// The change of velocity over `duration`: dv/dt = -k |v| v solved exactly, so that no kick reverses v.
fn dragImpulse(place: Place, inertial: Dual3, sky: Segment, surface: Surface, duration: Dual) -> Dual3 {
  let wind = crossing((AIR_ROTATION * TAU * sky.spin.y) * poleOf(sky)) * place.position;
  let velocity = inertial - wind;
  let density = exponential(atLeast(logDensity(place, sky), -60.0));
  let unlimited = (0.5 * surface.ballistic) * mul(mul(density, root(atLeast(dot3(velocity, velocity), 1e-20))), duration);
  let loss = lesser(atLeast(unlimited, -GREATEST_DRAG_LOSS), constant(GREATEST_DRAG_LOSS));
  return scale3(-divide(loss, plus(atLeast(loss, 0.0), 1.0)), velocity);
}
