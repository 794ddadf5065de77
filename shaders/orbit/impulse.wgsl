// Changes of the elements at a fixed place and time. They are exact, and nothing large cancels in them.
import package::math::dual::{Dual, Dual3, Dual4, constant, dot4, lengthSquared4, mul, scale4, square, value, vector4};
import package::math::functions::{atLeast, divide, reciprocal, root};
import package::orbit::ks::ksLift;
import package::orbit::place::Place;
import package::orbit::state::Orbit;
import config::ESCAPE_FREQUENCY;

// What a change of du/ds adds to r v^2 / 2.
fn kineticGain(place: Place, boost: Dual4) -> Dual {
  return mul(4.0 * place.frequency, dot4(boost, place.w)) + 2.0 * lengthSquared4(boost);
}

// Changes du/ds by `boost`, the binding energy (2 frequency^2) by `binding`, and GRAVITY by `gravity`.
fn applyImpulse(orbit: ptr<function, Orbit>, place: Place, boost: Dual4, binding: Dual, gravity: Dual) {
  // The floor keeps an escaping orbit finite until it is noticed.
  let gain = atLeast(0.5 * binding, 0.25 * ESCAPE_FREQUENCY * ESCAPE_FREQUENCY - value(square(place.frequency)));
  let frequency = root(square(place.frequency) + gain);
  let inverse = reciprocal(frequency);
  let quickening = divide(gain, place.frequency + frequency);
  let turning = boost - scale4(quickening, place.w);  // the change of w, times the new frequency
  let delay = 0.5 * mul(inverse, mul(inverse, dot4(place.u, turning)) - mul(mul(place.climb, place.inverseFrequency), quickening));
  (*orbit).restA -= scale4(mul(inverse, place.phasor.im), turning);
  (*orbit).restB += scale4(mul(inverse, place.phasor.re), turning);
  (*orbit).restC += vector4((1.0 / (*orbit).stride.frequency) * quickening, gravity, constant(0.0), delay);
}

// Changes the velocity by a force that has no potential. Its work goes into the binding energy.
fn applyPush(orbit: ptr<function, Orbit>, place: Place, velocityChange: Dual3) {
  let boost = 0.5 * ksLift(place.u, velocityChange);
  applyImpulse(orbit, place, boost, -mul(kineticGain(place, boost), place.inverseRadius), constant(0.0));
}
