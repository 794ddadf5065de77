// The share of its time that a mean ellipse spends in each protected region. Angles count from the perigee.

import package::averaged::elements::Elements;
import package::math::dual::value;
import package::math::trig::{PI, TAU, arcTangent};
import package::orbit::regions::visitWithin;
import config::{LOW_REGION, RING_INNER, RING_OUTER, RING_SINE};

// In tan(E / 2).
const QUARTER_TURN = vec2f(-0.41421356237309503, 0.41421356237309503);

// A sinusoid of E, as one of E less a quarter of a turn.
fn quarterLater(wave: vec3f) -> vec3f { return vec3f(wave.y, -wave.x, wave.z); }

fn sharesInRegions(elements: Elements, pole: vec3f) -> vec2f {
  let a = value(elements.a);
  let e = sqrt(value(elements.e2));
  let lowest = a - a * e;
  let highest = a + a * e;
  var radial = vec3f(-a * e, 0.0, a);
  var shares = vec2f(f32(highest <= LOW_REGION), 0.0);
  if ((lowest < LOW_REGION) & (highest > LOW_REGION)) {
    let cosine = (a - LOW_REGION) / (a * e);
    let sine = sqrt(max(1.0 - cosine * cosine, 0.0));
    shares.x = (arcTangent(sine, cosine) - e * sine) / PI;
  }
  if ((highest > RING_INNER) & (lowest < RING_OUTER)) {
    let perigee = select(vec2f(1.0, 0.0), vec2f(value(elements.k), value(elements.h)) / max(e, 1e-12), e > 1e-12);
    let towards = a * dot(pole.xy, perigee);
    var polar = vec3f(towards, a * value(elements.eta) * (pole.y * perigee.x - pole.x * perigee.y), -e * towards);
    shares.y = 1.0;
    if ((dot(pole.xy, pole.xy) > RING_SINE * RING_SINE) | (lowest < RING_INNER) | (highest > RING_OUTER)) {
      shares.y = 0.0;
      for (var quarter = 0; quarter < 4; quarter++) {
        let visit = visitWithin(QUARTER_TURN, radial, polar, 1.0 / (TAU * a), true);
        shares.y += select(0.0, visit.lasted, visit.happens);
        radial = quarterLater(radial);
        polar = quarterLater(polar);
      }
    }
  }
  return shares;
}
