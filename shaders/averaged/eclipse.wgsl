// The sunlight that the Earth withholds in each revolution, in closed form between the edges that forces/shadow.wgsl finds:
// docs/averaging.md, eq. 10.

import package::averaged::elements::{Elements, Shape};
import package::averaged::rates::Rates;
import package::ephemeris::segment::Body;
import package::forces::shadow::{Ellipse, FAINTEST, findEclipse, findMidnight, sharpnessAt};
import package::math::dual::{Dual3, constant, dot3, mul, part3, scale3, square, value, vector3};
import package::math::functions::{phasor, reciprocal};
import package::math::trig::TAU;

// The first bound on the edges is exact on a circle, and its error goes as the square of the eccentricity.
const NEARLY_CIRCULAR_E2 = 1e-4;

// The ellipse in its own frame, with angles from the first axis. Time stands still on it.
fn ellipseOf(elements: Elements, shape: Shape) -> Ellipse {
  let none = constant(0.0);
  let centre = scale3(-elements.a, vector3(elements.k, elements.h, none));
  return Ellipse(
    centre, scale3(elements.a, vector3(shape.cosineX, shape.mixed, none)), scale3(elements.a, vector3(shape.mixed, shape.sineY, none)),
    elements.a, part3(centre, 0), part3(centre, 1), none, none);
}

// x (x . force) - force r^2
fn edgeTerm(x: Dual3, force: Dual3) -> Dual3 { return scale3(dot3(x, force), x) - scale3(dot3(x, x), force); }

// The Sun's direction is in the orbit's frame.
fn eclipseRates(elements: Elements, shape: Shape, sun: Body, radiation: f32) -> Rates {
  let ellipse = ellipseOf(elements, shape);
  let midnight = findMidnight(ellipse, sun);
  var rates = Rates();
  if (midnight.least * sharpnessAt(sun) < FAINTEST) {
    let shade = findEclipse(ellipse, sun, midnight.angle, select(3, 0, value(elements.e2) < NEARLY_CIRCULAR_E2), 0.0);
    let first = phasor(shade.first * (1.0 / TAU));
    let last = phasor(shade.last * (1.0 / TAU));

    // The integrals over the arc of 1, cos F and sin F, each times r / a.
    let width = shade.last - shade.first;
    let ofCosine = last.im - first.im;
    let ofSine = first.re - last.re;
    let ofProduct = 0.5 * (square(last.im) - square(first.im));
    let ofDouble = 0.5 * (mul(last.re, last.im) - mul(first.re, first.im));
    let duration = width - mul(elements.k, ofCosine) - mul(elements.h, ofSine);
    let cosine = ofCosine - mul(elements.k, 0.5 * width + ofDouble) - mul(elements.h, ofProduct);
    let sine = ofSine - mul(elements.k, ofProduct) - mul(elements.h, 0.5 * width - ofDouble);
    let moment = scale3(duration, ellipse.centre) + scale3(cosine, ellipse.cosine) + scale3(sine, ellipse.sine);

    // Taking light away is a force towards the Sun. Dividing by 2 pi makes means of the integrals.
    let force = scale3((radiation / TAU) * square(sun.inverseDistance), sun.direction);
    let entry = ellipse.centre + scale3(first.re, ellipse.cosine) + scale3(first.im, ellipse.sine);
    let exit = ellipse.centre + scale3(last.re, ellipse.cosine) + scale3(last.im, ellipse.sine);
    let meanMotion = reciprocal(mul(elements.a, elements.rootA));
    let edges = scale3(0.5 * meanMotion, edgeTerm(exit, force) - edgeTerm(entry, force));
    let turning = 1.5 * mul(duration, mul(elements.rootA, elements.eta));
    let normal = part3(force, 2);
    rates = Rates(
      vector3(
        mul(meanMotion, dot3(force, exit - entry)),
        part3(edges, 0) + mul(turning, part3(force, 1)),
        part3(edges, 1) - mul(turning, part3(force, 0))),
      vector3(mul(part3(moment, 1), normal), -mul(part3(moment, 0), normal), dot3(moment, force)));
  }
  return rates;
}
