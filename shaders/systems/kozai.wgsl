// An asteroid under the Sun and a Jupiter on a circle of radius 1, in heliocentric coordinates with GM = 1.
// The fourth coordinate is Jupiter's longitude in turns. With U the force function, the Hamiltonian is
// ln(T) - ln(U) (Mikkola and Tanikawa 1999), which is separable and shortens the steps at perihelion.

import package::math::dual::{Dual4, constant, dot3, mul, part3, part4, scale3, scale4, square, vector3, vector4, xyz};
import package::math::functions::{inverseRoot, phasor, plus, reciprocal};
import package::math::trig::TAU;

const MASS = 9.547919e-4;
const MEAN_MOTION = sqrt(1.0 + MASS);
// Makes a unit of the new time one year on average, at the asteroid's a = 0.35.
const PACE = TAU / 0.35;

fn velocity(p: Dual4) -> Dual4 {
  let v = xyz(p);
  let rate = PACE * reciprocal(0.5 * dot3(v, v) + part4(p, 3));
  return scale4(rate, vector4(part3(v, 0), part3(v, 1), part3(v, 2), constant(MEAN_MOTION / TAU)));
}

fn force(q: Dual4) -> Dual4 {
  let x = xyz(q);
  let longitude = phasor(part4(q, 3));
  let jupiter = vector3(longitude.re, longitude.im, constant(0.0));
  let towards = jupiter - x;
  let nearSun = inverseRoot(dot3(x, x));
  let nearJupiter = inverseRoot(dot3(towards, towards));
  let attraction = MASS * mul(nearJupiter, square(nearJupiter));

  let potential = nearSun + MASS * (nearJupiter - dot3(x, jupiter));
  let pull = scale3(attraction, towards) - MASS * jupiter - scale3(mul(nearSun, square(nearSun)), x);
  let along = mul(part3(x, 1), longitude.re) - mul(part3(x, 0), longitude.im);
  let rate = MEAN_MOTION * mul(plus(attraction, -MASS), along);
  return scale4(PACE * reciprocal(potential), vector4(part3(pull, 0), part3(pull, 1), part3(pull, 2), rate));
}
