// The user's own force. src/engine/kernels/formula-shader.ts writes its formula in dual numbers.

import package::ephemeris::segment::{Body, Segment, moonAt, sunAt};
import package::math::dual::{Dual, Dual3, constant, scale3};
import package::math::functions::{plus, reciprocal};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::{DAY, DU_KM, SPEED_KM_S, UNIT_ACCELERATION};
import formula::evaluate;

fn placeInKm(body: Body) -> Dual3 { return scale3(DU_KM * reciprocal(body.inverseDistance), body.direction); }

fn customAcceleration(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface) -> Dual3 {
  // A run into the past has its velocities, its clock and the Earth's rotation reversed.
  let direction = select(-1.0, 1.0, ephemeris.spin.y > 0.0);
  return UNIT_ACCELERATION * evaluate(
    DU_KM * point.position, (direction * SPEED_KM_S) * velocity,
    placeInKm(sunAt(ephemeris, point.time)), placeInKm(moonAt(ephemeris, point.time)),
    (direction / DAY) * plus(point.time, ephemeris.spin.w),
    constant(surface.amr), constant(surface.xParameter), constant(surface.yParameter));
}

// A kick takes the velocity at its middle. Otherwise a force across the velocity would do work.
fn impulse(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  var middle = velocity;
  @if(splitting && readsVelocity) { middle += scale3(0.5 * duration, customAcceleration(point, velocity, ephemeris, surface)); }
  return scale3(duration, customAcceleration(point, middle, ephemeris, surface));
}
