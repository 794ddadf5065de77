import type { Force } from '../../models/forces/force.js';

export const FORCE_IMPORTS = `import package::ephemeris::segment::Segment;
import package::forces::perturbation::{Perturbation, addPerturbations};
import package::math::dual::{Dual, Dual3};
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;`;

const ofKind = (forces: Force[], kind: Force['kind']): Force[] => forces.filter((force) => force.kind === kind);

/** WGSL for the sum of some forces that have a potential. */
export function perturbationSum(name: string, forces: Force[]): string {
  const terms = ofKind(forces, 'perturbation').map(
    ({ shader }) =>
      `sum = addPerturbations(sum, package::forces::${shader}::perturbation(point, ephemeris, surface, gradientWeight));`,
  );
  return `fn ${name}(point: OrbitPoint, ephemeris: Segment, surface: Surface, gradientWeight: f32) -> Perturbation {
  var sum = Perturbation();
  ${terms.join('\n  ')}
  return sum;
}`;
}

/** The module `forces`: the sums of those that are on. */
export function forceShader(forces: Force[]): string {
  const impulses = ofKind(forces, 'impulse').map(
    ({ shader }) => `sum += package::forces::${shader}::impulse(point, velocity, ephemeris, surface, duration);`,
  );
  return `${FORCE_IMPORTS}
${perturbationSum('totalPerturbation', forces)}
fn nonconservativeImpulse(point: OrbitPoint, velocity: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  var sum = Dual3();
  ${impulses.join('\n  ')}
  return sum;
}`;
}
