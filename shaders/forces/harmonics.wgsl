// Spherical harmonics as polynomials (Pines 1973): H = Re sum K_nm A_nm(z, |y|^2) (x + iy)^m, where the
// A_nm are monic. src/engine/kernels/field-shader.ts strings these pieces together for the degree in use.
import package::math::dual::{Dual, Dual3, constant, dot3, mul, part3, vector3};
import package::math::functions::{Complex, complexProduct, complexSum};

struct Harmonics {
  value: Dual,
  gradient: Dual3,  // at fixed |y|
  falloff: Dual,    // y . gradient + the sum of (n + 1) H_n
}

// Degree 2 alone is a quadratic form, H = y . M y / 2.
fn quadrupole(y: Dual3, form: mat3x3f) -> Harmonics {
  let gradient = form * y;
  let twice = dot3(y, gradient);
  return Harmonics(0.5 * twice, gradient, 2.5 * twice);
}

// The sums over the degree n at one order m.
struct Column {
  current: Dual,
  previous: Dual,
  value: Complex,
  falloff: Complex,
  polar: Complex,  // d/dz of the column of order m - 1
}

// The sums over the orders, from the highest down, by Horner's rule.
struct Series { value: Complex, slope: Complex, falloff: Complex, polar: Complex }

fn openColumn() -> Column { return Column(constant(1.0), constant(0.0), Complex(), Complex(), Complex()); }

// `k` holds K_nm and (n - m + 1) K_n,m-1.
fn addDegree(column: ptr<function, Column>, y: Dual3, size2: Dual, n: f32, m: f32, k: vec4f) {
  let a = (*column).current;
  let term = Complex(k.x * a, k.y * a);
  (*column).value = complexSum((*column).value, term);
  (*column).falloff = complexSum((*column).falloff, Complex((n + 1.0) * term.re, (n + 1.0) * term.im));
  (*column).polar = complexSum((*column).polar, Complex(k.z * a, k.w * a));
  let recurrence = (n + m) * (n - m) / (4.0 * n * n - 1.0);
  (*column).current = mul(part3(y, 2), a) - recurrence * mul(size2, (*column).previous);
  (*column).previous = a;
}

fn addOrder(series: ptr<function, Series>, y: Dual3, m: f32, column: Column) {
  let zeta = Complex(part3(y, 0), part3(y, 1));
  (*series).slope = complexSum(complexProduct((*series).slope, zeta), (*series).value);
  (*series).value = complexSum(complexProduct((*series).value, zeta), column.value);
  (*series).falloff = complexSum(complexProduct((*series).falloff, zeta), column.falloff);
  if (m > 0.0) {
    (*series).polar = complexSum(complexProduct((*series).polar, zeta), column.polar);
  }
}

fn closeSeries(series: Series, y: Dual3) -> Harmonics {
  let gradient = vector3(series.slope.re, -series.slope.im, series.polar.re);
  return Harmonics(series.value.re, gradient, dot3(y, gradient) + series.falloff.re);
}
