// One step of the averaged method: half a drift, a kick by the midpoint rule, and half a drift. See docs/averaging.md.

import package::averaged::drag::dragRates;
import package::averaged::drift::drift;
import package::averaged::eclipse::eclipseRates;
import package::averaged::elements::{Elements, bodyInFrame, elementsOf, fixed, inFrame, shapeOf};
import package::averaged::inspect::inspect;
import package::averaged::moment::{Moment, meanAir, momentAt};
import package::averaged::quadrature::{furtherRates, impulseRates, resonantRates};
import package::averaged::rates::{Rates, applyRates, sumOf};
import package::averaged::third_body::{moonRates, sunRates};
import package::averaged::zonals::zonalRates;
import package::ephemeris::segment::poleOf;
import package::forces::solar_draws::airChangeAt;
import package::math::dual::{Dual3, part3, part4, value, value3, value4, vector4, xyz};
import package::math::trig::TAU;
import package::orbit::clock::{segmentIndexOf, segmentStartOf};
import package::orbit::record::Record;
import package::orbit::state::{CLOCK, Orbit, UNIT, UNITS, carry, clockStep, element, elementB};
import config::{AIR_ROTATION, DRAG_CEILING, EARTH_RADIUS, SEGMENT_SPAN};

// In one step, drag or thrust may take this share of the perigee's height, or of the mean height.
const GREATEST_FALL = 0.02;
const SHORTEST_STEP = 1e-5;

// The orbit stops at the step that is nearest the time that is asked for.
const STEP_LEAD = 0.5;

fn lunisolarRates(record: Record, elements: Elements, moment: Moment) -> Rates {
  var rates = Rates();
  @if(moon) { rates = moonRates(elements, bodyInFrame(elements, moment.moon)); }
  @if(sun) { rates = sumOf(rates, sunRates(elements, bodyInFrame(elements, moment.sun), record.surface.radiation)); }
  return rates;
}

fn airRates(record: Record, elements: Elements, moment: Moment, start: f32, duration: f32) -> Rates {
  var rates = Rates();
  let perigee = value(elements.a) * (1.0 - sqrt(value(elements.e2)));
  if ((record.surface.ballistic != 0.0) & (perigee < DRAG_CEILING)) {
    var air = moment.air;
    @if(dailyAir) { air = meanAir(segmentIndexOf(record), start, duration, perigee); }
    @if(solarDraws) {
      let change = airChangeAt(record.solarDraw, f32(segmentIndexOf(record)) * SEGMENT_SPAN + record.progress.nextTime);
      air.low += change[0];
      air.high += change[1];
    }
    let pole = inFrame(elements, fixed(poleOf(moment.ephemeris)));
    let spin = AIR_ROTATION * TAU * moment.ephemeris.spin.y;
    rates = dragRates(elements, shapeOf(elements), pole, inFrame(elements, moment.sun.direction), air, spin, record.surface.ballistic);
  }
  return rates;
}

fn furtherImpulseRates(record: Record, elements: Elements, moment: Moment, middle: f32) -> Rates {
  return impulseRates(elements, shapeOf(elements), moment.ephemeris, record.surface, moment.time, segmentStartOf(record) + middle);
}

fn nonconservativeRates(record: Record, elements: Elements, moment: Moment, start: f32, duration: f32) -> Rates {
  var rates = Rates();
  @if(drag) { rates = airRates(record, elements, moment, start, duration); }
  @if(furtherImpulses) { rates = sumOf(rates, furtherImpulseRates(record, elements, moment, start + 0.5 * duration)); }
  return rates;
}

// All that have a potential, and the shadow.
fn orbitalRates(record: Record, elements: Elements, moment: Moment, skipsResonances: bool) -> Rates {
  let radiation = record.surface.radiation;
  let shape = shapeOf(elements);
  var rates = lunisolarRates(record, elements, moment);
  @if(zonals) { rates = sumOf(rates, zonalRates(elements, inFrame(elements, fixed(poleOf(moment.ephemeris))))); }
  @if(tesseral) if (!skipsResonances) { rates = sumOf(rates, resonantRates(elements, shape, moment.ephemeris, moment.time)); }
  @if(furtherPotentials) { rates = sumOf(rates, furtherRates(elements, shape, moment.ephemeris, record.surface, moment.time)); }
  @if(shadow) if (radiation > 0.0) {
    rates = sumOf(rates, eclipseRates(elements, shape, bodyInFrame(elements, moment.sun), radiation));
  }
  return rates;
}

fn keepRates(orbit: ptr<function, Orbit>, rates: Rates) {
  let within = rates.within;
  (*orbit).countC = vec4i(0, 0, 0, (*orbit).countC.w);
  (*orbit).remainderC = vector4(part3(within, 0), part3(within, 1), part3(within, 2), part4((*orbit).remainderC, CLOCK));
}

fn keptRates(orbit: Orbit) -> Dual3 { return xyz(orbit.remainderC) + fixed(vec3f(orbit.countC.xyz) * UNIT); }

// An orbit that starts needs the rates from which its first step is chosen.
fn convert(record: ptr<function, Record>, orbit: ptr<function, Orbit>, time: f32, isObserved: bool) {
  @if(drag || furtherImpulses) if (!isObserved) {
    keepRates(orbit, nonconservativeRates(*record, elementsOf(*orbit), momentAt(segmentIndexOf(*record), time), time, 0.0));
  }
}

// The fixed step, but for the last weeks of a decay. It is a whole number of units.
fn nextStep(record: Record, orbit: Orbit) -> f32 {
  var step = clockStep(orbit);
  @if(drag || furtherImpulses) {
    let b = value4(elementB(orbit));
    let rates = value3(keptRates(orbit));
    let e = length(b.yz);
    let axisRate = 2.0 * b.x * b.x * rates.x;
    let perigeeRate = axisRate * (1.0 - e) - b.x * dot(b.yz, rates.yz) / max(e, 1e-12);
    let haste = max(abs(axisRate) / (b.x - EARTH_RADIUS), abs(perigeeRate) / (b.x - b.x * e - EARTH_RADIUS));
    step = min(step, floor(max(GREATEST_FALL / max(haste, 1e-12), SHORTEST_STEP) * f32(UNITS)) * UNIT);
  }
  return step;
}

// Advances the elements, but not the clock. `duration` is on that clock, and may be negative.
// `skipsResonances` is a constant, which promises that the orbit is far from the tesseral resonances.
fn takeStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, duration: f32, skipsResonances: bool) {
  let start = value(element(*orbit, CLOCK));
  let moment = momentAt(segmentIndexOf(*record), start + 0.5 * duration);
  let pole = poleOf(moment.ephemeris);
  drift(orbit, pole, 0.5 * duration);

  // Only the strong forces are needed to foresee the middle of the kick.
  let before = elementsOf(*orbit);
  var foreseen = lunisolarRates(*record, before, moment);
  @if(drag || furtherImpulses) { foreseen.within += keptRates(*orbit); }
  @if(furtherImpulses) { foreseen.across += furtherImpulseRates(*record, before, moment, start + 0.5 * duration).across; }
  var middle = *orbit;
  applyRates(&middle, before, before.a, foreseen, 0.5 * duration);
  let elements = elementsOf(middle);
  var rates = orbitalRates(*record, elements, moment, skipsResonances);
  @if(drag || furtherImpulses) {
    let nonconservative = nonconservativeRates(*record, elements, moment, start, duration);
    keepRates(orbit, nonconservative);
    rates = sumOf(rates, bounded(nonconservative, before, duration));
  }
  applyRates(orbit, elements, before.a, rates, duration);

  drift(orbit, pole, 0.5 * duration);
  carry(orbit);
  (*orbit).countB.w &= UNITS - 1;
  inspect(record, elementsOf(*orbit), pole, start, duration);
}

// An object that stops dead in the air loses all its height in one step, and no more.
fn bounded(rates: Rates, elements: Elements, duration: f32) -> Rates {
  let a = value(elements.a);
  let fall = abs(2.0 * a * a * value3(rates.within).x * duration);
  let share = min(1.0, (a - EARTH_RADIUS) / max(fall, 1e-20));
  return Rates(share * rates.within, share * rates.across);
}
