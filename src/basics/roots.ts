import { evaluatePolynomial } from './linear.js';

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

/** Halves an interval at whose start a condition holds, and returns what is left of it. */
export function narrowed(
  holds: (x: number) => boolean,
  from: number,
  to: number,
  rounds: number,
): [holding: number, failing: number] {
  let holding = from;
  let failing = to;
  for (let round = 0; round < rounds; round++) {
    const middle = (holding + failing) / 2;
    if (middle === holding || middle === failing) break;
    if (holds(middle)) holding = middle;
    else failing = middle;
  }
  return [holding, failing];
}

/** Where a condition changes between two points, to the last bit. */
export function bisect(holds: (x: number) => boolean, from: number, to: number): number {
  const atStart = holds(from);
  const [near, far] = narrowed((x) => holds(x) === atStart, from, to, 120);
  return (near + far) / 2;
}
