// Visits to the two protected regions, along every drift. On an ellipse both r and z are sinusoids of the eccentric
// anomaly E, which counts from the orbit's present place. In t = tan(E / 2) each bound of a region is a quadratic.

import package::math::dual::{value, value3};
import package::forces::shadow::ellipseAt;
import package::orbit::clock::segmentStartOf;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Record;
import package::ephemeris::segment::{Segment, poleOf};
import config::{LOW_REGION, RING_INNER, RING_OUTER, RING_SINE};

// It is only ever selected. In a sum, a compiler that reassociates would let it swallow the other terms.
const NEVER = 1e30;
const TINY = 1e-20;
// In radians. Only a step that the user sets can make a drift nearly as long.
const LONGEST_DRIFT = 3.0;

// A Pade approximant, good to 1e-7 on the usual drifts of under a radian. So is the one of atan below.
fn halfTangent(anomaly: f32) -> f32 {
  let x = 0.5 * min(max(anomaly, -LONGEST_DRIFT), LONGEST_DRIFT);
  let x2 = x * x;
  return x * (105.0 - 10.0 * x2) / (105.0 + x2 * (x2 - 45.0));
}

// Kepler's equation. `radial` holds the cosine, sine and constant parts of r, times dt/dE / r.
fn timesAt(radial: vec3f, t: vec4f) -> vec4f {
  let t2 = t * t;
  let arcOverTangent = (945.0 + t2 * (735.0 + 64.0 * t2)) / (945.0 + t2 * (1050.0 + 225.0 * t2));
  return (t + t) * (radial.z * arcOverTangent + (radial.x + radial.y * t) / (1.0 + t2));
}

// Where an orbit is inside: from `ends.x` to `ends.y`, but for two gaps, whose starts and then ends are in `gaps`.
struct Stay { ends: vec2f, gaps: vec4f }

// It is inside where four sinusoids are negative: two for the height, and two for the latitude.
// A drift passes at most one extreme of each, so each pair leaves at most one gap.
fn stayWithin(window: vec2f, cosine: vec4f, sine: vec4f, level: vec4f) -> Stay {
  let opening = level - cosine;
  let now = level + cosine;
  let discriminant = sine * sine - opening * now;
  let size = max(abs(sine) + sqrt(max(discriminant, vec4f(0.0))), vec4f(TINY));
  let q = select(-size, size, sine < vec4f(0.0));
  let near = now / q;
  let far = q / select(opening, vec4f(TINY), abs(opening) < vec4f(TINY));
  let hasRoots = discriminant > vec4f(0.0);
  let first = select(vec4f(-NEVER), min(near, far), hasRoots);
  let last = select(vec4f(-NEVER), max(near, far), hasRoots);

  // A parabola that opens upwards allows only what lies between its roots, and any other forbids just that.
  let allowsBetween = opening > vec4f(-TINY);
  let cutsStart = first <= vec4f(window.x);
  let cutsEnd = last >= vec4f(window.y);
  let starts = select(select(vec4f(window.x), last, cutsStart), first, allowsBetween);
  let stops = select(select(vec4f(window.y), first, cutsEnd), last, allowsBetween);
  let start = min(max(max(max(starts.x, starts.y), max(starts.z, starts.w)), window.x), window.y);
  let stop = max(min(min(min(stops.x, stops.y), min(stops.z, stops.w)), window.y), start);

  let isNoGap = allowsBetween | cutsStart | cutsEnd;
  let gapStarts = select(first, vec4f(stop), isNoGap);
  let gapEnds = select(last, vec4f(start), isNoGap);
  let opened = max(min(min(gapStarts.xz, gapStarts.yw), vec2f(stop)), vec2f(start));
  let closed = max(min(max(gapEnds.xz, gapEnds.yw), vec2f(stop)), opened);
  return Stay(vec2f(start, stop), vec4f(opened, closed));
}

struct Visit { happens: bool, entered: f32, lasted: f32 }

// To one region, within a window of t. Times count from the present. The low region has no floor, and every latitude.
fn visitWithin(window: vec2f, radial: vec3f, polar: vec3f, timePerRadius: f32, isRing: bool) -> Visit {
  let heights = select(vec2f(0.0, -LOW_REGION), vec2f(RING_INNER, -RING_OUTER), isRing);
  let tilted = select(2.0, RING_SINE, isRing) * radial;
  let north = polar - tilted;
  let south = -polar - tilted;
  let stay = stayWithin(
    window,
    vec4f(-radial.x, radial.x, north.x, south.x),
    vec4f(-radial.y, radial.y, north.y, south.y),
    vec4f(heights.x - radial.z, heights.y + radial.z, north.z, south.z));

  let rates = timePerRadius * radial;
  let ends = timesAt(rates, stay.ends.xyxy).xy;
  let gaps = timesAt(rates, stay.gaps);
  let overlap = max(min(gaps.z, gaps.w) - max(gaps.x, gaps.y), 0.0);
  let lasted = (ends.y - ends.x) - ((gaps.z - gaps.x) + (gaps.w - gaps.y) - overlap);
  // The stay begins after the gaps that it starts in.
  let isHeightFirst = gaps.x <= gaps.y;
  let ordered = select(gaps.yxwz, gaps, isHeightFirst);
  let pastEarlier = select(ends.x, ordered.z, ordered.x <= ends.x);
  let entered = select(pastEarlier, max(pastEarlier, ordered.w), ordered.y <= pastEarlier);
  return Visit((stay.ends.y > stay.ends.x) & (entered < ends.y), entered, lasted);
}

// Books the drift by `anomaly` that has just ended at `point`. A drift backwards takes its time back.
fn visitAlong(record: ptr<function, Record>, point: OrbitPoint, ephemeris: Segment, anomaly: f32) {
  let ellipse = ellipseAt(point);
  let radial = vec3f(value(ellipse.radiusCosine), value(ellipse.radiusSine), value(ellipse.axis));
  let pole = poleOf(ephemeris);
  let polar = vec3f(dot(pole, value3(ellipse.cosine)), dot(pole, value3(ellipse.sine)), dot(pole, value3(ellipse.centre)));
  let far = halfTangent(-anomaly);

  // No drift reaches both regions, so only the nearer one is looked at.
  let isRing = radial.z + radial.x - 0.5 * anomaly * radial.y > 0.5 * (LOW_REGION + RING_INNER);
  let visit = visitWithin(vec2f(min(far, 0.0), max(far, 0.0)), radial, polar, value(ellipse.timePerRadius), isRing);
  let visited = vec2<bool>(!isRing, isRing) & vec2<bool>(visit.happens);
  bookVisits(
    record,
    select(vec2f(NEVER), vec2f(value(point.time) + visit.entered), visited),
    select(vec2f(0.0), vec2f(select(visit.lasted, -visit.lasted, anomaly < 0.0)), visited));
}

// Steps that are short need only look where they are.
fn visitAt(record: ptr<function, Record>, position: vec3f, ephemeris: Segment, time: f32, duration: f32) {
  let radius = sqrt(dot(position, position));
  let inRing = (radius >= RING_INNER) & (radius <= RING_OUTER) & (abs(dot(poleOf(ephemeris), position)) <= RING_SINE * radius);
  let inside = vec2<bool>(radius < LOW_REGION, inRing);
  bookVisits(record, select(vec2f(NEVER), vec2f(time), inside), select(vec2f(0.0), vec2f(duration), inside));
}

fn bookVisits(record: ptr<function, Record>, began: vec2f, lasted: vec2f) {
  (*record).visits.entered = min((*record).visits.entered, segmentStartOf(*record) + began);
  (*record).visits.inside += lasted;
}

fn bookApogee(record: ptr<function, Record>, apogee: f32) {
  (*record).greatestApogee = select(0.0, max((*record).greatestApogee, apogee), (*record).greatestApogee > 0.0);
}
