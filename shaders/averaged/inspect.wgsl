// What is looked for after a step in mean elements: the extremes of the orbit, its visits and its end.

import package::averaged::drag::{osculatingRadius, radiusShiftOf};
import package::averaged::elements::{Elements, axesOf, fixed, inFrame};
import package::averaged::regions::sharesInRegions;
import package::math::dual::{constant, value, value3, value4};
import package::orbit::clock::segmentOf;
import package::orbit::followed_elements::{Conic, follow};
import package::orbit::record::{ESCAPED, REENTERED, RUNNING, Record};
import package::orbit::reentry::reentryRadiusOf;
import package::orbit::regions::{NEVER, bookApogee, bookVisits};
import package::orbit::state::{Orbit, elementA, elementB};
import config::{EARTH_RADIUS, ESCAPE_RADIUS};

fn inspect(record: ptr<function, Record>, elements: Elements, earthPole: vec3f, start: f32, duration: f32) {
  let a = value(elements.a);
  let e = sqrt(value(elements.e2));
  let perigee = a - a * e;
  let pole = inFrame(elements, fixed(earthPole));
  (*record).extremes.greatestEccentricity = max((*record).extremes.greatestEccentricity, e);
  (*record).extremes.leastPerigee = min((*record).extremes.leastPerigee, perigee);

  let towardsNorth = dot(value3(pole).xy, vec2f(value(elements.k), value(elements.h))) / max(e, 1e-12);
  let lowest = osculatingRadius(radiusShiftOf(elements, pole), constant(perigee), constant(1.0 / perigee), constant(towardsNorth * towardsNorth));
  let hasFallen = min(value(lowest), perigee + 0.1 * EARTH_RADIUS) < reentryRadiusOf((*record).surface, a);
  let hasLeft = !((a > 0.0) & (a + a * e < ESCAPE_RADIUS));
  (*record).progress.status = select(select(RUNNING, ESCAPED, hasLeft), REENTERED, hasFallen & (a > 0.0));
  @if(regions) {
    bookApogee(record, a + a * e);
    let shares = sharesInRegions(elements, value3(pole));
    bookVisits(record, select(vec2f(NEVER), vec2f(start + 0.5 * duration), shares > vec2f(0.0)), duration * shares);
  }
}

@if(followsElements)
fn followElements(record: ptr<function, Record>, orbit: Orbit, time: f32) {
  let b = value4(elementB(orbit));
  let axes = axesOf(value4(elementA(orbit)));
  let conic = Conic(b.x, axes[2], b.y * axes[0] + b.z * axes[1], axes[0], b.w);
  follow(record, conic, segmentOf(*record), time);
}
