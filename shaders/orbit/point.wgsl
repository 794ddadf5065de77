// Where and when an orbit is. No Kepler equation is solved: the phase is half the eccentric anomaly.
// See docs/method.md, eq. 3 and 4.
import package::math::dual::{Dual, Dual3, Dual4, change, dot4, dual4, mul, scale3, square, value, value4};
import package::math::functions::{Complex, phasor, plus, reciprocal};
import package::math::trig::TAU;
import package::orbit::ks::{ksProduct, ksSquare};
import package::orbit::state::{CLOCK, FREQUENCY_OFFSET, GRAVITY, Orbit, PHASE, clockStep, element, elementA, elementB, phaseStep};

struct OrbitPoint {
  phasor: Complex,
  u: Dual4,
  w: Dual4,  // du/dphase
  frequency: Dual,
  inverseFrequency: Dual,
  position: Dual3,
  radius: Dual,
  inverseRadius: Dual,
  radialRate: Dual,  // dr/dE
  axis: Dual,   // the oscillator's semi-major axis
  time: Dual,
}

fn pointOf(orbit: Orbit) -> OrbitPoint {
  let phase = element(orbit, PHASE) + phaseStep(orbit) * orbit.stepsAhead;
  let z = phasor(phase);
  let a = elementA(orbit);
  let b = elementB(orbit);
  let atPhase = value(z.re) * a + value(z.im) * b;
  let turned = value(z.re) * b - value(z.im) * a;
  // A change of phase turns u towards w.
  let u = atPhase + dual4(vec4f(0.0), (TAU * change(phase)) * value4(turned));
  let w = turned - dual4(vec4f(0.0), (TAU * change(phase)) * value4(atPhase));
  let frequencyRatio = plus(element(orbit, FREQUENCY_OFFSET), 1.0);
  let inverseFrequency = (1.0 / orbit.referenceStep.frequency) * reciprocal(frequencyRatio);
  let mapped = ksSquare(u);
  let radialRate = dot4(u, w);
  let axis = 0.25 * mul(plus(element(orbit, GRAVITY), 1.0), square(inverseFrequency));
  let time = element(orbit, CLOCK) + clockStep(orbit) * orbit.stepsAhead - 0.5 * mul(radialRate, inverseFrequency);
  return OrbitPoint(
    z, u, w, orbit.referenceStep.frequency * frequencyRatio, inverseFrequency,
    mapped.position, mapped.radius, reciprocal(mapped.radius), radialRate, axis, time);
}

fn velocityAt(point: OrbitPoint) -> Dual3 {
  return scale3(2.0 * mul(point.frequency, point.inverseRadius), ksProduct(point.u, point.w));
}
