// The Earth's field beyond a point mass. With y = R x / r^2 it is U = H(y) / r for a polynomial H,
// so the poles are points like any other.
import package::math::dual::{Dual3, dot3, mul, part3, scale3, square, value, vector3};
import package::math::functions::{Complex, complexProduct, phasor, plus};
import package::math::trig::TAU;
import package::forces::harmonics::Harmonics;
import package::forces::perturbation::Perturbation;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import package::ephemeris::segment::{Segment, crossMatrix, equatorAt, equatorTurning};
import config::{FIELD_RADIUS, SEGMENT_SPAN};
import field::fieldAt;

fn aboutPole(v: Dual3, turn: Complex) -> Dual3 {
  let turned = complexProduct(Complex(part3(v, 0), part3(v, 1)), turn);
  return vector3(turned.re, turned.im, part3(v, 2));
}

fn perturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  let inversion = FIELD_RADIUS * square(point.inverseRadius);
  var y = scale3(inversion, point.position);
  var turning = vec3f(0.0);
  @if(precession) let equator = equatorAt(ephemeris, value(point.time));
  @if(precession) {
    y = equator * y;
    turning = equatorTurning(ephemeris);
  }

  var field: Harmonics;
  @if(!tesseral) { field = fieldAt(y); }
  @if(tesseral) {
    let earth = phasor(plus(ephemeris.spin.y * plus(point.time, -SEGMENT_SPAN), ephemeris.spin.x));
    field = fieldAt(aboutPole(y, Complex(earth.re, -earth.im)));
    field.gradient = aboutPole(field.gradient, earth);
    turning.z = -TAU * ephemeris.spin.y;
  }

  let rate = mul(point.inverseRadius, dot3(field.gradient, crossMatrix(turning) * y));
  var directed = scale3(mul(inversion, point.inverseRadius), field.gradient);
  @if(precession) { directed = transpose(equator) * directed; }
  let radial = -mul(field.falloff, mul(point.inverseRadius, square(point.inverseRadius)));
  return Perturbation(mul(point.inverseRadius, field.value), rate, radial, directed);
}
