// WGSL promises sin and cos to 2^-11 only, and atan2 to 4096 ulp. In f32 we bring our own.

const PI = 3.141592653589793;
const TAU = 6.283185307179586;

// The cosine and sine of an angle in turns.
@if(!f64)
fn cosSin(turns: f32) -> vec2f {
  let quarters = round(4.0 * turns);
  let x = TAU * (turns - 0.25 * quarters);
  let x2 = x * x;
  let x4 = x2 * x2;
  // Taylor series: on |x| <= pi/4 the first terms left out are under 2e-9.
  let s = x + x * x2 * ((-1.0 / 6.0 + x2 * (1.0 / 120.0)) + x4 * (-1.0 / 5040.0 + x2 * (1.0 / 362880.0)));
  let c = 1.0 + x2 * (-0.5 + x2 * ((1.0 / 24.0 - x2 * (1.0 / 720.0)) + x4 * (1.0 / 40320.0 - x2 * (1.0 / 3628800.0))));
  let quadrant = i32(quarters);
  let turned = select(vec2f(c, s), vec2f(-s, c), (quadrant & 1) != 0);
  return select(turned, -turned, (quadrant & 2) != 0);
}

@if(f64)
fn cosSin(turns: f32) -> vec2f {
  return vec2f(cos(TAU * turns), sin(TAU * turns));
}

// The angle of (x, y), in radians.
@if(!f64)
fn arcTangent(y: f32, x: f32) -> f32 {
  let low = min(abs(x), abs(y));
  let high = max(max(abs(x), abs(y)), 1e-30);
  // Measuring from the nearer of 0 and 45 degrees leaves |t| <= tan(pi/8).
  let diagonal = low > 0.41421356 * high;
  let t = select(low, low - high, diagonal) / select(high, low + high, diagonal);
  let t2 = t * t;
  let tail = 1.0 / 9.0 + t2 * (-1.0 / 11.0 + t2 * (1.0 / 13.0 - t2 * (1.0 / 15.0)));
  let octant = select(0.0, 0.25 * PI, diagonal) + t * (1.0 + t2 * (-1.0 / 3.0 + t2 * (0.2 + t2 * (-1.0 / 7.0 + t2 * tail))));
  let quadrant = select(octant, 0.5 * PI - octant, abs(y) > abs(x));
  let upper = select(quadrant, PI - quadrant, x < 0.0);
  return select(upper, -upper, y < 0.0);
}

@if(f64)
fn arcTangent(y: f32, x: f32) -> f32 {
  return atan2(y, x);
}

// The cosine and sine of the sum of two angles, from theirs.
fn turned(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
