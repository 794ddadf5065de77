// The forces in use. Each is one line here.
import package::forces::body::{moonPull, sunPull};
import package::forces::earth::earthPull;
import package::forces::pull::{Pull, addPull};
import package::orbit::place::Place;
import package::orbit::record::Surface;
import package::sky::segment::{Segment, moonAt, sunAt};

fn totalPull(place: Place, sky: Segment, surface: Surface, remedy: f32) -> Pull {
  var pull = Pull();
  @if(field) { pull = addPull(pull, earthPull(place, sky)); }
  @if(moon) { pull = addPull(pull, moonPull(place, moonAt(sky, place.time))); }
  @if(sun) { pull = addPull(pull, sunPull(place, sunAt(sky, place.time), surface.push, remedy)); }
  return pull;
}
