import { leastSquares, range } from './linear.js';
import { gaussNodes, lobattoNodes, type Node } from './quadrature.js';

/** A splitting into Kepler drifts and kicks. */
export interface Scheme {
  /** The kicks of one step. */
  stages: Node[];
  /** Kicks that turn the state after a step into the true one. They are never fed back. */
  corrector: Node[];
  /** How many more kicks than the default scheme it needs for about the same error. */
  appetite: number;
}

/**
 * Evenly spaced kicks follow a harmonic of x radians a step without secular error, but leave the state off
 * by 1/x - cot(x/2)/2 of one kick. Pairs of opposite kicks take that back (Wisdom, Holman and Touma 1996).
 * Their weights are fitted up to 0.7 of the sampling frequency, most closely where harmonics are strongest.
 */
function symplecticCorrector(): Node[] {
  const places = range(6).map((j) => 0.4 * (j + 1));
  const harmonics = range(64).map((k) => (4.4 * (k + 0.5)) / 64);
  const care = (x: number): number => Math.exp(-2 * x);
  const weights = leastSquares(
    harmonics.map((x) => places.map((place) => 2 * Math.sin(place * x) * care(x))),
    harmonics.map((x) => (1 / x - 0.5 / Math.tan(x / 2)) * care(x)),
  );
  const pairs = places.flatMap((place, j): Node[] => [
    [place, -weights[j]],
    [-place, weights[j]],
  ]);
  return [[0, -0.5], ...pairs];
}

/** Laskar and Robutel's (2001) schemes are the Gauss and Lobatto rules. */
function family(name: string, nodes: (order: number) => Node[]): [string, Scheme][] {
  return range(10).map((i) => [`${name}${i + 1}`, { stages: nodes(i + 1), corrector: [], appetite: 2 }]);
}

export const DEFAULT_METHOD = 'wisdom-holman';

export const SCHEMES: Record<string, Scheme> = {
  [DEFAULT_METHOD]: { stages: [[1, 1]], corrector: symplecticCorrector(), appetite: 1 },
  ...Object.fromEntries([...family('saba', gaussNodes), ...family('sbab', lobattoNodes)]),
};
