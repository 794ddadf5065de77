// Whether an orbit is about to hit the Moon. The host follows the last hours: see src/models/integration/moon-impact.ts.

import package::math::dual::{Dual, value, value3};
import package::ephemeris::segment::{Segment, moonAt};
import config::{GM_MOON, MOON_RADIUS};

// No orbit below this radius, in UD, is within the Moon's sphere of influence.
const LEAST_RADIUS_NEAR_MOON = 6.8;
// Within a few radii, the Earth hardly bends the path about the Moon. A kick always falls that close.
const NEAR_DISTANCE = 4.0 * MOON_RADIUS;
const SPHERE_OF_INFLUENCE = 38.0 * MOON_RADIUS;

// The Moon's pull can unbind an orbit from the Earth on its way in. So one that `isEscaping` is judged from farther out.
fn hitsMoon(position: vec3f, velocity: vec3f, ephemeris: Segment, time: Dual, isEscaping: bool) -> bool {
  let moon = moonAt(ephemeris, time);
  let distance = 1.0 / value(moon.inverseDistance);
  let direction = value3(moon.direction);
  let moonVelocity = distance * (value3(moon.directionRate) - (distance * value(moon.inverseDistanceRate)) * direction);
  let offset = position - distance * direction;
  let approach = velocity - moonVelocity;
  let range = sqrt(dot(offset, offset));

  // The conic reaches the surface if its angular momentum is less than that of a grazing one.
  let momentum = cross(offset, approach);
  let surfaceSpeed2 = dot(approach, approach) + 2.0 * GM_MOON * (1.0 / MOON_RADIUS - 1.0 / range);
  let isAimed = (dot(offset, approach) < 0.0) & (dot(momentum, momentum) < MOON_RADIUS * MOON_RADIUS * surfaceSpeed2);
  return (range < MOON_RADIUS) | (isAimed & (range < select(NEAR_DISTANCE, SPHERE_OF_INFLUENCE, isEscaping)));
}
