// Elementary functions of dual numbers.
import package::math::dual::{Dual, chain, change, constant, dual, mul, value};
import package::math::trig::{TAU, arcTangent, cosSin};

struct Complex { re: Dual, im: Dual }

fn plus(a: Dual, b: f32) -> Dual { return a + constant(b); }
fn lesser(a: Dual, b: Dual) -> Dual { return select(a, b, value(b) < value(a)); }
fn greater(a: Dual, b: Dual) -> Dual { return select(a, b, value(b) > value(a)); }
fn atLeast(a: Dual, least: f32) -> Dual { return greater(a, constant(least)); }

fn reciprocal(a: Dual) -> Dual {
  let f = 1.0 / value(a);
  return chain(a, f, -f * f);
}

fn divide(a: Dual, b: Dual) -> Dual {
  let inverse = 1.0 / value(b);
  let f = value(a) * inverse;
  return dual(f, (change(a) - f * change(b)) * inverse);
}

fn inverseRoot(a: Dual) -> Dual {
  let f = inverseSqrt(value(a));
  return chain(a, f, (-0.5 * f) * (f * f));
}

fn root(a: Dual) -> Dual {
  let f = sqrt(value(a));
  return chain(a, f, 0.5 * (1.0 / f));
}

fn exponential(a: Dual) -> Dual {
  let f = exp(value(a));
  return chain(a, f, f);
}

fn logarithm(a: Dual) -> Dual { return chain(a, log(value(a)), 1.0 / value(a)); }

// exp(2 pi i turns)
fn phasor(turns: Dual) -> Complex {
  let unit = cosSin(value(turns));
  let radians = TAU * turns;
  return Complex(chain(radians, unit.x, -unit.y), chain(radians, unit.y, unit.x));
}

// The angle of z, in radians.
fn argument(z: Complex) -> Dual {
  let x = value(z.re);
  let y = value(z.im);
  return dual(arcTangent(y, x), (x * change(z.im) - y * change(z.re)) / max(x * x + y * y, 1e-30));
}

fn complexSum(a: Complex, b: Complex) -> Complex { return Complex(a.re + b.re, a.im + b.im); }

fn complexProduct(a: Complex, b: Complex) -> Complex {
  return Complex(mul(a.re, b.re) - mul(a.im, b.im), mul(a.re, b.im) + mul(a.im, b.re));
}
