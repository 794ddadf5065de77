// Drag, averaged by the midpoint rule over the arc around the perigee: docs/averaging.md, eq. 11.

import package::averaged::elements::{Elements, Shape, nodeAt};
import package::averaged::rates::{Rates, addRates, gaussRates};
import package::forces::drag::{Air, bulgeOf, densityAt, localTermsOf, meridiansOf};
import package::math::dual::{Dual, Dual3, constant, dot3, mul, part3, scale3, square, value, vector3};
import package::math::functions::{divide, plus, reciprocal, root};
import package::math::trig::{TAU, arcTangent, cosSin, turned};
import config::{DRAG_NODES, DRAG_REACH, EARTH_RADIUS, OBLATENESS, REACH_SHRINKS_BELOW, ROUND_DRAG_NODES, ROUND_SHARE};

// Kozai's (1959) shift of the radius by J2 is level + byInverseRadius / r + byRadius r + byLatitude sin^2(latitude).
struct RadiusShift { level: Dual, byInverseRadius: Dual, byRadius: Dual, byLatitude: Dual }

fn radiusShiftOf(elements: Elements, pole: Dual3) -> RadiusShift {
  let p = mul(elements.a, square(elements.eta));
  let size = OBLATENESS * reciprocal(p);
  let sine2 = plus(-square(part3(pole, 2)), 1.0);
  let flat = mul(size, plus(1.5 * sine2, -1.0));
  let beta = reciprocal(plus(elements.eta, 1.0));
  return RadiusShift(
    0.5 * mul(size, sine2) + mul(flat, plus(-beta, 1.0)), mul(flat, mul(p, beta)),
    2.0 * divide(flat, mul(elements.a, elements.eta)), -size);
}

fn osculatingRadius(shift: RadiusShift, radius: Dual, inverseRadius: Dual, latitudeSine2: Dual) -> Dual {
  return radius + (shift.level + mul(shift.byInverseRadius, inverseRadius) + mul(shift.byRadius, radius) + mul(shift.byLatitude, latitudeSine2));
}

// The directions are in the orbit's frame. `spin` is the rate at which the air turns about the pole.
fn dragRates(elements: Elements, shape: Shape, pole: Dual3, towardsSun: Dual3, air: Air, spin: f32, ballistic: f32) -> Rates {
  let a = value(elements.a);
  let focus = a * sqrt(value(elements.e2));
  // The nodes reach to where the air is negligible. Where they lie needs no derivative.
  let height = a - focus - EARTH_RADIUS;
  var reach = DRAG_REACH;
  @if(!exponentialAir) { reach *= clamp(height * height * (1.0 / (REACH_SHRINKS_BELOW * REACH_SHRINKS_BELOW)), 0.25, 1.0); }
  reach = max(reach, 2.0 * height);
  // By the half angle, which makes the whole of a round orbit exactly one turn.
  let halfArc = arcTangent(sqrt(reach), sqrt(max(2.0 * focus - reach, 0.0))) * (2.0 / TAU);
  let perigee = arcTangent(value(elements.h), value(elements.k)) / TAU;
  let count = select(DRAG_NODES, ROUND_DRAG_NODES, focus < ROUND_SHARE * height);
  let spacing = 2.0 * halfArc / f32(count);
  let step = cosSin(spacing);
  var direction = cosSin(perigee - halfArc + 0.5 * spacing);

  let shift = radiusShiftOf(elements, pole);
  let rotation = spin * pole;
  let weight = (-0.5 * ballistic * spacing) * reciprocal(elements.a);
  let bulge = bulgeOf(air);
  let meridians = meridiansOf(pole, towardsSun);
  let firstAxis = vector3(part3(meridians.noon, 0), part3(meridians.dusk, 0), part3(pole, 0));
  let secondAxis = vector3(part3(meridians.noon, 1), part3(meridians.dusk, 1), part3(pole, 1));
  var rates = Rates();
  for (var i = 0; i < DRAG_NODES; i++) {
    let node = nodeAt(elements, shape, constant(direction.x), constant(direction.y));
    let place = scale3(mul(node.x, node.inverseRadius), firstAxis) + scale3(mul(node.y, node.inverseRadius), secondAxis);
    let radius = osculatingRadius(shift, node.radius, node.inverseRadius, square(part3(place, 2)));
    let density = densityAt(air, bulge, radius, localTermsOf(place, meridians.sunSine));
    let throughAir = vector3(
      node.vx + mul(part3(rotation, 2), node.y),
      node.vy - mul(part3(rotation, 2), node.x),
      mul(part3(rotation, 1), node.x) - mul(part3(rotation, 0), node.y));
    let strength = mul(mul(weight, node.radius), mul(density, root(dot3(throughAir, throughAir))));
    rates = addRates(rates, strength, gaussRates(node, throughAir));
    direction = turned(direction, step);
    if (i + 1 == count) { break; }
  }
  return rates;
}
