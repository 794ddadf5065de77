// The Moon, the Sun and full sunlight, averaged in closed form: docs/averaging.md, eq. 8 and 9.

import package::averaged::elements::Elements;
import package::averaged::rates::{Gradient, Rates, lagrangeRates};
import package::ephemeris::segment::Body;
import package::math::dual::{Dual, constant, mul, part3, square};
import package::math::functions::plus;
import config::{GM_MOON, GM_SUN};

// A potential as a function of e^2, of xi = e . d, and of J = (1 - e^2) (normal . d)^2, for a body's direction d.
struct Series { byLogAxis: Dual, byE2: Dual, byXi: Dual, byJ: Dual }
struct Geometry { e2: Dual, xi: Dual, j: Dual }

fn geometryOf(elements: Elements, body: Body) -> Geometry {
  let xi = mul(elements.k, part3(body.direction, 0)) + mul(elements.h, part3(body.direction, 1));
  return Geometry(elements.e2, xi, square(mul(elements.eta, part3(body.direction, 2))));
}

fn addTerm(sum: Series, size: Dual, degree: f32, term: Series) -> Series {
  return Series(
    sum.byLogAxis + degree * mul(size, term.byLogAxis), sum.byE2 + mul(size, term.byE2),
    sum.byXi + mul(size, term.byXi), sum.byJ + mul(size, term.byJ));
}

// The mean of (r/a)^n P_n for each degree n, with its derivatives. Its value stands in the place of byLogAxis.
fn dipole(g: Geometry) -> Series { return Series(-1.5 * g.xi, constant(0.0), constant(-1.5), constant(0.0)); }

fn quadrupole(g: Geometry) -> Series {
  return Series(plus(3.75 * square(g.xi) - 1.5 * g.e2 - 0.75 * g.j, 0.25), constant(-1.5), 7.5 * g.xi, constant(-0.75));
}

fn octupole(g: Geometry) -> Series {
  let even = (5.0 / 16.0) * plus(24.0 * g.e2 + 15.0 * g.j, -3.0);
  let xi2 = (175.0 / 16.0) * square(g.xi);
  return Series(mul(g.xi, even - xi2), 7.5 * g.xi, even - 3.0 * xi2, (75.0 / 16.0) * g.xi);
}

fn hexadecapole(g: Geometry) -> Series {
  let xi2 = square(g.xi);
  let withXi2 = plus(-700.0 * g.e2 - 490.0 * g.j, 70.0);
  let withJ = plus(100.0 * g.e2, -30.0);
  let whole = plus(mul(g.e2, plus(80.0 * g.e2, -20.0)), 3.0) + mul(xi2, withXi2 + 735.0 * xi2) + mul(g.j, withJ + 35.0 * g.j);
  return Series(
    (3.0 / 64.0) * whole,
    (3.0 / 64.0) * plus(160.0 * g.e2 - 700.0 * xi2 + 100.0 * g.j, -20.0),
    (3.0 / 32.0) * mul(g.xi, withXi2 + 1470.0 * xi2),
    (3.0 / 64.0) * (withJ + 70.0 * g.j - 490.0 * xi2));
}

fn ratesOf(elements: Elements, body: Body, series: Series) -> Rates {
  let alpha = part3(body.direction, 0);
  let beta = part3(body.direction, 1);
  let byE = 2.0 * (series.byE2 - mul(square(part3(body.direction, 2)), series.byJ));
  let byTilt = -2.0 * mul(square(elements.eta), series.byJ);
  return lagrangeRates(elements, body.direction, Gradient(
    series.byLogAxis,
    mul(byE, elements.k) + mul(series.byXi, alpha), mul(byE, elements.h) + mul(series.byXi, beta),
    mul(byTilt, alpha) + mul(series.byXi, elements.k), mul(byTilt, beta) + mul(series.byXi, elements.h)));
}

// The bodies' directions are in the orbit's frame.
fn moonRates(elements: Elements, moon: Body) -> Rates {
  let geometry = geometryOf(elements, moon);
  let ratio = mul(elements.a, moon.inverseDistance);
  let size = GM_MOON * mul(moon.inverseDistance, square(ratio));
    var series = addTerm(Series(), size, 2.0, quadrupole(geometry));
  series = addTerm(series, mul(size, ratio), 3.0, octupole(geometry));
  series = addTerm(series, mul(size, square(ratio)), 4.0, hexadecapole(geometry));
return ratesOf(elements, moon, series);
}

// As in forces/sun.wgsl, sunlight acts like a negative mass that does not move the Earth.
fn sunRates(elements: Elements, sun: Body, radiation: f32) -> Rates {
  let geometry = geometryOf(elements, sun);
  let ratio = mul(elements.a, sun.inverseDistance);
  let size = mul(sun.inverseDistance, ratio);
  let series = addTerm(Series(), -radiation * size, 1.0, dipole(geometry));
  return ratesOf(elements, sun, addTerm(series, (GM_SUN - radiation) * mul(size, ratio), 2.0, quadrupole(geometry)));
}
