// The kicks push with full sunlight. Once a revolution, the push that an eclipse withholds is taken back
// at Gauss nodes across it, so the shadow's edges need no short step: docs/method.md, eq. 16.

import package::math::dual::{Dual, Dual4, constant, mul, scale3, square, value};
import package::math::functions::{divide, greater, lesser, plus, reciprocal};
import package::math::trig::{PI, TAU};
import package::forces::light::sunlightAt;
import package::forces::shadow::{Interval, ellipseAt, findEclipse, findMidnight, followMidnight, staysLit, unwrapped};
import forces::totalPerturbation;
import package::orbit::impulse::applyDeltaV;
import package::orbit::kick::applyPerturbation;
import package::orbit::point::pointOf;
import package::orbit::record::Surface;
import package::orbit::set_aside::{pointAgain, setCountsAside, takeCountsBack};
import package::orbit::state::{Orbit, anomalyPerStep, driftTo};
import package::ephemeris::segment::{Segment, sunAt};
import config::{AU, FOUR_NODES, KICK_LEAD, TWO_NODES};

// Outside the seasons of eclipses, the revolutions between two looks.
const LOOK_AHEAD = 2.7;
const EDGE_REFINEMENTS = 3;
// Edges that move by less than this share of the eclipse need no further round, which would move them by its square.
const SETTLED = 0.005;
// In radians. Over a shorter arc, two Gauss nodes are good to 1e-4 of the light that is withheld.
const SHORT_ECLIPSE = 0.4;
// Of gravity. Under stronger light the errors of both short cuts would show, so it gets neither.
const WEAK_SUNLIGHT = 2e-4;

fn isLightWeak(orbit: Orbit, radiation: f32) -> bool {
  let axisInAu = 0.25 / (AU * orbit.referenceStep.frequency * orbit.referenceStep.frequency);
  return abs(radiation) * axisInAu * axisInAu < WEAK_SUNLIGHT;
}

// Takes back the push over an interval of eccentric anomaly. A negative `radiation` restores it.
fn subtractSunlight(orbit: ptr<function, Orbit>, ephemeris: Segment, radiation: f32, shade: Interval) {
  if (value(shade.last) > value(shade.first)) {
    let here = (*orbit).stepsAhead;
    let stepsPerAnomaly = reciprocal(anomalyPerStep(*orbit));
    let first = here + mul(shade.first, stepsPerAnomaly);
    let width = mul(shade.last - shade.first, stepsPerAnomaly);
    let isShort = (value(shade.last - shade.first) < SHORT_ECLIPSE) & isLightWeak(*orbit, radiation);
    for (var i = 0; i < 4; i++) {
      let node = select(FOUR_NODES[i], TWO_NODES[i & 1], isShort);
      driftTo(orbit, first + node.x * width);
      let point = pointOf(*orbit);
      let duration = (node.y * (*orbit).referenceStep.length) * mul(width, point.radius);
      applyDeltaV(orbit, point, scale3(-duration, sunlightAt(point, ephemeris, radiation)));
      if ((i == 3) | (isShort & (i == 1))) { break; }
    }
    driftTo(orbit, here);
  }
}

// Applies the pending eclipse if its middle is within the step's reach, and returns how many steps may pass
// before the next look. `pending` counts the steps to that eclipse, which is how each is applied exactly once.
fn passEclipse(orbit: ptr<function, Orbit>, ephemeris: Segment, surface: Surface, pending: ptr<function, f32>) -> f32 {
  let ellipse = ellipseAt(pointOf(*orbit));
  let perStep = anomalyPerStep(*orbit);
  let sun = sunAt(ephemeris, ellipse.time);
  let found = findMidnight(ellipse, sun);
  let lit = staysLit(ellipse, sun, surface.radiation, found.least, LOOK_AHEAD);
  var midnight = unwrapped(found.angle, select(*pending * value(perStep), TAU * LOOK_AHEAD + PI, lit));
  if (midnight < (KICK_LEAD + 0.51) * value(perStep)) {
    applyEclipse(orbit, ephemeris, surface, divide(followMidnight(ellipse, sun, midnight), perStep));
    midnight += TAU;
  }
  *pending = midnight / value(perStep);
  return select(*pending, TAU * LOOK_AHEAD / value(perStep), lit) - KICK_LEAD;
}

// The work withheld is a small difference that hangs on the true velocity, which a drifting orbit has
// only KICK_LEAD steps on. So the orbit borrows the kick in between while it meets the eclipse.
fn applyEclipse(orbit: ptr<function, Orbit>, ephemeris: Segment, surface: Surface, middle: Dual) {
  let borrowedAt = (0.5 + KICK_LEAD) * middle;
  let borrowed = plus(middle, -KICK_LEAD);
  driftTo(orbit, borrowedAt);
  let point = pointOf(*orbit);
  setCountsAside(*orbit);
  let perturbation = totalPerturbation(point, ephemeris, surface, 0.0);
  takeCountsBack(orbit, value(perturbation.potential));
  applyPerturbation(orbit, pointAgain(*orbit, point), perturbation, borrowed, Dual4());
  driftTo(orbit, middle);
  let midnight = pointOf(*orbit);
  setCountsAside(*orbit);
  let settled = select(0.0, SETTLED, isLightWeak(*orbit, surface.radiation));
  var shade = findEclipse(ellipseAt(midnight), sunAt(ephemeris, midnight.time), 0.0, EDGE_REFINEMENTS, settled);
  takeCountsBack(orbit, value(shade.first + shade.last));
  // Without the push the orbit sinks a little, which slows its clock dt = r ds. It still leaves on time.
  let width = shade.last - shade.first;
  let sinking = (surface.radiation / (24.0 * AU * AU)) * mul(midnight.radius, square(mul(width, midnight.inverseFrequency)));
  shade.last += mul(sinking, width);
  subtractSunlight(orbit, ephemeris, surface.radiation, shade);
  driftTo(orbit, borrowedAt);
  applyPerturbation(orbit, pointOf(*orbit), perturbation, -borrowed, Dual4());
  driftTo(orbit, constant(0.0));
}

// A running orbit has had each eclipse whole or not at all, while the true one may be part-way through.
// This turns the first into the second when `leaving`, and otherwise the second into the first.
fn splitEclipse(orbit: ptr<function, Orbit>, ephemeris: Segment, surface: Surface, expected: f32, leaving: bool) -> f32 {
  let ellipse = ellipseAt(pointOf(*orbit));
  let perStep = value(anomalyPerStep(*orbit));
  let sun = sunAt(ephemeris, ellipse.time);
  let midnight = findMidnight(ellipse, sun).angle;
  let pending = select(midnight >= 0.0, (expected - value((*orbit).stepsAhead)) * perStep < midnight + PI, leaving);
  var shade = findEclipse(ellipse, sun, midnight, EDGE_REFINEMENTS, 0.0);
  if (pending) {
    shade.last = lesser(shade.last, constant(0.0));
  } else {
    shade.first = greater(shade.first, constant(0.0));
  }
  subtractSunlight(orbit, ephemeris, select(-surface.radiation, surface.radiation, pending == leaving), shade);
  return select(midnight + TAU, midnight, pending) / perStep;
}
