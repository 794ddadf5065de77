// Drag in an atmosphere that turns with the Earth. src/models/atmosphere/atmosphere.ts gives the coefficients.

import package::math::dual::{Dual, Dual3, change3, constant, dot3, dual, mul, scale3, square, value, value3};
import package::math::functions::{atLeast, divide, exponential, lesser, logarithm, plus, root};
import package::math::trig::TAU;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import package::ephemeris::segment::{Segment, airAt, crossMatrix, poleOf};
import config::{AIR_CEILING, AIR_FLOOR, AIR_ROTATION, EARTH_RADIUS, FLATTENING, GREATEST_DRAG_LOSS, LOWER_AIR_TOP, LOWER_SCALE_HEIGHT, SLOPE_ABOVE_CEILING};

// The coefficients of ln(density) at one time, by rising powers.
struct Air { low: vec4f, high: vec4f }

fn airOf(ephemeris: Segment, time: f32) -> Air { return Air(airAt(ephemeris, time, 0), airAt(ephemeris, time, 1)); }

// ln(density) is linear in the height above a sphere.
@if(exponentialAir)
fn logDensity(air: Air, radius: Dual, latitudeSine2: Dual) -> Dual {
  return plus(air.low.y * atLeast(plus(radius, -EARTH_RADIUS), AIR_FLOOR), air.low.x);
}

// ln(density) is a polynomial in the logarithm of the height above the ellipsoid, scaled to [-1, 1].
// Above the ceiling it falls along a straight line. In the lower air it is linear in the height.
@if(!exponentialAir)
fn logDensity(air: Air, radius: Dual, latitudeSine2: Dual) -> Dual {
  let height = plus(radius, -EARTH_RADIUS) + (EARTH_RADIUS * FLATTENING) * latitudeSine2;
  let level = plus((2.0 / log(AIR_CEILING / AIR_FLOOR)) * logarithm(atLeast(height, LOWER_AIR_TOP) * (1.0 / AIR_FLOOR)), -1.0);
  let x = lesser(level, constant(1.0));
  let x2 = square(x);
  let low = plus(air.low.y * x, air.low.x) + mul(x2, plus(air.low.w * x, air.low.z));
  let high = plus(air.high.y * x, air.high.x) + mul(x2, plus(air.high.w * x, air.high.z));
  let belowTop = atLeast(plus(-atLeast(height, 0.0), LOWER_AIR_TOP), 0.0) * (1.0 / LOWER_SCALE_HEIGHT);
  return low + mul(square(x2), high) - SLOPE_ABOVE_CEILING * (level - x) + belowTop;
}

fn densityAt(air: Air, radius: Dual, latitudeSine2: Dual) -> Dual {
  return exponential(atLeast(logDensity(air, radius, latitudeSine2), -60.0));
}

// The change of velocity over `duration`: dv/dt = -k |v| v solved exactly, so that no kick reverses v.
fn impulse(point: OrbitPoint, inertial: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  let wind = crossMatrix((AIR_ROTATION * TAU * ephemeris.spin.y) * poleOf(ephemeris)) * point.position;
  let velocity = inertial - wind;
  let polar = dual(dot(poleOf(ephemeris), value3(point.position)), dot(poleOf(ephemeris), change3(point.position)));
  let density = densityAt(airOf(ephemeris, value(point.time)), point.radius, square(mul(polar, point.inverseRadius)));
  let unlimited = (0.5 * surface.ballistic) * mul(mul(density, root(atLeast(dot3(velocity, velocity), 1e-20))), duration);
  let loss = lesser(atLeast(unlimited, -GREATEST_DRAG_LOSS), constant(GREATEST_DRAG_LOSS));
  return scale3(-divide(loss, plus(atLeast(loss, 0.0), 1.0)), velocity);
}
