// The half-yearly wobble that an orbit lacks when its Sun is a ring: docs/averaging.md, eq. 16.

import package::averaged::elements::elementsOf;
import package::averaged::moment::{Moment, bodyOf};
import package::averaged::rates::applyRates;
import package::averaged::step::bodyInFrame;
import package::averaged::third_body::sunRates;
import package::math::dual::{value, value3};
import package::orbit::state::Orbit;
import config::{SUN_MOTION, SUN_RING};

// `sense` is 1 to put the wobble in, and -1 to take it out.
fn addSolarWobble(orbit: ptr<function, Orbit>, moment: Moment, sense: f32) {
  let sun = value3(moment.sun.direction);
  let eastward = cross(SUN_RING.xyz, sun);
  // In a run into the past the Sun goes backwards.
  let ahead = sign(dot(eastward, moment.ephemeris.sun[1].xyz)) * eastward;
  for (var k = 0; k < 2; k++) {
    let side = select(1.0, -1.0, k == 1);
    let body = bodyOf(vec4f(normalize(sun + side * ahead), value(moment.sun.inverseDistance)));
    let elements = elementsOf(*orbit);
    let rates = sunRates(elements, bodyInFrame(elements, body), 0.0, false);
    applyRates(orbit, elements, elements.a, rates, -sense * side * (0.25 / SUN_MOTION));
  }
}
