// The forces in use. Each is one line here.

import package::math::dual::{Dual, Dual3, scale3};
import package::forces::body::{moonPerturbation, planetsPerturbation, sunPerturbation};
import package::forces::drag::dragImpulse;
import package::forces::geopotential::geopotentialPerturbation;
import package::forces::light::shadingAt;
import package::forces::perturbation::{Perturbation, addPerturbations};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import package::ephemeris::segment::{Segment, moonAt, sunAt};

fn totalPerturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  var perturbation = Perturbation();
  @if(field) { perturbation = addPerturbations(perturbation, geopotentialPerturbation(point, ephemeris)); }
  @if(moon) { perturbation = addPerturbations(perturbation, moonPerturbation(point, moonAt(ephemeris, point.time))); }
  @if(sun) { perturbation = addPerturbations(perturbation, sunPerturbation(point, sunAt(ephemeris, point.time), surface.radiation, gradientWeight)); }
  @if(planets) { perturbation = addPerturbations(perturbation, planetsPerturbation(point, ephemeris)); }
  return perturbation;
}

// The change of velocity over `duration` by those that have no potential.
fn nonconservativeImpulse(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  var impulse = Dual3();
  @if(drag) { impulse += dragImpulse(point, velocity, ephemeris, surface, duration); }
  @if(sampled) { impulse += scale3(duration, shadingAt(point, ephemeris, surface.radiation)); }
  return impulse;
}
