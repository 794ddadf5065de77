// The Sun's tide, and solar radiation pressure in full sunlight: Hubaux (2013), eq. 2.8 and 2.9, the latter with its
// sign reversed.

import package::ephemeris::segment::{Segment, sunAt};
import package::forces::third_body::{fromScaled, offsetFrom};
import package::math::dual::{mul, square};
import package::math::functions::plus;
import package::forces::perturbation::Perturbation;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import config::{AU, GM_SUN};

// Legendre's series to degree 3. The first term left out is 1e-7 of the tide in the geostationary ring.
// Light pushes like a negative mass that does not move the Earth, and so has a term of degree 1 too.
//
// Evenly spaced kicks err at second order by the potential ds^2 |grad(r U)|^2 / 24 (Takahashi and Imada 1984).
// For a light object nearly all of that is sunlight's, and is of degree 2; `gradientWeight` is ds^2 / 24, or 0.
fn perturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  let sun = sunAt(ephemeris, point.time);
  let radiation = surface.radiation;
  let offset = offsetFrom(point, sun);
  let mass = GM_SUN - radiation;
  let extra = gradientWeight * radiation * radiation / AU;
  let along2 = square(offset.along);
  let first = -radiation * offset.along;
  let second = (1.5 * mass + 3.0 * extra) * along2 + (extra - 0.5 * mass) * offset.radius2;
  let third = mul(offset.along, (2.5 * mass) * along2 - (1.5 * mass) * offset.radius2);

  let radial = plus((-3.0 * mass) * offset.along, 2.0 * extra - mass);
  let directed = plus((3.0 * mass + 6.0 * extra) * offset.along + ((7.5 * mass) * along2 - (1.5 * mass) * offset.radius2), -radiation);
  return fromScaled(point, sun, first + (second + third), radial, directed, 2.0 * first + 3.0 * second + 4.0 * third);
}
