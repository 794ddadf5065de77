// One step of the secular method: Runge and Kutta's rule of order 4, in which J2's turning of the node and of the perigee
// is followed exactly (Lawson 1967). It takes the place of averaged/step.wgsl. See docs/averaging.md.

import package::averaged::drift::turningByJ2;
import package::averaged::eclipse::eclipseRates;
import package::averaged::elements::{Elements, axesOf, bodyInFrame, elementsOf, fixed, inFrame, product, shapeOf, turnOf};
import package::averaged::inspect::inspect;
import package::averaged::moment::bodyOf;
import package::averaged::rates::{Rates, sumOf};
import package::averaged::zonals::zonalRates;
import package::ephemeris::segment::poleOf;
import package::math::dual::{Dual, Dual3, along, change, constant, cross3, dual, dual4, mul, part3, part4, scale4, value, value3, value4, vector3, vector4};
import package::math::functions::{atLeast, divide, inverseRoot, plus, reciprocal, root};
import package::math::trig::{TAU, cosSin};
import package::orbit::record::{NEEDS_NEW_STEP, RUNNING, Record};
import package::orbit::state::{CLOCK, Orbit, UNITS, carry, element, elementA, elementB};
import package::secular::rates::{Setting, Sky, Vectors, added, elementsIn, oblateRates, perigeeTurned, ratesOf, tidalSlopes, vectorRatesOf};
import package::secular::sky::{readingAt, skyAt, skyIn};
import package::secular::solar_wobble::addSolarWobble;
import package::secular::step_rule;
import package::secular::step_rule::{allowsRing, chooseStep, hasSunAsRing, turningOf};
import config::CLOCK_UNIT;

// A step may last over a year, so none goes past the time that is asked for.
const STEP_LEAD = 1.0;

fn nextStep(record: Record, orbit: Orbit) -> f32 { return step_rule::nextStep(record, orbit); }

// Between the true mean elements and those of the steps. An orbit also comes here once its Sun can no longer be a ring.
fn convert(record: ptr<function, Record>, orbit: ptr<function, Orbit>, time: f32, isObserved: bool) {
  let reading = readingAt(*record, time);
  let hadWobbleOut = hasSunAsRing(*record) & (isObserved | ((*record).progress.status == NEEDS_NEW_STEP));
  @if(!namedStep) {
    let elements = elementsOf(*orbit);
    let turning = turningOf(elements, value(along(elements.normal, poleOf(reading.ephemeris))));
    chooseStep(record, elements, turning, !hadWobbleOut & ((*record).surface.radiation == 0.0) & allowsRing(turning));
  }
  @if(sun) if (hadWobbleOut | (!isObserved & hasSunAsRing(*record))) { addSolarWobble(orbit, reading, select(-1.0, 1.0, hadWobbleOut)); }
}

// In the orbit's own frame, which a deviation turns.
fn vectorsOf(orbit: Orbit) -> Vectors {
  let b = elementB(orbit);
  let e = vector3(part4(b, 1), part4(b, 2), constant(0.0));
  let eta = root(atLeast(plus(-mul(part4(b, 1), part4(b, 1)) - mul(part4(b, 2), part4(b, 2)), 1.0), 1e-6));
  let j = vector3(constant(0.0), constant(0.0), eta);
  let turn = turnOf(orbit);
  let small = vector3(dual(0.0, turn.x), dual(0.0, turn.y), dual(0.0, turn.z));
  return Vectors(e + cross3(small, e), j + cross3(small, j));
}

// The zonals beyond J2 and the shadow are weak and costly, so they are taken once, at the middle.
fn weakRates(elements: Elements, sky: Sky, setting: Setting) -> Rates {
  var rates = Rates();
  @if(zonals) { rates = zonalRates(elements, inFrame(elements, fixed(setting.pole))); }
  @if(shadow) if (setting.radiation > 0.0) {
    rates = sumOf(rates, eclipseRates(elements, shapeOf(elements), bodyInFrame(elements, bodyOf(sky.sun)), setting.radiation));
  }
  return rates;
}

// The peak of the parabola through three evenly spaced values, if it lies between the outer two.
fn peakOf(first: f32, middle: f32, last: f32) -> f32 {
  let slope = 0.5 * (last - first);
  let bend = 2.0 * middle - first - last;
  return select(last, middle + 0.5 * slope * slope / max(bend, 1e-20), abs(slope) < bend);
}

fn rotated(q: vec4f, by: vec4f) -> vec4f { return value4(product(dual4(by, vec4f(0.0)), dual4(q, vec4f(0.0)))); }

// What the second, third and fourth stages share. `turnedFirst` is the step's start, with its perigee turned to the middle.
struct StageSetting { setting: Setting, middleSky: Sky, lastSky: Sky, turnedFirst: Vectors, weak: Vectors, halfTurn: vec2f, span: f32 }

// Where the coming stage is taken, the rates of the middle two together and of the latest, and what the mean longitude needs of the third.
struct Stages { next: Vectors, middleRates: Vectors, rates: Vectors, thirdE: Dual3, turningOfE: Dual, byLogAxis: Dual }

fn takeStage(stages: ptr<function, Stages>, given: StageSetting, stage: i32) {
  let here = (*stages).next;
  let isLast = stage == 4;
  let sky = Sky(select(given.middleSky.moon, given.lastSky.moon, isLast), select(given.middleSky.sun, given.lastSky.sun, isLast));
  let tides = tidalSlopes(here, sky, given.setting);
  var rates = ratesOf(here, tides, given.setting);
  if (!isLast) {
    rates = added(rates, 1.5, given.weak);
    (*stages).middleRates = added((*stages).middleRates, 1.0, rates);
  }
  (*stages).rates = rates;
  (*stages).next = added(given.turnedFirst, given.span * select(0.5, 1.0, stage == 3), rates);
  if (stage == 3) {
    (*stages).thirdE = here.e;
    (*stages).turningOfE = part3(cross3(here.e, rates.e), 2);
    (*stages).byLogAxis = tides.byLogAxis;
    (*stages).next = perigeeTurned((*stages).next, given.halfTurn);
  }
}

// Advances the elements, but not the clock.
fn takeStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, duration: f32, skipsResonances: bool) {
  let start = value(element(*orbit, CLOCK));
  let span = CLOCK_UNIT * duration;
  let reading = readingAt(*record, start + 0.5 * duration);
  let isRing = hasSunAsRing(*record);
  var a = part4(elementB(*orbit), 0);
  // Only the shadow changes a, and a slow deviation starts with none of it.
  @if(slowDeviation && !shadow) { a = constant(value(a)); }

  let first = vectorsOf(*orbit);
  let firstFrame = value4(elementA(*orbit));
  let inertialPole = poleOf(reading.ephemeris);
  let pole = inertialPole * axesOf(firstFrame);
  let setting = Setting(a, pole, value3(oblateRates(first, a, pole)).xy, (*record).surface.radiation, isRing);
  let swept = span * reciprocal(mul(a, root(a)));
  let cosine = divide(along(first.j, pole), part3(first.j, 2));
  let byJ2 = turningByJ2(a, part3(first.j, 2), cosine, swept);
  let halfTurn = cosSin(value(byJ2.perigee) * (0.5 / TAU));
  let ofNode = cosSin(value(byJ2.node) * (0.25 / TAU));
  let middleFrame = rotated(firstFrame, vec4f(ofNode.y * inertialPole, ofNode.x));
  let lastFrame = rotated(middleFrame, vec4f(ofNode.y * inertialPole, ofNode.x));

  let k1 = ratesOf(first, tidalSlopes(first, skyIn(axesOf(firstFrame), skyAt(reading, -0.5 * duration, isRing)), setting), setting);
  let sky = skyIn(axesOf(middleFrame), skyAt(reading, 0.0, isRing));
  let second = perigeeTurned(added(first, 0.5 * span, k1), halfTurn);
  let middle = elementsIn(second, a);
  let weak = weakRates(middle, sky, setting);
  let stageSetting = StageSetting(
    setting, sky, skyIn(axesOf(lastFrame), skyAt(reading, 0.5 * duration, isRing)),
    perigeeTurned(first, halfTurn), vectorRatesOf(middle, weak), halfTurn, span);
  let afterFirst = perigeeTurned(added(first, span / 6.0, k1), halfTurn);
  var stages = Stages(second, Vectors(), Vectors(), second.e, Dual(), Dual());
  // Direct3D's compiler takes three times as long for the stages written out, and llvmpipe runs a loop slower.
  @if(savesRegisters) for (var stage = 2; stage <= 4; stage++) { takeStage(&stages, stageSetting, stage); }
  @if(!savesRegisters) {
    takeStage(&stages, stageSetting, 2);
    takeStage(&stages, stageSetting, 3);
    takeStage(&stages, stageSetting, 4);
  }
  let sum = added(afterFirst, span / 3.0, stages.middleRates);

  var growth = constant(0.0);
  @if(shadow) { growth = (2.0 * span) * mul(mul(a, a), part3(weak.within, 0)); }
  let last = elementsIn(added(perigeeTurned(sum, halfTurn), span / 6.0, stages.rates), a + growth);

  // The mean longitude is measured in the frame of the step. See applyRates for its rate.
  let byTides = divide(stages.turningOfE, plus(middle.eta, 1.0)) - 2.0 * (stages.byLogAxis + divide(part3(weak.across, 2), middle.rootA));
  let byDeviation = dual(0.0, turnOf(*orbit).z + change(byJ2.node) * value(cosine));
  let turns = swept * (1.0 / TAU);
  var longitude = plus(turns, -round(value(turns))) + (byJ2.anomaly + byJ2.perigee + span * byTides + byDeviation) * (1.0 / TAU);
  @if(slowDeviation) { longitude = dual(value(longitude), -change(part4(elementB(*orbit), 3))); }
  store(orbit, lastFrame, last, growth, longitude);

  let halfway = 0.5 * (value3(second.e) + value3(stages.thirdE));
  let peak = sqrt(peakOf(dot(value3(first.e), value3(first.e)), dot(halfway, halfway), value(last.e2)));
  (*record).extremes.greatestEccentricity = max((*record).extremes.greatestEccentricity, peak);
  (*record).extremes.leastPerigee = min((*record).extremes.leastPerigee, value(a) * (1.0 - peak));
  inspect(record, last, pole, start, duration);
  @if(!namedStep) {
    let turning = turningOf(last, value(along(last.normal, pole)));
    chooseStep(record, last, turning, isRing);
    if (isRing & !allowsRing(turning) & ((*record).progress.status == RUNNING)) { (*record).progress.status = NEEDS_NEW_STEP; }
  }
}

// `elements` are in the frame that has the quaternion `frame`.
fn store(orbit: ptr<function, Orbit>, frame: vec4f, elements: Elements, growth: Dual, longitude: Dual) {
  let above = plus(part3(elements.normal, 2), 1.0);
  let tilt = vector4(-part3(elements.normal, 1), part3(elements.normal, 0), constant(0.0), above);
  let scale = inverseRoot((2.0 * dot(frame, frame)) * above);
  let b = elementB(*orbit);
  (*orbit).remainderA += scale4(scale, product(dual4(frame, vec4f(0.0)), tilt)) - elementA(*orbit);
  (*orbit).remainderB += vector4(growth, elements.k - part4(b, 1), elements.h - part4(b, 2), longitude);
  carry(orbit);
  (*orbit).countB.w &= UNITS - 1;
}
