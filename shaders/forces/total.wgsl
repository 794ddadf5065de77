// The forces in use. Each is one line here.

import package::math::dual::{Dual, Dual3, scale3};
import package::forces::body::{moonPull, planetsPull, sunPull};
import package::forces::drag::dragImpulse;
import package::forces::earth::earthPull;
import package::forces::light::shadingAt;
import package::forces::pull::{Pull, addPull};
import package::orbit::place::Place;
import package::orbit::record::Surface;
import package::sky::segment::{Segment, moonAt, sunAt};

fn totalPull(place: Place, sky: Segment, surface: Surface, remedy: f32) -> Pull {
  var pull = Pull();
  @if(field) { pull = addPull(pull, earthPull(place, sky)); }
  @if(moon) { pull = addPull(pull, moonPull(place, moonAt(sky, place.time))); }
  @if(sun) { pull = addPull(pull, sunPull(place, sunAt(sky, place.time), surface.push, remedy)); }
  @if(planets) { pull = addPull(pull, planetsPull(place, sky)); }
  return pull;
}

// The change of velocity over `duration` by those that have no potential.
fn looseImpulse(place: Place, velocity: Dual3, sky: Segment, surface: Surface, duration: Dual) -> Dual3 {
  var impulse = Dual3();
  @if(drag) { impulse += dragImpulse(place, velocity, sky, surface, duration); }
  @if(sampled) { impulse += scale3(duration, shadingAt(place, sky, surface.push)); }
  return impulse;
}
