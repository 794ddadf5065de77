// A model system, whose own file gives `velocity` (dT/dp) and `force` (-dV/dq).

import package::math::dual::{Dual4, value4};
import package::orbit::record::{ESCAPED, RUNNING, Record, Surface};
import package::orbit::state::{Orbit, elementA, elementB};
import package::ephemeris::segment::Segment;
import package::systems::chosen::{force, velocity};
import config::ESCAPE_SIZE;

fn velocityOf(p: Dual4) -> Dual4 { return velocity(p); }

fn potentialAt(q: Dual4, ephemeris: Segment, surface: Surface, time: f32) -> f32 { return 0.0; }

fn impulseAt(q: Dual4, p: Dual4, ephemeris: Segment, surface: Surface, time: f32, span: f32) -> Dual4 { return span * force(q); }

fn inspectPoint(record: ptr<function, Record>, orbit: Orbit, ephemeris: Segment, time: f32, duration: f32) {
  let q = value4(elementA(orbit));
  let p = value4(elementB(orbit));
  (*record).progress.status = select(ESCAPED, RUNNING, max(dot(q, q), dot(p, p)) < ESCAPE_SIZE * ESCAPE_SIZE);
}
