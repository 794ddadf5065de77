// Changes of the elements at a fixed place and time. They are exact, and nothing large cancels in them:
// docs/method.md, eq. 8 to 10.
import package::math::dual::{Dual, Dual3, Dual4, constant, dot4, lengthSquared4, mul, scale4, square, vector4};
import package::math::functions::{atLeast, divide, plus, reciprocal, root};
import package::orbit::ks::ksLift;
import package::orbit::point::OrbitPoint;
import package::orbit::state::Orbit;
import config::LEAST_FREQUENCY;

// What a change of du/ds adds to r v^2 / 2.
fn kineticGain(point: OrbitPoint, rateChange: Dual4) -> Dual {
  return mul(4.0 * point.frequency, dot4(rateChange, point.w)) + 2.0 * lengthSquared4(rateChange);
}

// An oscillator must stay bound. The energy that it cannot take is kept as a surplus, which kicks count as a potential.
fn surplusAfter(orbit: Orbit, point: OrbitPoint, binding: Dual) -> Dual {
  let room = 2.0 * plus(square(point.frequency), -LEAST_FREQUENCY * LEAST_FREQUENCY);
  return atLeast(orbit.surplus - (binding + room), 0.0);
}

// Changes du/ds by `rateChange`, the binding energy (2 frequency^2) by `binding`, and GRAVITY by `gravity`.
fn applyImpulse(orbit: ptr<function, Orbit>, point: OrbitPoint, rateChange: Dual4, binding: Dual, gravity: Dual) {
  let surplus = surplusAfter(*orbit, point, binding);
  let gain = 0.5 * (binding + (surplus - (*orbit).surplus));
  let wholeGravity = gravity + mul(surplus - (*orbit).surplus, point.radius);
  (*orbit).surplus = surplus;
  let frequency = root(square(point.frequency) + gain);
  let inverse = reciprocal(frequency);
  let frequencyChange = divide(gain, point.frequency + frequency);
  let turning = rateChange - scale4(frequencyChange, point.w);  // the change of w, times the new frequency
  let delay = 0.5 * mul(inverse, mul(inverse, dot4(point.u, turning)) - mul(mul(point.radialRate, point.inverseFrequency), frequencyChange));
  (*orbit).remainderA -= scale4(mul(inverse, point.phasor.im), turning);
  (*orbit).remainderB += scale4(mul(inverse, point.phasor.re), turning);
  (*orbit).remainderC += vector4((1.0 / (*orbit).referenceStep.frequency) * frequencyChange, wholeGravity, constant(0.0), delay);
}

// Changes the velocity by a force that has no potential. Its work goes into the binding energy.
fn applyDeltaV(orbit: ptr<function, Orbit>, point: OrbitPoint, velocityChange: Dual3) {
  let rateChange = 0.5 * ksLift(point.u, velocityChange);
  applyImpulse(orbit, point, rateChange, -mul(kineticGain(point, rateChange), point.inverseRadius), constant(0.0));
}
