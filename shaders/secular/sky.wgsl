// The sky of a secular step. One segment serves all of it: the pole of the Moon's ring moves slowly, and a point Sun makes the step short.

import package::ephemeris::segment::{Segment, segmentAt};
import package::orbit::clock::segmentIndexOf;
import package::orbit::record::Record;
import package::secular::rates::Sky;
import config::{SEGMENT_SPAN, SUN_RING};

// `time` counts from the segment's middle.
struct Reading { ephemeris: Segment, time: f32 }

fn readingAt(record: Record, time: f32) -> Reading {
  let later = floor(time * (1.0 / SEGMENT_SPAN) - 0.5);
  return Reading(segmentAt(segmentIndexOf(record) + i32(later)), time - (later + 1.0) * SEGMENT_SPAN);
}

fn skyAt(reading: Reading, later: f32, hasSunAsRing: bool) -> Sky {
  let terms = reading.ephemeris;
  let t = reading.time + later;
  let moon = terms.moon[0] + t * (terms.moon[1] + t * (terms.moon[2] + t * terms.moon[3]));
  let sun = terms.sun[0] + t * (terms.sun[1] + t * (terms.sun[2] + t * (terms.sun[3] + t * terms.sun[4])));
  return Sky(moon, select(sun, SUN_RING, hasSunAsRing));
}

// In a frame that is given by its axes.
fn skyIn(axes: mat3x3f, sky: Sky) -> Sky { return Sky(vec4f(sky.moon.xyz * axes, sky.moon.w), vec4f(sky.sun.xyz * axes, sky.sun.w)); }
