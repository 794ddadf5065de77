// Passes of the Moon. The host follows the last hours before an impact: see src/models/integration/moon-impact.ts.

import package::math::dual::{Dual, value, value3};
import package::ephemeris::segment::{Segment, moonAt};
import package::orbit::record::Flyby;
import config::{GM_MOON, MOON_RADIUS};

// Within a few radii, the Earth hardly bends the path about the Moon. A kick always falls that close.
const IMPACT_RANGE = 4.0 * MOON_RADIUS;
const SPHERE_OF_INFLUENCE = 38.0 * MOON_RADIUS;

fn rangeToMoon(position: vec3f, ephemeris: Segment, time: Dual) -> f32 {
  var segment = ephemeris;
  // A GPU would otherwise hold this Moon in its registers for the Moon's force.
  @if(savesRegisters) { segment.spin.z += f32(package::kernels::job::zeroAfter(position.x)); }
  let moon = moonAt(segment, time);
  return length(position - value3(moon.direction) * (1.0 / value(moon.inverseDistance)));
}

// Books a step of `duration` within the sphere of influence, and returns whether the orbit is about to hit the Moon.
fn passMoon(flyby: ptr<function, Flyby>, position: vec3f, velocity: vec3f, ephemeris: Segment, time: Dual, duration: f32) -> bool {
  let moon = moonAt(ephemeris, time);
  let distance = 1.0 / value(moon.inverseDistance);
  let direction = value3(moon.direction);
  let moonVelocity = distance * (value3(moon.directionRate) - (distance * value(moon.inverseDistanceRate)) * direction);
  let offset = position - distance * direction;
  let approach = velocity - moonVelocity;
  let range = length(offset);
  (*flyby).greatestStride = max((*flyby).greatestStride, duration * length(approach) / range);

  // The conic reaches the surface if its angular momentum is less than that of a grazing one.
  let momentum = cross(offset, approach);
  let surfaceSpeed2 = dot(approach, approach) + 2.0 * GM_MOON * (1.0 / MOON_RADIUS - 1.0 / range);
  let isAimed = (dot(offset, approach) < 0.0) & (dot(momentum, momentum) < MOON_RADIUS * MOON_RADIUS * surfaceSpeed2);
  return (range < MOON_RADIUS) | (isAimed & (range < IMPACT_RANGE));
}
