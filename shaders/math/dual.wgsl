// Dual numbers: a value beside its derivative along the deviation vector.
// Sums, and products with plain numbers or matrices, use WGSL's own operators.
// plain.wgsl takes this file's place when no deviation is carried.

alias Dual = vec2f;
alias Dual3 = mat2x3f;
alias Dual4 = mat2x4f;

fn dual(v: f32, d: f32) -> Dual { return Dual(v, d); }
fn dual4(v: vec4f, d: vec4f) -> Dual4 { return Dual4(v, d); }
fn constant(v: f32) -> Dual { return Dual(v, 0.0); }

fn value(a: Dual) -> f32 { return a.x; }
fn value3(a: Dual3) -> vec3f { return a[0]; }
fn value4(a: Dual4) -> vec4f { return a[0]; }
fn change(a: Dual) -> f32 { return a.y; }
fn change3(a: Dual3) -> vec3f { return a[1]; }
fn change4(a: Dual4) -> vec4f { return a[1]; }

fn vector3(x: Dual, y: Dual, z: Dual) -> Dual3 { return Dual3(vec3f(x.x, y.x, z.x), vec3f(x.y, y.y, z.y)); }
fn vector4(x: Dual, y: Dual, z: Dual, w: Dual) -> Dual4 {
  return Dual4(vec4f(x.x, y.x, z.x, w.x), vec4f(x.y, y.y, z.y, w.y));
}
fn part3(a: Dual3, i: i32) -> Dual { return Dual(a[0][i], a[1][i]); }
fn part4(a: Dual4, i: i32) -> Dual { return Dual(a[0][i], a[1][i]); }
fn xyz(a: Dual4) -> Dual3 { return Dual3(a[0].xyz, a[1].xyz); }

// f(a), from f and its slope at a's value.
fn chain(a: Dual, f: f32, slope: f32) -> Dual { return Dual(f, slope * a.y); }
fn chain4(a: Dual, f: vec4f, slope: vec4f) -> Dual4 { return Dual4(f, slope * a.y); }

fn mul(a: Dual, b: Dual) -> Dual { return Dual(a.x * b.x, a.x * b.y + a.y * b.x); }
fn square(a: Dual) -> Dual { return Dual(a.x * a.x, (a.x + a.x) * a.y); }
fn scale3(a: Dual, b: Dual3) -> Dual3 { return Dual3(a.x * b[0], a.x * b[1] + a.y * b[0]); }
fn scale4(a: Dual, b: Dual4) -> Dual4 { return Dual4(a.x * b[0], a.x * b[1] + a.y * b[0]); }
fn dot3(a: Dual3, b: Dual3) -> Dual { return Dual(dot(a[0], b[0]), dot(a[0], b[1]) + dot(a[1], b[0])); }
fn dot4(a: Dual4, b: Dual4) -> Dual { return Dual(dot(a[0], b[0]), dot(a[0], b[1]) + dot(a[1], b[0])); }
fn lengthSquared4(a: Dual4) -> Dual { return Dual(dot(a[0], a[0]), 2.0 * dot(a[0], a[1])); }
fn cross3(a: Dual3, b: Dual3) -> Dual3 { return Dual3(cross(a[0], b[0]), cross(a[0], b[1]) + cross(a[1], b[0])); }

// Products with a direction that no deviation moves.
fn along(a: Dual3, direction: vec3f) -> Dual { return Dual(dot(a[0], direction), dot(a[1], direction)); }
fn times(a: Dual, direction: vec3f) -> Dual3 { return Dual3(a.x * direction, a.y * direction); }
