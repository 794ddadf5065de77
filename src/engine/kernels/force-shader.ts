import type { Force } from '../../models/forces/force.js';

const ofKind = (forces: Force[], kind: Force['kind']): string[] =>
  forces.flatMap((force) => (force.kind === kind ? force.shader : []));

/** The module `forces`: the sums of those that are on. */
export function forceShader(forces: Force[]): string {
  const potentials = ofKind(forces, 'perturbation').map(
    (shader) =>
      `sum = addPerturbations(sum, package::forces::${shader}::perturbation(point, ephemeris, surface, gradientWeight));`,
  );
  const impulses = ofKind(forces, 'impulse').map(
    (shader) => `sum += package::forces::${shader}::impulse(point, velocity, ephemeris, surface, duration);`,
  );
  return `import package::ephemeris::segment::Segment;
import package::forces::perturbation::{Perturbation, addPerturbations};
import package::math::dual::{Dual, Dual3};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
fn totalPerturbation(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  var sum = Perturbation();
  ${potentials.join('\n  ')}
  return sum;
}
fn nonconservativeImpulse(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  var sum = Dual3();
  ${impulses.join('\n  ')}
  return sum;
}`;
}
