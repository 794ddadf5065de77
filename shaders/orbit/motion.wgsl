// One step of a splitting into Kepler drifts and kicks. cartesian/motion.wgsl takes this file's place for the others.

import package::math::dual::{constant, value, value3};
import package::orbit::deviation::sizeInElements;
import package::orbit::kick::kick;
import package::orbit::flyby::{SPHERE_OF_INFLUENCE, passMoon, rangeToMoon};
import package::orbit::point::{pointOf, velocityAt};
import package::orbit::record::{MOON_IMPACT, NEEDS_NEW_STEP, Record};
import package::orbit::regions::{bookApogee, visitAlong};
import package::orbit::state::{Orbit, anomalyPerStep, driftTo};
import package::orbit::extremes::inspect;
import package::ephemeris::segment::Segment;
import config::{FLYBY_RANGE, STAGES, STAGE_COUNT};

fn deviationSize(orbit: Orbit) -> f32 { return sizeInElements(orbit); }

@if(followsElements)
fn followElements(record: ptr<function, Record>, orbit: Orbit, ephemeris: Segment) {
  let point = pointOf(orbit);
  package::orbit::followed_elements::followState(record, value3(point.position), value3(velocityAt(point)), ephemeris, value(point.time));
}

fn takeStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, ephemeris: Segment) {
  @if(!stages) { runStage(record, orbit, ephemeris, STAGES[0]); }
  @if(stages) {
    for (var i = 0; i < STAGE_COUNT && (*record).progress.status <= NEEDS_NEW_STEP; i++) {
      runStage(record, orbit, ephemeris, STAGES[i]);
    }
    driftWatching(record, orbit, ephemeris, 1.0);
  }
}

fn driftWatching(record: ptr<function, Record>, orbit: ptr<function, Orbit>, ephemeris: Segment, stepsAhead: f32) {
  let anomaly = (stepsAhead - value((*orbit).stepsAhead)) * value(anomalyPerStep(*orbit));
  driftTo(orbit, constant(stepsAhead));
  @if(regions) { visitAlong(record, pointOf(*orbit), ephemeris, anomaly); }
}

// `stage` holds the node's place in the step, and its weight.
fn runStage(record: ptr<function, Record>, orbit: ptr<function, Orbit>, ephemeris: Segment, stage: vec2f) {
  var extremes = (*record).extremes;
  // A drift backwards, as in a corrector, passes no perigee.
  @if(stages) { extremes.radialRate = select(extremes.radialRate, 0.0, stage.x < value((*orbit).stepsAhead)); }
  driftWatching(record, orbit, ephemeris, stage.x);
  let point = pointOf(*orbit);
  var moonRange = FLYBY_RANGE;
  @if(moonSurface) { moonRange = rangeToMoon(value3(point.position), ephemeris, point.time); }
  let inspection = inspect(&extremes, (*record).stepBounds, (*record).surface, *orbit, point, moonRange < FLYBY_RANGE);
  var status = inspection.status;
  @if(regions) { bookApogee(record, inspection.apogee); }
  @if(moonSurface) {
    var flyby = (*record).flyby;
    flyby.leastRange = min(flyby.leastRange, moonRange);
    if (moonRange < SPHERE_OF_INFLUENCE) {
      let duration = (*orbit).referenceStep.length * value(point.radius) * (1.0 / f32(STAGE_COUNT));
      let hits = passMoon(&flyby, value3(point.position), value3(velocityAt(point)), ephemeris, point.time, duration);
      status = select(status, MOON_IMPACT, hits);
    }
    (*record).flyby = flyby;
  }
  (*record).extremes = extremes;
  (*record).progress.status = max((*record).progress.status, status);
  (*record).progress.nextTime = value(point.time) + (1.5 - stage.x) * (*orbit).referenceStep.length * value(point.radius);
  // An orbit that has ended keeps the ellipse on which it did.
  kick(orbit, point, ephemeris, (*record).surface, constant(select(0.0, stage.y, status <= NEEDS_NEW_STEP)));
}
