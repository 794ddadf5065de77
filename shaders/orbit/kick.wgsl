// The exact flow of the perturbation -r U(x, t) in extended phase space, and the forces that have no potential:
// docs/method.md, eq. 5 to 7 and 10.

import package::math::dual::{Dual, Dual4, dot4, mul, scale3, scale4, square, value};
import package::forces::perturbation::Perturbation;
import forces::{nonconservativeImpulse, totalPerturbation};
import package::orbit::impulse::{applyImpulse, kineticGain, surplusAfter};
import package::orbit::ks::ksLift;
import package::orbit::point::{OrbitPoint, velocityAt};
import package::orbit::record::Surface;
import package::orbit::set_aside::{pointAgain, setCountsAside, takeCountsBack};
import package::orbit::state::Orbit;
import package::ephemeris::segment::Segment;
import config::FORCE_GRADIENT_WEIGHT;

// `weight` is in steps.
fn kick(orbit: ptr<function, Orbit>, point: OrbitPoint, ephemeris: Segment, surface: Surface, weight: Dual) {
  setCountsAside(*orbit);
  var dissipated = Dual4();
  @if(nonconservative) {
    let duration = (*orbit).referenceStep.length * mul(weight, point.radius);
    dissipated = 0.5 * ksLift(point.u, nonconservativeImpulse(point, velocityAt(point), ephemeris, surface, duration));
  }
  let gradientWeight = FORCE_GRADIENT_WEIGHT * (*orbit).referenceStep.length * (*orbit).referenceStep.length;
  var perturbation = totalPerturbation(point, ephemeris, surface, gradientWeight);
  takeCountsBack(orbit, value(perturbation.potential));
  let again = pointAgain(*orbit, point);
  // The kick lies between a drift with the old surplus and one with the new.
  let binding = (*orbit).referenceStep.length * mul(mul(weight, again.radius), perturbation.rate);
  perturbation.potential += 0.5 * ((*orbit).surplus + surplusAfter(*orbit, again, binding));
  applyPerturbation(orbit, again, perturbation, weight, dissipated);
}

// `dissipated` is the change of du/ds by the forces that have no potential.
fn applyPerturbation(orbit: ptr<function, Orbit>, point: OrbitPoint, perturbation: Perturbation, weight: Dual, dissipated: Dual4) {
  let span = (*orbit).referenceStep.length * weight;
  let duration = mul(span, point.radius);
  let outward = mul(span, mul(perturbation.radial, square(point.radius)) + perturbation.potential);
  var rateChange = ksLift(point.u, scale3(0.5 * duration, perturbation.directed)) + scale4(0.5 * outward, point.u);
  var binding = mul(duration, perturbation.rate);
  let gravity = kineticGain(point, rateChange) + mul(binding, point.radius);
  @if(nonconservative) {
    binding -= mul(kineticGain(point, dissipated) + 4.0 * dot4(rateChange, dissipated), point.inverseRadius);
    rateChange += dissipated;
  }
  applyImpulse(orbit, point, rateChange, binding, gravity);
}
