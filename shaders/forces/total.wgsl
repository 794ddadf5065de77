// The forces in use. Each is one line here.
import package::forces::body::bodyPull;
import package::forces::earth::earthPull;
import package::forces::pull::{Pull, addPull};
import package::orbit::place::Place;
import package::orbit::record::Surface;
import package::sky::segment::{Segment, moonAt, sunAt};
import config::{GM_MOON, GM_SUN};

fn totalPull(place: Place, sky: Segment, surface: Surface) -> Pull {
  var pull = Pull();
  @if(field) { pull = addPull(pull, earthPull(place, sky)); }
  @if(moon) { pull = addPull(pull, bodyPull(place, moonAt(sky, place.time), GM_MOON, 0.0)); }
  @if(sun) { pull = addPull(pull, bodyPull(place, sunAt(sky, place.time), GM_SUN, surface.push)); }
  return pull;
}
