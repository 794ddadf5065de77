// Mean elements with no singular orbit: docs/averaging.md, eq. 1. In the accumulators of orbit/state.wgsl,
//
//   A  is the unit quaternion of the orbit's frame, whose first two axes lie in its plane;
//   B  holds a, the eccentricity vector (k, h) along those axes, and the mean longitude from the first, in turns;
//   C  holds the rates of the energy, k and h that the forces with no potential last gave, and the time.

import package::ephemeris::segment::Body;
import package::math::dual::{Dual, Dual3, Dual4, change4, constant, dot3, mul, part4, scale3, square, value4, vector3, vector4};
import package::math::functions::{atLeast, plus, reciprocal, root};
import package::math::trig::TAU;
import package::orbit::state::{Orbit, elementA, elementB};

const AXIS = 0;
const LONGITUDE = 3;

struct Elements {
  first: Dual3, second: Dual3, normal: Dual3,
  a: Dual, k: Dual, h: Dual,
  longitude: Dual,
  e2: Dual,
  eta: Dual,    // sqrt(1 - e^2)
  rootA: Dual,
}

fn elementsOf(orbit: Orbit) -> Elements {
  let q = elementA(orbit);
  let x = part4(q, 0);
  let y = part4(q, 1);
  let z = part4(q, 2);
  let w = part4(q, 3);
  let first = 2.0 * vector3(plus(-square(y) - square(z), 0.5), mul(x, y) + mul(z, w), mul(x, z) - mul(y, w));
  let second = 2.0 * vector3(mul(x, y) - mul(z, w), plus(-square(x) - square(z), 0.5), mul(y, z) + mul(x, w));
  let normal = 2.0 * vector3(mul(x, z) + mul(y, w), mul(y, z) - mul(x, w), plus(-square(x) - square(y), 0.5));
  let b = elementB(orbit);
  let a = part4(b, AXIS);
  let e2 = square(part4(b, 1)) + square(part4(b, 2));
  let eta = root(atLeast(plus(-e2, 1.0), 1e-6));
  return Elements(first, second, normal, a, part4(b, 1), part4(b, 2), part4(b, LONGITUDE), e2, eta, root(a));
}

fn inFrame(elements: Elements, v: Dual3) -> Dual3 {
  return vector3(dot3(elements.first, v), dot3(elements.second, v), dot3(elements.normal, v));
}

fn bodyInFrame(elements: Elements, body: Body) -> Body {
  return Body(inFrame(elements, body.direction), body.inverseDistance, Dual3(), constant(0.0));
}

// The axes of a frame, from its quaternion.
fn axesOf(q: vec4f) -> mat3x3f {
  let v = 2.0 * q.xyz;
  let diagonal = 2.0 * q.w * q.w - 1.0;
  let skew = q.w * v;
  return mat3x3f(q.x * v + vec3f(diagonal, skew.z, -skew.y), q.y * v + vec3f(-skew.z, diagonal, skew.x), q.z * v + vec3f(skew.y, -skew.x, diagonal));
}

fn fixed(v: vec3f) -> Dual3 { return vector3(constant(v.x), constant(v.y), constant(v.z)); }

// Hamilton's product, with the scalar last.
fn product(p: Dual4, q: Dual4) -> Dual4 {
  let px = part4(p, 0);
  let py = part4(p, 1);
  let pz = part4(p, 2);
  let pw = part4(p, 3);
  let qx = part4(q, 0);
  let qy = part4(q, 1);
  let qz = part4(q, 2);
  let qw = part4(q, 3);
  return vector4(
    mul(pw, qx) + mul(px, qw) + mul(py, qz) - mul(pz, qy),
    mul(pw, qy) + mul(py, qw) + mul(pz, qx) - mul(px, qz),
    mul(pw, qz) + mul(pz, qw) + mul(px, qy) - mul(py, qx),
    mul(pw, qw) - mul(px, qx) - mul(py, qy) - mul(pz, qz));
}

// A point of the ellipse, in the orbit's frame.
struct Node { x: Dual, y: Dual, vx: Dual, vy: Dual, radius: Dual, inverseRadius: Dual }

// x / a = -(k, h) + cosine cos F + sine sin F, where F is the eccentric longitude. `mixed` is a part of both.
struct Shape { cosineX: Dual, mixed: Dual, sineY: Dual }

fn shapeOf(elements: Elements) -> Shape {
  let beta = reciprocal(plus(elements.eta, 1.0));
  let k = elements.k;
  let h = elements.h;
  return Shape(plus(-mul(square(h), beta), 1.0), mul(mul(h, k), beta), plus(-mul(square(k), beta), 1.0));
}

fn nodeAt(elements: Elements, shape: Shape, cosine: Dual, sine: Dual) -> Node {
  let radius = mul(elements.a, plus(-mul(elements.k, cosine) - mul(elements.h, sine), 1.0));
  let inverseRadius = reciprocal(radius);
  let speed = mul(elements.rootA, inverseRadius);
  return Node(
    mul(elements.a, mul(shape.cosineX, cosine) + mul(shape.mixed, sine) - elements.k),
    mul(elements.a, mul(shape.sineY, sine) + mul(shape.mixed, cosine) - elements.h),
    mul(speed, mul(shape.mixed, cosine) - mul(shape.cosineX, sine)),
    mul(speed, mul(shape.sineY, cosine) - mul(shape.mixed, sine)),
    radius, inverseRadius);
}

fn positionOf(elements: Elements, node: Node) -> Dual3 { return scale3(node.x, elements.first) + scale3(node.y, elements.second); }

// The small turn that the deviation gives the frame, about its own axes.
fn turnOf(orbit: Orbit) -> vec3f {
  let q = value4(elementA(orbit));
  let dq = change4(elementA(orbit));
  return 2.0 * (q.w * dq.xyz - dq.w * q.xyz - cross(q.xyz, dq.xyz));
}

// The same length as sizeInElements in orbit/deviation.wgsl. It is blind to a turn of the frame within its plane.
fn deviationSize(orbit: Orbit) -> f32 {
  let turn = turnOf(orbit);
  let b = value4(elementB(orbit));
  let db = change4(elementB(orbit));
  let shape = vec3f(db.y - turn.z * b.z, db.z + turn.z * b.y, turn.x * b.z - turn.y * b.y);
  let eta2 = max(1.0 - dot(b.yz, b.yz), 1e-6);
  let rounding = dot(b.yz, db.yz);
  let size = db.x / b.x;
  var longitude = TAU * db.w + turn.z;
  @if(slowDeviation) { longitude = 0.0; }
  return sqrt(size * size + longitude * longitude + dot(shape, shape) + eta2 * dot(turn.xy, turn.xy) + rounding * rounding / eta2);
}
