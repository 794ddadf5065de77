// The zonal harmonics beyond the secular part of J2: docs/averaging.md, eq. 6 and 7.

import package::averaged::elements::Elements;
import package::averaged::rates::{Gradient, Rates, lagrangeRates};
import package::math::dual::{Dual3, constant, mul, part3, square};
import package::math::functions::{divide, plus, reciprocal};
import package::math::trig::{PI, turned};
import config::{FIELD_RADIUS, OBLATENESS, ZONALS, ZONAL_DEGREE};

// Brouwer's long-period term in J2 squared, which matters near the critical inclination.
fn longPeriodGradient(elements: Elements, pole: Dual3) -> Gradient {
  let alpha = part3(pole, 0);
  let beta = part3(pole, 1);
  let sine2 = square(alpha) + square(beta);
  let along = mul(elements.k, alpha) + mul(elements.h, beta);
  let inverseEta2 = reciprocal(square(elements.eta));
  let gamma = OBLATENESS * square(divide(inverseEta2, elements.a));
  let size = (3.0 / 16.0) * mul(square(gamma), divide(elements.eta, elements.a));
  let tilt = plus(15.0 * sine2, -14.0);
  let wave = mul(elements.e2, sine2) - 2.0 * square(along);
  let potential = mul(size, mul(tilt, wave));
  let byE = 2.0 * mul(mul(size, tilt), sine2) + 7.0 * mul(potential, inverseEta2);
  let bySine = 2.0 * mul(size, 15.0 * wave + mul(tilt, elements.e2));
  let byAlong = -4.0 * mul(mul(size, tilt), along);
  return Gradient(
    -5.0 * potential,
    mul(byE, elements.k) + mul(byAlong, alpha), mul(byE, elements.h) + mul(byAlong, beta),
    mul(bySine, alpha) + mul(byAlong, elements.k), mul(bySine, beta) + mul(byAlong, elements.h));
}

@if(!higherZonals)
fn zonalRates(elements: Elements, pole: Dual3) -> Rates { return lagrangeRates(elements, pole, longPeriodGradient(elements, pole)); }

const ZONAL_STEP = vec2f(cos(PI / ZONAL_DEGREE), sin(PI / ZONAL_DEGREE));

// In the true longitude, the term of degree n is a trigonometric polynomial of degree 2n - 1. So even nodes are exact.
@if(higherZonals)
fn zonalRates(elements: Elements, pole: Dual3) -> Rates {
  var gradient = longPeriodGradient(elements, pole);
  let eta2 = square(elements.eta);
  let ratio = FIELD_RADIUS * reciprocal(mul(elements.a, eta2));
  let size = (0.5 / f32(ZONAL_DEGREE)) * mul(square(ratio), divide(elements.eta, elements.a));
  var byEta = constant(0.0);
  var direction = vec2f(1.0, 0.0);
  for (var i = 0; i < 2 * ZONAL_DEGREE; i++) {
    let pOverR = plus(direction.x * elements.k + direction.y * elements.h, 1.0);
    let z = direction.x * part3(pole, 0) + direction.y * part3(pole, 1);
    var before = z;
    var legendre = plus(1.5 * square(z), -0.5);
    var slope = 3.0 * z;
    var power = size;
    var byPOverR = constant(0.0);
    var byZ = constant(0.0);
    for (var degree = 3; degree <= ZONAL_DEGREE; degree++) {
      let n = f32(degree);
      let next = ((2.0 * n - 1.0) / n) * mul(z, legendre) - ((n - 1.0) / n) * before;
      slope = n * legendre + mul(z, slope);
      before = legendre;
      legendre = next;
      power = mul(power, mul(ratio, pOverR));
      let term = ZONALS[degree] * mul(power, legendre);
      let potential = mul(term, pOverR);
      byPOverR += (n - 1.0) * term;
      byZ += ZONALS[degree] * mul(power, slope);
      gradient.byLogAxis -= (n + 1.0) * potential;
      byEta += (2.0 * n - 1.0) * potential;
    }
    byZ = mul(byZ, pOverR);
    gradient.byK += direction.x * byPOverR;
    gradient.byH += direction.y * byPOverR;
    gradient.byFirst += direction.x * byZ;
    gradient.bySecond += direction.y * byZ;
    direction = turned(direction, ZONAL_STEP);
    if (i + 1 == 2 * ZONAL_DEGREE) { break; }
  }
  byEta = divide(byEta, eta2);
  gradient.byK += mul(byEta, elements.k);
  gradient.byH += mul(byEta, elements.h);
  return lagrangeRates(elements, pole, gradient);
}
