// Where an orbit meets the Earth's shadow: s = x . sun + sqrt(r^2 - R^2) <= 0 (Hubaux eq. 3.7).
// Angles are eccentric anomalies from the orbit's present place.
//
// Both x and r are sinusoids of that angle. The square root is concave, so its tangent at any radius
// bounds s from above by a sinusoid, whose least value and roots are known. Taking the tangent again at
// the point so found closes in on the middle and the edges from one side, on any ellipse.
// See docs/method.md, eq. 13 to 15.
import package::math::dual::{Dual, Dual3, chain, constant, dot3, mul, scale3, square, value, value3};
import package::math::functions::{Complex, argument, atLeast, divide, greater, inverseRoot, lesser, phasor, plus, root};
import package::math::trig::{PI, TAU, arcTangent};
import package::orbit::ks::{ksProduct, ksSquare};
import package::orbit::point::OrbitPoint;
import package::ephemeris::segment::Body;
import config::{EARTH_RADIUS, SHARPNESS, SHARPNESS_BY_DISTANCE};

// x = centre + cos * cosine + sin * sine, and r likewise.
struct Ellipse {
  centre: Dual3, cosine: Dual3, sine: Dual3,
  axis: Dual, radiusCosine: Dual, radiusSine: Dual,
  time: Dual,
  timePerRadius: Dual,  // dt/dE / r
}

// The bound on s: least + amplitude (1 - cos(angle - middle)).
struct Bound { least: Dual, amplitude: Dual, middle: Dual }

struct Midnight { angle: f32, least: f32 }

struct Interval { first: Dual, last: Dual }

// Where s times the sharpness is above this, a millionth of the light is withheld.
const FAINTEST = 7.0;
const LEAST_CLEARANCE2 = 1e-3 * EARTH_RADIUS * EARTH_RADIUS;

fn ellipseAt(point: OrbitPoint) -> Ellipse {
  let opposite = ksSquare(point.w);
  return Ellipse(
    0.5 * (point.position + opposite.position), 0.5 * (point.position - opposite.position), ksProduct(point.u, point.w),
    0.5 * (point.radius + opposite.radius), 0.5 * (point.radius - opposite.radius), point.radialRate,
    point.time, 0.5 * point.inverseFrequency);
}

// The same direction as `angle`, within half a turn of `near`.
fn unwrapped(angle: f32, near: f32) -> f32 { return angle + TAU * round((near - angle) / TAU); }

// One round of the search for the least s, without derivatives. Returns (cos, sin, s).
fn descend(along: vec3f, radial: vec3f, point: vec3f) -> vec3f {
  let radius = dot(radial, vec3f(point.xy, 1.0));
  let slope = radius * inverseSqrt(max(radius * radius - EARTH_RADIUS * EARTH_RADIUS, LEAST_CLEARANCE2));
  let wave = along.xy + slope * radial.xy;
  let next = vec3f(-wave * inverseSqrt(max(dot(wave, wave), 1e-20)), 1.0);
  let reached = dot(radial, next);
  return vec3f(next.xy, dot(along, next) + sqrt(max(reached * reached - EARTH_RADIUS * EARTH_RADIUS, LEAST_CLEARANCE2)));
}

// The least s, and its angle, under the present Sun. An eccentric orbit has a dip at perigee besides the
// one at midnight, so the search starts from both apsides.
fn findMidnight(ellipse: Ellipse, body: Body) -> Midnight {
  let sun = value3(body.direction);
  let along = vec3f(dot(value3(ellipse.cosine), sun), dot(value3(ellipse.sine), sun), dot(value3(ellipse.centre), sun));
  let radial = vec3f(value(ellipse.radiusCosine), value(ellipse.radiusSine), value(ellipse.axis));
  let apogee = vec3f(radial.xy * inverseSqrt(max(dot(radial.xy, radial.xy), 1e-20)), 0.0);
  var high = apogee;
  var low = -apogee;
  for (var descent = 0; descent < 4; descent++) {
    high = descend(along, radial, high);
    low = descend(along, radial, low);
  }
  let best = select(high, low, low.z < high.z);
  return Midnight(arcTangent(best.y, best.x), best.z);
}

// The bound that touches s at `angle`, under the Sun of that moment.
fn boundAt(ellipse: Ellipse, sun: Body, angle: Dual) -> Bound {
  let z = phasor(angle * (1.0 / TAU));
  let radius = ellipse.axis + mul(ellipse.radiusCosine, z.re) + mul(ellipse.radiusSine, z.im);
  let swept = mul(ellipse.axis, angle) + mul(ellipse.radiusCosine, z.im) - mul(ellipse.radiusSine, plus(z.re, -1.0));
  let moved = scale3(mul(swept, ellipse.timePerRadius), sun.directionRate);
  let direction = (1.0 - 0.5 * dot(value3(moved), value3(moved))) * sun.direction + moved;
  let clearance2 = atLeast(plus(square(radius), -EARTH_RADIUS * EARTH_RADIUS), LEAST_CLEARANCE2);
  let inverse = inverseRoot(clearance2);
  let slope = mul(radius, inverse);
  let cosine = dot3(ellipse.cosine, direction) + mul(slope, ellipse.radiusCosine);
  let sine = dot3(ellipse.sine, direction) + mul(slope, ellipse.radiusSine);
  let mean = dot3(ellipse.centre, direction) + mul(clearance2, inverse) + mul(slope, ellipse.axis - radius);
  let amplitude = root(atLeast(square(cosine) + square(sine), 1e-20));
  let middle = argument(Complex(-cosine, -sine));
  return Bound(mean - amplitude, amplitude, plus(middle, unwrapped(value(middle), value(angle)) - value(middle)));
}

// The same angle as findMidnight's, with its derivative.
fn followMidnight(ellipse: Ellipse, sun: Body, midnight: f32) -> Dual {
  return boundAt(ellipse, sun, constant(midnight)).middle;
}

// The factor of s in nu = (1 + tanh(factor s)) / 2, Hubaux eq. 3.8 and 3.26.
fn sharpnessAt(sun: Body) -> f32 { return SHARPNESS + SHARPNESS_BY_DISTANCE / value(sun.inverseDistance); }

// Whether an orbit whose least s is given stays in sunlight for `revolutions`. Turning the Sun against the
// orbit by an angle x raises s from 0 to at most R x + r x^2 / 2. Precession and sunlight itself add to x.
fn staysLit(ellipse: Ellipse, sun: Body, radiation: f32, least: f32, revolutions: f32) -> bool {
  let axis = value(ellipse.axis);
  let focalDistance = sqrt(value(square(ellipse.radiusCosine) + square(ellipse.radiusSine)));
  let inverseDistance = EARTH_RADIUS / max(axis - focalDistance, EARTH_RADIUS);
  let radiationShare = radiation * value(square(mul(sun.inverseDistance, ellipse.axis)));
  let turn = TAU * revolutions * (0.003 * axis * sqrt(axis) + 0.003 * inverseDistance * inverseDistance + 2.0 * radiationShare);
  return least > turn * (EARTH_RADIUS + 0.5 * turn * (axis + focalDistance)) + FAINTEST / sharpnessAt(sun);
}

// The depth of the sharp shadow that withholds as much light as the smooth one whose least s is given.
// Its root is the Fermi-Dirac integral of 1 / (1 + exp(x^2 - y)) over x > 0, here a rational fit in
// ln(1 + e^y) that is exact in both limits. It stays smooth through grazing eclipses.
fn equivalentDepth(least: Dual, sharpness: f32) -> Dual {
  let y = (-2.0 * sharpness) * least;
  let tail = exp(-min(abs(value(y)), 30.0));
  let logTail = select(log(1.0 + tail), tail * (1.0 - tail * (0.5 - tail / 3.0)), tail < 0.02);
  let soft = chain(y, max(value(y), 0.0) + logTail, select(tail, 1.0, value(y) > 0.0) / (1.0 + tail));
  let x = lesser(soft, constant(1e4));
  let above = plus(mul(x, plus(mul(x, plus((0.0347205 * PI * PI / 6.0) * x, -0.03307888)), 1.9590579)), 16.0 / (PI * PI));
  let below = plus(mul(x, plus(mul(x, plus(0.0347205 * x, 0.03707507)), 0.37441234)), 1.0);
  return (0.5 / sharpness) * mul(soft, mul(x, inverseRoot(square(x) + divide(above, below))));
}

// Where the bound rises to `level`, on one side of its middle.
fn edgeOf(bound: Bound, level: Dual, leastDepth: Dual, side: f32) -> Dual {
  let depth = lesser(greater(level - bound.least, leastDepth), 1.999 * bound.amplitude);
  return bound.middle + (2.0 * side) * argument(Complex(root(2.0 * bound.amplitude - depth), root(depth)));
}

// The eclipse around `midnight`. It is empty when the orbit passes clear of the shadow.
// Refining stops once the edges move by less than the share `settled` of it.
fn findEclipse(ellipse: Ellipse, sun: Body, midnight: f32, mostRefinements: i32, settled: f32) -> Interval {
  let sharpness = sharpnessAt(sun);
  let deepest = boundAt(ellipse, sun, constant(midnight));
  var eclipse = Interval(deepest.middle, deepest.middle);
  if (value(deepest.least) * sharpness < FAINTEST) {
    let depth = equivalentDepth(deepest.least, sharpness);
    let level = deepest.least + depth;
    eclipse = Interval(edgeOf(deepest, level, depth, -1.0), edgeOf(deepest, level, depth, 1.0));
    // A slight eclipse needs no refining, and its depth would drown in the rounding of s.
    if ((value(depth) > 1e-5) & (mostRefinements > 0)) {
      for (var refinement = 0; refinement < mostRefinements; refinement++) {
        let before = vec2f(value(eclipse.first), value(eclipse.last));
        eclipse.first = edgeOf(boundAt(ellipse, sun, eclipse.first), level, 0.01 * depth, -1.0);
        eclipse.last = edgeOf(boundAt(ellipse, sun, eclipse.last), level, 0.01 * depth, 1.0);
        let moved = abs(value(eclipse.first) - before.x) + abs(value(eclipse.last) - before.y);
        if ((refinement == mostRefinements - 1) | (moved < settled * (before.y - before.x))) { break; }
      }
    }
  }
  return eclipse;
}
