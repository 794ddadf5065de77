// The exact flow of the perturbation -r U(x, t) in extended phase space (Mikkola 1997), and the forces
// that have no potential.

import package::math::dual::{Dual, Dual4, dot4, mul, scale3, scale4, square};
import package::forces::pull::Pull;
import package::forces::total::{looseImpulse, totalPull};
import package::orbit::impulse::{applyImpulse, kineticGain};
import package::orbit::ks::ksLift;
import package::orbit::place::{Place, velocityAt};
import package::orbit::record::Surface;
import package::orbit::state::Orbit;
import package::sky::segment::Segment;
import config::REMEDY;

// `weight` is in steps.
fn kick(orbit: ptr<function, Orbit>, place: Place, sky: Segment, surface: Surface, weight: Dual) {
  var braking = Dual4();
  @if(drag || sampled) {
    let duration = (*orbit).stride.length * mul(weight, place.radius);
    braking = 0.5 * ksLift(place.u, looseImpulse(place, velocityAt(place), sky, surface, duration));
  }
  let remedy = REMEDY * (*orbit).stride.length * (*orbit).stride.length;
  applyPull(orbit, place, totalPull(place, sky, surface, remedy), weight, braking);
}

// `braking` is the change of du/ds by the forces that have no potential.
fn applyPull(orbit: ptr<function, Orbit>, place: Place, pull: Pull, weight: Dual, braking: Dual4) {
  let span = (*orbit).stride.length * weight;
  let duration = mul(span, place.radius);
  let outward = mul(span, mul(pull.radial, square(place.radius)) + pull.potential);
  var boost = ksLift(place.u, scale3(0.5 * duration, pull.directed)) + scale4(0.5 * outward, place.u);
  var binding = mul(duration, pull.rate);
  let gravity = kineticGain(place, boost) + mul(binding, place.radius);
  @if(drag || sampled) {
    binding -= mul(kineticGain(place, braking) + 4.0 * dot4(boost, braking), place.inverseRadius);
    boost += braking;
  }
  applyImpulse(orbit, place, boost, binding, gravity);
}
