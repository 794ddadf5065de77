// One step of a splitting into Kepler drifts and kicks. direct/motion.wgsl takes this file's place for the others.

import package::math::dual::{constant, value, value3};
import package::orbit::deviation::sizeInElements;
import package::orbit::kick::kick;
import package::orbit::moon_impact::{LEAST_RADIUS_NEAR_MOON, hitsMoon};
import package::orbit::place::{locate, velocityAt};
import package::orbit::record::{ESCAPED, MOON_IMPACT, OUTGROWN, Record};
import package::orbit::regions::visitAlong;
import package::orbit::state::{Orbit, anomalyPerStep, driftTo};
import package::orbit::watch::inspect;
import package::sky::segment::Segment;
import config::{STAGES, STAGE_COUNT};

fn deviationSize(orbit: Orbit) -> f32 { return sizeInElements(orbit); }

fn takeStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, sky: Segment) {
  @if(!stages) { runStage(record, orbit, sky, STAGES[0]); }
  @if(stages) {
    for (var i = 0; i < STAGE_COUNT && (*record).course.status <= OUTGROWN; i++) {
      runStage(record, orbit, sky, STAGES[i]);
    }
    coastTo(record, orbit, sky, 1.0);
  }
}

fn coastTo(record: ptr<function, Record>, orbit: ptr<function, Orbit>, sky: Segment, ahead: f32) {
  let anomaly = (ahead - value((*orbit).ahead)) * value(anomalyPerStep(*orbit));
  driftTo(orbit, constant(ahead));
  @if(regions) { visitAlong(record, locate(*orbit), sky, anomaly); }
}

// `stage` holds the node's place in the step, and its weight.
fn runStage(record: ptr<function, Record>, orbit: ptr<function, Orbit>, sky: Segment, stage: vec2f) {
  var watch = (*record).watch;
  // A drift backwards, as in a corrector, passes no perigee.
  @if(stages) { watch.climb = select(watch.climb, 0.0, stage.x < value((*orbit).ahead)); }
  coastTo(record, orbit, sky, stage.x);
  let place = locate(*orbit);
  var status = inspect(&watch, (*record).envelope, *orbit, place);
  @if(moonSurface) if (value(place.radius) > LEAST_RADIUS_NEAR_MOON) {
    let hits = hitsMoon(value3(place.position), value3(velocityAt(place)), sky, place.time, status == ESCAPED);
    status = select(status, MOON_IMPACT, hits);
  }
  (*record).watch = watch;
  (*record).course.status = max((*record).course.status, status);
  (*record).course.due = value(place.time) + (1.5 - stage.x) * (*orbit).stride.length * value(place.radius);
  // An orbit that has ended keeps the ellipse on which it did.
  kick(orbit, place, sky, (*record).surface, constant(select(0.0, stage.y, status <= OUTGROWN)));
}
