// How far apart two neighbouring orbits are.

import package::math::dual::{Dual3, change, change3, change4, dot3, mul, part4, scale3, value, value3, value4, vector3};
import package::math::functions::{inverseRoot, reciprocal};
import package::math::trig::TAU;
import package::orbit::ks::ksSquare;
import package::orbit::state::{CLOCK, FREQUENCY_OFFSET, Orbit, PHASE, clockStep, element, elementA, elementB, phaseStep};
import config::{ESCAPE_AXIS, LEAST_FREQUENCY};

// The length of (da/a, d(mean longitude), d(eccentricity vector), d(angular momentum / sqrt(a))) at equal
// times. It is blind to the directions in which the oscillator changes but the orbit does not.
// A slow deviation leaves out the longitude.
fn sizeInElements(orbit: Orbit) -> f32 {
  let a = elementA(orbit);
  let b = elementB(orbit);
  let first = ksSquare(a);
  let second = ksSquare(b);
  let inverseDiameter = reciprocal(first.radius + second.radius);
  let shape = change3(scale3(inverseDiameter, first.position + second.position));

  let a0 = part4(a, 0);
  let a1 = part4(a, 1);
  let a2 = part4(a, 2);
  let a3 = part4(a, 3);
  let b0 = part4(b, 0);
  let b1 = part4(b, 1);
  let b2 = part4(b, 2);
  let b3 = part4(b, 3);
  let momentum = vector3(
    mul(a1, b2) - mul(a2, b1) + mul(a0, b3) - mul(a3, b0),
    mul(a2, b0) - mul(a0, b2) + mul(a1, b3) - mul(a3, b1),
    mul(a0, b1) - mul(a1, b0) + mul(a2, b3) - mul(a3, b2));
  let plane = 2.0 * change3(scale3(inverseDiameter, momentum));

  let frequencyRatio = 1.0 + value(element(orbit, FREQUENCY_OFFSET));
  var size = 2.0 * change(element(orbit, FREQUENCY_OFFSET)) / frequencyRatio;
  size -= change(orbit.surplus) * (0.5 / (LEAST_FREQUENCY * LEAST_FREQUENCY));
  let twist = (dot(change4(a), value4(b)) - dot(change4(b), value4(a))) * value(inverseDiameter);
  let turnsPerTime = phaseStep(orbit) / clockStep(orbit) * frequencyRatio * frequencyRatio * frequencyRatio;
  var longitude = 2.0 * (twist + TAU * (change(element(orbit, PHASE)) - turnsPerTime * change(element(orbit, CLOCK))));
  @if(slowDeviation) { longitude = 0.0; }
  return sqrt(size * size + longitude * longitude + dot(shape, shape) + dot(plane, plane));
}

// The slow length of a deviation of a position and a velocity. src/models/indicators/deviations.ts has the same parts.
fn slowSizeOf(position: Dual3, velocity: Dual3) -> f32 {
  let inverseRadius = inverseRoot(dot3(position, position));
  let inverseAxis = 2.0 * inverseRadius - dot3(velocity, velocity);
  let binding = max(abs(value(inverseAxis)), 1.0 / ESCAPE_AXIS);
  let size = change(inverseAxis) / binding;
  let shape = change3(scale3(inverseRadius - inverseAxis, position) - scale3(dot3(position, velocity), velocity));
  let momentum = cross(change3(position), value3(velocity)) + cross(value3(position), change3(velocity));
  return sqrt(size * size + dot(shape, shape) + binding * dot(momentum, momentum));
}
