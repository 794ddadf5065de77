// The exact flow of the perturbation -r U(x, t) in extended phase space (Mikkola 1997), and drag.
import package::math::dual::{Dual, Dual4, dot4, mul, scale3, scale4, square};
import package::forces::drag::dragImpulse;
import package::forces::pull::Pull;
import package::forces::total::totalPull;
import package::orbit::impulse::{applyImpulse, kineticGain};
import package::orbit::ks::ksLift;
import package::orbit::place::Place;
import package::orbit::record::Surface;
import package::orbit::state::Orbit;
import package::sky::segment::Segment;
import config::REMEDY;

// `weight` is in steps.
fn kick(orbit: ptr<function, Orbit>, place: Place, sky: Segment, surface: Surface, weight: Dual) {
  var braking = Dual4();
  @if(drag) {
    braking = 0.5 * ksLift(place.u, dragImpulse(place, sky, surface, (*orbit).stride.length * mul(weight, place.radius)));
  }
  let remedy = REMEDY * (*orbit).stride.length * (*orbit).stride.length;
  applyPull(orbit, place, totalPull(place, sky, surface, remedy), weight, braking);
}

// `braking` is the change of du/ds by drag.
fn applyPull(orbit: ptr<function, Orbit>, place: Place, pull: Pull, weight: Dual, braking: Dual4) {
  let span = (*orbit).stride.length * weight;
  let duration = mul(span, place.radius);
  let outward = mul(span, mul(pull.radial, square(place.radius)) + pull.potential);
  var boost = ksLift(place.u, scale3(0.5 * duration, pull.directed)) + scale4(0.5 * outward, place.u);
  var binding = mul(duration, pull.rate);
  let gravity = kineticGain(place, boost) + mul(binding, place.radius);
  @if(drag) {
    binding -= mul(kineticGain(place, braking) + 4.0 * dot4(boost, braking), place.inverseRadius);
    boost += braking;
  }
  applyImpulse(orbit, place, boost, binding, gravity);
}
