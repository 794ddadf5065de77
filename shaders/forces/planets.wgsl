// The planets are so far away that their tides add up to one quadratic form, U = x . M x / 2.

import package::ephemeris::segment::Segment;
import package::math::dual::{constant, dot3, scale3};
import package::math::functions::plus;
import package::forces::perturbation::Perturbation;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::SEGMENT_SPAN;

fn perturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  let now = mat3x3f(ephemeris.tide[0].xyz, ephemeris.tide[1].xyz, ephemeris.tide[2].xyz) * point.position;
  let changing = mat3x3f(ephemeris.tide[3].xyz, ephemeris.tide[4].xyz, ephemeris.tide[5].xyz) * point.position;
  let directed = now + scale3(plus(point.time, -SEGMENT_SPAN), changing);
  return Perturbation(0.5 * dot3(point.position, directed), 0.5 * dot3(point.position, changing), constant(0.0), directed);
}
