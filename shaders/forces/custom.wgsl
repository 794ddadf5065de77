// The user's own force. src/engine/kernels/formula-shader.ts writes its formula in dual numbers.

import package::ephemeris::segment::{Body, Segment, moonAt, sunAt};
import package::forces::light::shareOfLight;
import package::math::dual::{Dual, Dual3, constant, mul, scale3};
import package::math::functions::{plus, reciprocal};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::{DAY, DU_KM, SPEED_KM_S, UNIT_ACCELERATION};
import formula::evaluate;

fn placeInKm(body: Body) -> Dual3 { return scale3(DU_KM * reciprocal(body.inverseDistance), body.direction); }

fn velocityOf(body: Body) -> Dual3 {
  let distance = reciprocal(body.inverseDistance);
  return scale3(distance, body.directionRate - scale3(mul(distance, body.inverseDistanceRate), body.direction));
}

fn customAcceleration(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface) -> Dual3 {
  // A run into the past has its velocities, its clock and the Earth's rotation reversed.
  let direction = select(-1.0, 1.0, ephemeris.spin.y > 0.0);
  let sun = sunAt(ephemeris, point.time);
  var sunlight = constant(1.0);
  @if(readsShadow) { sunlight = shareOfLight(point, sun); }
  return UNIT_ACCELERATION * evaluate(
    DU_KM * point.position, (direction * SPEED_KM_S) * velocity,
    placeInKm(sun), placeInKm(moonAt(ephemeris, point.time)), (direction * SPEED_KM_S) * velocityOf(sun), sunlight,
    (direction / DAY) * plus(point.time, ephemeris.spin.w),
    constant(surface.amr), constant(surface.xParameter), constant(surface.yParameter));
}

// A kick takes the velocity at its middle. Otherwise a force across the velocity would do work.
fn impulse(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  var middle = velocity;
  @if(splitting && readsVelocity) { middle += scale3(0.5 * duration, customAcceleration(point, velocity, ephemeris, surface)); }
  return scale3(duration, customAcceleration(point, middle, ephemeris, surface));
}
