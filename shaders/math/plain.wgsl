// dual.wgsl without the derivatives, for kernels that carry no deviation.

alias Dual = f32;
alias Dual3 = vec3f;
alias Dual4 = vec4f;

fn dual(v: f32, d: f32) -> Dual { return v; }
fn dual4(v: vec4f, d: vec4f) -> Dual4 { return v; }
fn constant(v: f32) -> Dual { return v; }

fn value(a: Dual) -> f32 { return a; }
fn value3(a: Dual3) -> vec3f { return a; }
fn value4(a: Dual4) -> vec4f { return a; }
fn change(a: Dual) -> f32 { return 0.0; }
fn change3(a: Dual3) -> vec3f { return vec3f(0.0); }
fn change4(a: Dual4) -> vec4f { return vec4f(0.0); }

fn vector3(x: Dual, y: Dual, z: Dual) -> Dual3 { return Dual3(x, y, z); }
fn vector4(x: Dual, y: Dual, z: Dual, w: Dual) -> Dual4 { return Dual4(x, y, z, w); }
fn part3(a: Dual3, i: i32) -> Dual { return a[i]; }
fn part4(a: Dual4, i: i32) -> Dual { return a[i]; }
fn xyz(a: Dual4) -> Dual3 { return a.xyz; }

fn chain(a: Dual, f: f32, slope: f32) -> Dual { return f; }
fn chain4(a: Dual, f: vec4f, slope: vec4f) -> Dual4 { return f; }

fn mul(a: Dual, b: Dual) -> Dual { return a * b; }
fn square(a: Dual) -> Dual { return a * a; }
fn scale3(a: Dual, b: Dual3) -> Dual3 { return a * b; }
fn scale4(a: Dual, b: Dual4) -> Dual4 { return a * b; }
fn dot3(a: Dual3, b: Dual3) -> Dual { return dot(a, b); }
fn dot4(a: Dual4, b: Dual4) -> Dual { return dot(a, b); }
fn lengthSquared4(a: Dual4) -> Dual { return dot(a, a); }
fn cross3(a: Dual3, b: Dual3) -> Dual3 { return cross(a, b); }

fn along(a: Dual3, direction: vec3f) -> Dual { return dot(a, direction); }
fn times(a: Dual, direction: vec3f) -> Dual3 { return a * direction; }
