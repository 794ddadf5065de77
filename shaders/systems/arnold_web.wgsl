// H = (I1^2 + I2^2) / 2 + I3 + nu / (cos f1 + cos f2 + cos f3 + 4), Hubaux eq. 5.20.
// The angles are in turns. The fourth coordinate holds nu, which nothing changes.

import package::math::dual::{Dual4, constant, part4, scale4, square, value, vector4};
import package::math::functions::{phasor, plus, reciprocal};
import package::math::trig::TAU;

fn velocity(p: Dual4) -> Dual4 { return (1.0 / TAU) * vector4(part4(p, 0), part4(p, 1), constant(1.0), constant(0.0)); }

fn force(q: Dual4) -> Dual4 {
  let a = phasor(part4(q, 0));
  let b = phasor(part4(q, 1));
  let c = phasor(part4(q, 2));
  let steepness = value(part4(q, 3)) * square(reciprocal(plus(a.re + b.re + c.re, 4.0)));
  return scale4(-steepness, vector4(a.im, b.im, c.im, constant(0.0)));
}
