// The Sun, the Moon and the air at one time. Each step reads a segment of its own, so it reads only the terms that it needs.
import package::ephemeris::segment::{Body, Segment, segmentAt};
import package::forces::drag::{Air, Bulge, Local, airOf, densityAt};
import package::math::dual::{Dual3, constant, value, vector3};
import config::SEGMENT_SPAN;

struct Moment { ephemeris: Segment, time: f32, sun: Body, moon: Body, air: Air }

fn bodyOf(place: vec4f) -> Body {
  return Body(vector3(constant(place.x), constant(place.y), constant(place.z)), constant(place.w), Dual3(), constant(0.0));
}

// `time` counts from the start of segment `index`. The segment that is read has that time within half a span of its middle.
fn momentAt(index: i32, time: f32) -> Moment {
  let later = floor(time * (1.0 / SEGMENT_SPAN) - 0.5);
  let ephemeris = segmentAt(index + i32(later));
  let t = time - (later + 1.0) * SEGMENT_SPAN;
  let moon = ephemeris.moon[0] + t * (ephemeris.moon[1] + t * (ephemeris.moon[2] + t * ephemeris.moon[3]));
  let sun = ephemeris.sun[0] + t * ephemeris.sun[1];
  return Moment(ephemeris, t + SEGMENT_SPAN, bodyOf(sun), bodyOf(moon), Air(ephemeris.air[0], ephemeris.air[1]));
}

const AIR_SAMPLES = 12;

fn densityOver(air: Air, radius: f32) -> f32 { return value(densityAt(air, Bulge(), constant(radius), Local())); }

// A storm is shorter than a step. This air has the step's mean density at the perigee, and its profile is weighted by that density.
fn meanAir(index: i32, start: f32, duration: f32, perigee: f32) -> Air {
  var sum = Air();
  var densities = 0.0;
  for (var i = 0; i < AIR_SAMPLES; i++) {
    let moment = momentAt(index, start + duration * (f32(i) + 0.5) * (1.0 / f32(AIR_SAMPLES)));
    let air = airOf(moment.ephemeris, moment.time);
    let density = densityOver(air, perigee);
    sum = Air(sum.low + density * air.low, sum.high + density * air.high);
    densities += density;
  }
  var mean = Air(sum.low / densities, sum.high / densities);
  mean.low.x += log(densities / (f32(AIR_SAMPLES) * densityOver(mean, perigee)));
  return mean;
}
