// The ranges of the elements, and the sums that give the mean rates of the node and the perigee. See docs/maps.md.
import package::ephemeris::segment::{Segment, equatorAt};
import package::math::trig::{TAU, arcTangent};
import package::orbit::clock::segmentStartOf;
import package::orbit::flyby::rangeToMoon;
import package::math::dual::constant;
import package::orbit::record::{FollowedElements, Record};
import config::{FLYBY_RANGE, FOLLOWED_CLOCK_UNIT, FOLLOWED_J2, FOLLOWED_TIDE, INVERSE_SPAN, SEGMENT_SPAN, TO_ECLIPTIC};

// A sum is a count of 1 / COUNTS plus a remainder, as in state.wgsl.
const COUNTS = 4096.0;

// An orbit in GCRF, with its mean longitude in turns from some direction in its plane.
struct Conic { a: f32, normal: vec3f, eccentricity: vec3f, direction: vec3f, longitude: f32 }

fn turnsOf(y: f32, x: f32) -> f32 { return arcTangent(y, x) * (1.0 / TAU); }

// The osculating orbit, unless it is in a flyby, where it says nothing of the orbit before or after.
fn followState(record: ptr<function, Record>, position: vec3f, velocity: vec3f, ephemeris: Segment, time: f32) {
  let inverseRadius = inverseSqrt(dot(position, position));
  let inverseAxis = 2.0 * inverseRadius - dot(velocity, velocity);
  var counts = inverseAxis > 0.0;
  @if(moonSurface) { counts = counts & (rangeToMoon(position, ephemeris, constant(time)) >= FLYBY_RANGE); }
  if (counts) {
    let momentum = cross(position, velocity);
    let size = sqrt(dot(momentum, momentum));
    let outwards = dot(position, velocity);
    let eSine = outwards * sqrt(inverseAxis);
    // f - E = 2 atan(e sin E / (1 + sqrt(1 - e^2) - e cos E)), after Broucke and Cefola (1973).
    let behind = 2.0 * turnsOf(eSine, size * sqrt(inverseAxis) + inverseAxis / inverseRadius) + eSine * (1.0 / TAU);
    let eccentricity = (inverseRadius - inverseAxis) * position - outwards * velocity;
    follow(record, Conic(1.0 / inverseAxis, momentum / size, eccentricity, inverseRadius * position, -behind), ephemeris, time);
  }
}

fn follow(record: ptr<function, Record>, conic: Conic, ephemeris: Segment, time: f32) {
  var followed = (*record).followed;
  // A run into the past has its velocities reversed.
  let direction = select(-1.0, 1.0, ephemeris.spin.y > 0.0);
  var vectors = mat3x3f(direction * conic.normal, conic.eccentricity, conic.direction);
  @if(elementsOfDate) { vectors = equatorAt(ephemeris, time) * vectors; }
  @if(eclipticElements) { vectors = TO_ECLIPTIC * vectors; }

  let normal = vectors[0];
  let sine = sqrt(dot(normal.xy, normal.xy));
  let node = select(vec3f(1.0, 0.0, 0.0), vec3f(-normal.y, normal.x, 0.0) / max(sine, 1e-20), sine > 1e-15);
  let ahead = cross(normal, node);
  let e = sqrt(dot(conic.eccentricity, conic.eccentricity));
  let perigee = turnsOf(dot(vectors[1], ahead), dot(vectors[1], node));
  let anomaly = turnsOf(dot(vectors[2], ahead), dot(vectors[2], node)) + direction * conic.longitude - perigee;
  let angles = vec3f(turnsOf(node.y, node.x), perigee, anomaly);

  // Angles are unwrapped about what Kepler's motion and J2 foresee, since a step may last many revolutions.
  let elapsed = (f32((*record).progress.segment) - followed.segment) * SEGMENT_SPAN + (time - followed.time);
  let foreseen = (direction * FOLLOWED_CLOCK_UNIT * elapsed) * ratesOf(conic.a, e, normal.z);
  let isFirst = followed.hasBegun == 0.0;

  @if(ranges) {
    let forcing = select(ephemeris.spin.xy, ephemeris.month.xy, followed.isLunar > 0.0);
    let multiples = vec3f(followed.j, select(followed.k, followed.j, followed.isLunar > 0.0), followed.k);
    let wrapped = dot(multiples, angles) - followed.j * (forcing.x + forcing.y * (time - SEGMENT_SPAN));
    let near = select(followed.resonantAngle + dot(multiples, foreseen) - followed.j * forcing.y * elapsed, 0.497, isFirst);
    followed.resonantAngle = wrapped + round(near - wrapped);
    let ranged = vec4f(conic.a, e, turnsOf(sine, normal.z), followed.resonantAngle);
    followed.least = select(min(followed.least, ranged), ranged, isFirst);
    followed.greatest = select(max(followed.greatest, ranged), ranged, isFirst);
  }
  @if(frequencies) {
    let unforeseen = angles.xy - followed.angles - foreseen.xy;
    let surprise = unforeseen - round(unforeseen);
    // Within a revolution the osculating vectors wobble by this much, and a smaller one has no angle of its own.
    let byTide = 1e-5 + FOLLOWED_TIDE * conic.a * conic.a * conic.a;
    let isUndefined = (abs(surprise) > vec2f(0.4)) | (vec2f(sine, e) < vec2f(byTide, byTide + wobbleByJ2(conic.a)));
    let middle = (segmentStartOf(*record) + time - 0.5 * elapsed) * INVERSE_SPAN;
    addToAverages(&followed, foreseen.xy + surprise, isUndefined, middle, select(elapsed * INVERSE_SPAN, 0.0, isFirst));
  }
  followed.hasBegun = 1.0;
  followed.angles = angles.xy;
  followed.segment = f32((*record).progress.segment);
  followed.time = time;
  (*record).followed = followed;
}

@if(meanElements)
fn wobbleByJ2(a: f32) -> f32 { return 0.0; }
@if(!meanElements)
fn wobbleByJ2(a: f32) -> f32 { return 3.0 * FOLLOWED_J2 / (a * a); }

// Of the node, the perigee and the mean anomaly, in turns a TU: docs/averaging.md, eq. 5.
fn ratesOf(a: f32, e: f32, cosine: f32) -> vec3f {
  let eta2 = max(1.0 - e * e, 1e-3);
  let byJ2 = 0.75 * FOLLOWED_J2 / (a * a * eta2 * eta2);
  let shares = vec3f(-2.0 * cosine, 5.0 * cosine * cosine - 1.0, sqrt(eta2) * (3.0 * cosine * cosine - 1.0));
  return (inverseSqrt(a * a * a) * (1.0 / TAU)) * (byJ2 * shares + vec3f(0.0, 0.0, 1.0));
}

// A weighted Birkhoff average over each half of the run (Das et al. 2017). `middle` and `duration` are shares of the span.
fn addToAverages(followed: ptr<function, FollowedElements>, turned: vec2f, isUndefined: vec2<bool>, middle: f32, duration: f32) {
  let shares = 2.0 * middle - vec2f(0.0, 1.0);
  let weights = select(vec2f(0.0), exp(4.0 - 1.0 / max(shares * (1.0 - shares), vec2f(0.02))), duration > 0.0);
  (*followed).undefined = select((*followed).undefined, vec2f(1.0), isUndefined & vec2<bool>(weights.x + weights.y > 1e-6));
  let turns = (*followed).turnRemainders + turned.xxyy * weights.xyxy;
  let times = (*followed).timeRemainders + duration * weights;
  (*followed).turnCounts += vec4i(round(turns * COUNTS));
  (*followed).timeCounts += vec2i(round(times * COUNTS));
  (*followed).turnRemainders = turns - round(turns * COUNTS) * (1.0 / COUNTS);
  (*followed).timeRemainders = times - round(times * COUNTS) * (1.0 / COUNTS);
}
