// H = (px^2 + py^2 + x^2 + y^2) / 2 + x^2 y - y^3 / 3

import package::math::dual::{Dual4, constant, mul, part4, square, vector4};

fn velocity(p: Dual4) -> Dual4 { return p; }

fn force(q: Dual4) -> Dual4 {
  let x = part4(q, 0);
  let y = part4(q, 1);
  return vector4(-x - 2.0 * mul(x, y), square(y) - square(x) - y, constant(0.0), constant(0.0));
}
