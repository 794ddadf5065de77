// The two methods that are not symplectic, for comparison. Each returns what a step adds.

import package::math::dual::{Dual4, value4};
import package::cartesian::system::{impulseAt, velocityOf};
import package::orbit::record::Surface;
import package::ephemeris::segment::Segment;
import config::{DEVIATING, STAGES, STAGE_COUNT, TOLERANCE};

struct Phase { q: Dual4, p: Dual4 }

fn added(a: Phase, k: f32, b: Phase) -> Phase { return Phase(a.q + k * b.q, a.p + k * b.p); }

// The rates at a point, times `span`.
fn slopeAt(point: Phase, ephemeris: Segment, surface: Surface, time: f32, span: f32) -> Phase {
  return Phase(span * velocityOf(point.p), impulseAt(point.q, point.p, ephemeris, surface, time, span));
}

// Runge and Kutta's classical method, in which each node starts from the slope at the one before.
@if(!extrapolation)
fn solve(start: Phase, ephemeris: Segment, surface: Surface, time: f32, step: f32) -> Phase {
  var slope = Phase();
  var sum = Phase();
  for (var i = 0; i < STAGE_COUNT; i++) {
    slope = slopeAt(added(start, STAGES[i].x, slope), ephemeris, surface, time + STAGES[i].x * step, step);
    sum = added(sum, STAGES[i].y, slope);
  }
  return sum;
}

// Bulirsch and Stoer's method, in as many parts of the step as TOLERANCE asks for. Row i takes 2 (i + 1)
// midpoint steps, and STAGES holds its weights in the best estimate and in that estimate's error.
@if(extrapolation)
fn solve(start: Phase, ephemeris: Segment, surface: Surface, time: f32, step: f32) -> Phase {
  var sum = Phase();
  var done = 0.0;
  var part = 1.0;
  for (var attempt = 0; done < 1.0; attempt++) {
    var best = Phase();
    var error = Phase();
    for (var row = 0; row < STAGE_COUNT; row++) {
      let gain = midpoints(added(start, 1.0, sum), ephemeris, surface, time + done * step, part * step, 2 * (row + 1));
      best = added(best, STAGES[row].x, gain);
      error = added(error, STAGES[row].y, gain);
    }
    let q = DEVIATING * value4(error.q);
    let p = DEVIATING * value4(error.p);
    if (dot(q, q) + dot(p, p) > TOLERANCE * TOLERANCE && part > 1e-9) {
      part *= 0.5;
    } else {
      sum = added(sum, 1.0, best);
      done += part;
      part = min(2.0 * part, 1.0 - done);
    }
  }
  return sum;
}

// Gragg's rule, with its last smoothing step.
fn midpoints(start: Phase, ephemeris: Segment, surface: Surface, time: f32, span: f32, count: i32) -> Phase {
  let h = span / f32(count);
  var before = Phase();
  var current = Phase();
  var smoothed = Phase();
  for (var k = 0; k <= count; k++) {
    let slope = slopeAt(added(start, 1.0, current), ephemeris, surface, time + f32(k) * h, h);
    let next = added(before, select(2.0, 1.0, k == 0), slope);
    smoothed = added(added(current, 1.0, before), 1.0, slope);
    before = current;
    current = next;
  }
  return added(Phase(), 0.5, smoothed);
}
