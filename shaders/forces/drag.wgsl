// Drag in an atmosphere that turns with the Earth. src/models/atmosphere/atmosphere.ts gives the coefficients.

import package::math::dual::{Dual, Dual3, change3, constant, dot3, dual, mul, scale3, square, value, value3};
import package::math::functions::{atLeast, divide, exponential, lesser, logarithm, plus, root};
import package::math::trig::TAU;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import package::ephemeris::segment::{Segment, airAt, crossMatrix, poleOf};
import config::{AIR_CEILING, AIR_FLOOR, AIR_ROTATION, EARTH_RADIUS, FLATTENING, GREATEST_DRAG_LOSS, SLOPE_ABOVE_CEILING};

// ln(density) is linear in the height above a sphere.
@if(exponentialAir)
fn logDensity(point: OrbitPoint, ephemeris: Segment) -> Dual {
  return plus(ephemeris.air[0].y * atLeast(plus(point.radius, -EARTH_RADIUS), AIR_FLOOR), ephemeris.air[0].x);
}

// ln(density) is a polynomial in the logarithm of the height above the ellipsoid, scaled to [-1, 1].
// Above the ceiling it falls along a straight line.
@if(!exponentialAir)
fn logDensity(point: OrbitPoint, ephemeris: Segment) -> Dual {
  let polar = dual(dot(poleOf(ephemeris), value3(point.position)), dot(poleOf(ephemeris), change3(point.position)));
  let height = plus(point.radius, -EARTH_RADIUS) + (EARTH_RADIUS * FLATTENING) * square(mul(polar, point.inverseRadius));
  let level = plus((2.0 / log(AIR_CEILING / AIR_FLOOR)) * logarithm(atLeast(height * (1.0 / AIR_FLOOR), 1.0)), -1.0);
  let x = lesser(level, constant(1.0));
  let x2 = square(x);
  let a = airAt(ephemeris, value(point.time), 0);
  let b = airAt(ephemeris, value(point.time), 1);
  let low = plus(a.y * x, a.x) + mul(x2, plus(a.w * x, a.z));
  let high = plus(b.y * x, b.x) + mul(x2, plus(b.w * x, b.z));
  return low + mul(square(x2), high) - SLOPE_ABOVE_CEILING * (level - x);
}

// The change of velocity over `duration`: dv/dt = -k |v| v solved exactly, so that no kick reverses v.
fn impulse(point: OrbitPoint, inertial: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  let wind = crossMatrix((AIR_ROTATION * TAU * ephemeris.spin.y) * poleOf(ephemeris)) * point.position;
  let velocity = inertial - wind;
  let density = exponential(atLeast(logDensity(point, ephemeris), -60.0));
  let unlimited = (0.5 * surface.ballistic) * mul(mul(density, root(atLeast(dot3(velocity, velocity), 1e-20))), duration);
  let loss = lesser(atLeast(unlimited, -GREATEST_DRAG_LOSS), constant(GREATEST_DRAG_LOSS));
  return scale3(-divide(loss, plus(atLeast(loss, 0.0), 1.0)), velocity);
}
