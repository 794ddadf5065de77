// Milankovitch's vectors, e and j = sqrt(1 - e^2) normal, and their rates: docs/averaging.md, eq. 17.
// They are held in the frame of the step, which starts as the orbit's own and turns with its node.

import package::averaged::elements::Elements;
import package::averaged::rates::Rates;
import package::averaged::third_body::{Geometry, Series, addTerm, dipole, hexadecapole, quadrupole};
import package::math::dual::{Dual, Dual3, along, constant, cross3, dot3, mul, part3, scale3, square, times, vector3};
import package::math::functions::{atLeast, divide, inverseRoot, plus, reciprocal, root};
import config::{GM_MOON, GM_SUN, OBLATENESS};

struct Vectors { e: Dual3, j: Dual3 }

fn added(v: Vectors, weight: f32, rates: Vectors) -> Vectors { return Vectors(v.e + weight * rates.e, v.j + weight * rates.j); }

// Turns e about the frame's third axis, by an angle that is given by its cosine and sine.
fn perigeeTurned(v: Vectors, by: vec2f) -> Vectors {
  let x = part3(v.e, 0);
  let y = part3(v.e, 1);
  return Vectors(vector3(by.x * x - by.y * y, by.y * x + by.x * y, part3(v.e, 2)), v.j);
}

// In the frame that the shortest turn takes from the third axis to j.
fn elementsIn(v: Vectors, a: Dual) -> Elements {
  let normal = scale3(inverseRoot(dot3(v.j, v.j)), v.j);
  let x = part3(normal, 0);
  let y = part3(normal, 1);
  let beta = reciprocal(plus(part3(normal, 2), 1.0));
  let mixed = -mul(mul(x, beta), y);
  let first = vector3(plus(-mul(mul(x, beta), x), 1.0), mixed, -x);
  let second = vector3(mixed, plus(-mul(square(y), beta), 1.0), -y);
  let k = dot3(v.e, first);
  let h = dot3(v.e, second);
  let e2 = square(k) + square(h);
  return Elements(first, second, normal, a, k, h, constant(0.0), e2, root(atLeast(plus(-e2, 1.0), 1e-6)), root(a));
}

// The rates of the averaged method, as those of the vectors.
fn vectorRatesOf(elements: Elements, rates: Rates) -> Vectors {
  let k = part3(rates.within, 1);
  let h = part3(rates.within, 2);
  let x = divide(part3(rates.across, 0), elements.rootA);
  let y = divide(part3(rates.across, 1), elements.rootA);
  let tilting = divide(mul(elements.k, x) + mul(elements.h, y), elements.eta);
  let rounding = divide(mul(elements.k, k) + mul(elements.h, h), elements.eta);
  return Vectors(
    scale3(k, elements.first) + scale3(h, elements.second) - scale3(tilting, elements.normal),
    scale3(x, elements.first) + scale3(y, elements.second) - scale3(rounding, elements.normal));
}

// The directions and inverse distances of the bodies. A ring's direction is its pole.
struct Sky { moon: vec4f, sun: vec4f }

// What holds for a whole step. `turning` is J2's first-order rates of the perigee and the node at its start.
struct Setting { a: Dual, pole: vec3f, turning: vec2f, radiation: f32, hasSunAsRing: bool }

// The derivatives of the potential, over sqrt(a). `byE` lacks 2 byE2 e.
struct Slopes { byE: Dual3, byJ: Dual3, byE2: Dual, byLogAxis: Dual }

// A ring has the terms of a point on its pole, times P_n(0). These are for the degrees 2 and 4; odd ones vanish.
const RING_WEIGHTS = vec2f(-0.5, 0.375);

fn geometryOf(v: Vectors, direction: vec3f) -> Geometry { return Geometry(dot3(v.e, v.e), along(v.e, direction), square(along(v.j, direction))); }

fn addSeries(sum: Slopes, v: Vectors, direction: vec3f, series: Series) -> Slopes {
  let byJ = times(2.0 * mul(series.byJ, along(v.j, direction)), direction);
  return Slopes(sum.byE + times(series.byXi, direction), sum.byJ + byJ, sum.byE2 + series.byE2, sum.byLogAxis + series.byLogAxis);
}

// Of the Moon, the Sun and full sunlight, which acts like a negative mass that does not move the Earth.
fn tidalSlopes(v: Vectors, sky: Sky, setting: Setting) -> Slopes {
  let rootA = root(setting.a);
  let period = mul(setting.a, rootA);
  var slopes = Slopes();
  @if(moon) {
    let geometry = geometryOf(v, sky.moon.xyz);
    let size = (GM_MOON * sky.moon.w * sky.moon.w * sky.moon.w) * period;
    var series = addTerm(Series(), RING_WEIGHTS.x * size, 2.0, quadrupole(geometry));
    series = addTerm(series, RING_WEIGHTS.y * mul(size, square(sky.moon.w * setting.a)), 4.0, hexadecapole(geometry));
    slopes = addSeries(slopes, v, sky.moon.xyz, series);
  }
  @if(sun) {
    let geometry = geometryOf(v, sky.sun.xyz);
    let mass = select(GM_SUN - setting.radiation, RING_WEIGHTS.x * GM_SUN, setting.hasSunAsRing);
    var series = addTerm(Series(), (mass * sky.sun.w * sky.sun.w * sky.sun.w) * period, 2.0, quadrupole(geometry));
    series = addTerm(series, (-setting.radiation * sky.sun.w * sky.sun.w) * rootA, 1.0, dipole(geometry));
    slopes = addSeries(slopes, v, sky.sun.xyz, series);
  }
  return slopes;
}

// Those of the perigee and of the node, to first order in J2, and 1 / |j|.
fn oblateRates(v: Vectors, a: Dual, pole: vec3f) -> Dual3 {
  let inverseEta = inverseRoot(dot3(v.j, v.j));
  let cosine = mul(along(v.j, pole), inverseEta);
  let size = mul(OBLATENESS * mul(square(reciprocal(a)), divide(inverseRoot(a), a)), square(square(inverseEta)));
  return vector3(mul(size, plus(7.5 * square(cosine), -1.5)), -3.0 * mul(size, cosine), inverseEta);
}

// The turning that J2 had at the step's start is followed exactly, so only its change since then is left in these rates.
fn ratesOf(v: Vectors, tides: Slopes, setting: Setting) -> Vectors {
  let oblate = oblateRates(v, setting.a, setting.pole);
  let byE = tides.byE + scale3(2.0 * tides.byE2 + mul(part3(oblate, 0), part3(oblate, 2)), v.e);
  let byJ = tides.byJ - times(plus(part3(oblate, 1), -setting.turning.y), setting.pole);
  let followed = setting.turning.x * vector3(-part3(v.e, 1), part3(v.e, 0), constant(0.0));
  return Vectors(cross3(v.j, byE) + cross3(v.e, byJ) - followed, cross3(v.j, byJ) + cross3(v.e, tides.byE));
}
