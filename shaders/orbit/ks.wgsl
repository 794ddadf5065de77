// The Kustaanheimo-Stiefel map: a position is L(u) u for a four-vector u, and its length is u.u.
// See docs/method.md, eq. 1.
import package::math::dual::{Dual, Dual3, Dual4, mul, part3, part4, square, vector3, vector4};

struct KsPoint { position: Dual3, radius: Dual }

// L(u) u
fn ksSquare(u: Dual4) -> KsPoint {
  let a = part4(u, 0);
  let b = part4(u, 1);
  let c = part4(u, 2);
  let d = part4(u, 3);
  let outer = square(a) + square(d);
  let inner = square(b) + square(c);
  let position = vector3(outer - inner, 2.0 * (mul(a, b) - mul(c, d)), 2.0 * (mul(a, c) + mul(b, d)));
  return KsPoint(position, outer + inner);
}

// L(u) w
fn ksProduct(u: Dual4, w: Dual4) -> Dual3 {
  let a = part4(u, 0);
  let b = part4(u, 1);
  let c = part4(u, 2);
  let d = part4(u, 3);
  let p = part4(w, 0);
  let q = part4(w, 1);
  let r = part4(w, 2);
  let s = part4(w, 3);
  return vector3(
    mul(a, p) - mul(b, q) - mul(c, r) + mul(d, s),
    mul(b, p) + mul(a, q) - mul(d, r) - mul(c, s),
    mul(c, p) + mul(d, q) + mul(a, r) + mul(b, s));
}

// transpose(L(u)) f
fn ksLift(u: Dual4, f: Dual3) -> Dual4 {
  let a = part4(u, 0);
  let b = part4(u, 1);
  let c = part4(u, 2);
  let d = part4(u, 3);
  let x = part3(f, 0);
  let y = part3(f, 1);
  let z = part3(f, 2);
  return vector4(
    mul(a, x) + mul(b, y) + mul(c, z),
    mul(a, y) - mul(b, x) + mul(d, z),
    mul(a, z) - mul(c, x) - mul(d, y),
    mul(d, x) - mul(c, y) + mul(b, z));
}
