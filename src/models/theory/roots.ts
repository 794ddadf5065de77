import { evaluatePolynomial } from '../../basics/linear.js';

/** The real roots of a polynomial (by rising powers) between two bounds, rising. Each lies between two roots of its derivative. */
export function realRoots(coefficients: number[], least: number, greatest: number): number[] {
  if (coefficients.length < 2) return [];
  const fences = [
    least,
    ...realRoots(
      coefficients.slice(1).map((c, power) => (power + 1) * c),
      least,
      greatest,
    ),
    greatest,
  ];
  const isPositive = (x: number): boolean => evaluatePolynomial(coefficients, x) > 0;
  return fences
    .slice(1)
    .flatMap((fence, k) => (isPositive(fence) === isPositive(fences[k]) ? [] : [bisect(isPositive, fences[k], fence)]));
}

/** Where a condition changes between two points. */
export function bisect(holds: (x: number) => boolean, from: number, to: number): number {
  const atStart = holds(from);
  let near = from;
  let far = to;
  for (let round = 0; round < 120; round++) {
    const middle = (near + far) / 2;
    if (middle === near || middle === far) break;
    if (holds(middle) === atStart) near = middle;
    else far = middle;
  }
  return (near + far) / 2;
}
