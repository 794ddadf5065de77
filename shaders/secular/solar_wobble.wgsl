// The half-yearly wobble that an orbit lacks when its Sun is a ring: docs/averaging.md, eq. 16.

import package::averaged::elements::{bodyInFrame, elementsOf};
import package::averaged::moment::bodyOf;
import package::averaged::rates::applyRates;
import package::averaged::third_body::sunRates;
import package::orbit::state::Orbit;
import package::secular::sky::{Reading, skyAt};
import config::{SUN_MOTION, SUN_RING};

// `sense` is 1 to put the wobble in, and -1 to take it out.
fn addSolarWobble(orbit: ptr<function, Orbit>, reading: Reading, sense: f32) {
  let sun = skyAt(reading, 0.0, false).sun;
  let eastward = cross(SUN_RING.xyz, sun.xyz);
  // In a run into the past the Sun goes backwards.
  let ahead = sign(dot(eastward, reading.ephemeris.sun[1].xyz)) * eastward;
  for (var k = 0; k < 2; k++) {
    let side = select(1.0, -1.0, k == 1);
    let body = bodyOf(vec4f(normalize(sun.xyz + side * ahead), sun.w));
    let elements = elementsOf(*orbit);
    applyRates(orbit, elements, elements.a, sunRates(elements, bodyInFrame(elements, body), 0.0), -sense * side * (0.25 / SUN_MOTION));
  }
}
