// Where and when an orbit is. No Kepler equation is solved: the phase is half the eccentric anomaly.
import package::math::dual::{Dual, Dual3, Dual4, change, dot4, dual4, mul, scale3, square, value, value4};
import package::math::functions::{Complex, phasor, plus, reciprocal};
import package::math::trig::TAU;
import package::orbit::ks::{ksProduct, ksSquare};
import package::orbit::state::{CLOCK, DETUNING, GRAVITY, Orbit, PHASE, clockStep, element, elementA, elementB, phaseStep};

struct Place {
  phasor: Complex,
  u: Dual4,
  w: Dual4,  // du/dphase
  frequency: Dual,
  inverseFrequency: Dual,
  position: Dual3,
  radius: Dual,
  inverseRadius: Dual,
  climb: Dual,  // dr/dE
  axis: Dual,   // the oscillator's semi-major axis
  time: Dual,
}

fn locate(orbit: Orbit) -> Place {
  let phase = element(orbit, PHASE) + phaseStep(orbit) * orbit.ahead;
  let z = phasor(phase);
  let a = elementA(orbit);
  let b = elementB(orbit);
  let held = value(z.re) * a + value(z.im) * b;
  let turned = value(z.re) * b - value(z.im) * a;
  // A change of phase turns u towards w.
  let u = held + dual4(vec4f(0.0), (TAU * change(phase)) * value4(turned));
  let w = turned - dual4(vec4f(0.0), (TAU * change(phase)) * value4(held));
  let tuning = plus(element(orbit, DETUNING), 1.0);
  let inverseFrequency = (1.0 / orbit.stride.frequency) * reciprocal(tuning);
  let point = ksSquare(u);
  let climb = dot4(u, w);
  let axis = 0.25 * mul(plus(element(orbit, GRAVITY), 1.0), square(inverseFrequency));
  let time = element(orbit, CLOCK) + clockStep(orbit) * orbit.ahead - 0.5 * mul(climb, inverseFrequency);
  return Place(
    z, u, w, orbit.stride.frequency * tuning, inverseFrequency,
    point.position, point.radius, reciprocal(point.radius), climb, axis, time);
}

fn velocityAt(place: Place) -> Dual3 {
  return scale3(2.0 * mul(place.frequency, place.inverseRadius), ksProduct(place.u, place.w));
}
