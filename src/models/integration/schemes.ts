import { leastSquares, range } from '../../basics/linear.js';
import { gaussNodes, lobattoNodes, type QuadratureNode } from '../../basics/quadrature.js';

export interface Scheme {
  /** `kepler` drifts along ellipses. The others work in coordinates and momenta. */
  kind: 'kepler' | 'splitting' | 'rk4' | 'extrapolation';
  /** The kicks of one step. For the last two kinds, see shaders/cartesian/solvers.wgsl. */
  stages: QuadratureNode[];
  /** Kicks that turn the state after a step into the true one. They are never fed back. */
  corrector: QuadratureNode[];
  /** The steps that it takes by default for each step of the default scheme. */
  relativeStepCount: number;
}

/**
 * Evenly spaced kicks follow a harmonic of x radians a step without secular error, but leave the state off
 * by 1/x - cot(x/2)/2 of one kick. Pairs of opposite kicks take that back (Wisdom, Holman and Touma 1996).
 * Their weights are fitted up to 0.7 of the sampling frequency, most closely where harmonics are strongest.
 * See docs/method.md, eq. 11 and 12.
 */
function symplecticCorrector(): QuadratureNode[] {
  const places = range(6).map((j) => 0.4 * (j + 1));
  const harmonics = range(64).map((k) => (4.4 * (k + 0.5)) / 64);
  const care = (x: number): number => Math.exp(-2 * x);
  const weights = leastSquares(
    harmonics.map((x) => places.map((place) => 2 * Math.sin(place * x) * care(x))),
    harmonics.map((x) => (1 / x - 0.5 / Math.tan(x / 2)) * care(x)),
  );
  const pairs = places.flatMap((place, j): QuadratureNode[] => [
    [place, -weights[j]],
    [-place, weights[j]],
  ]);
  return [[0, -0.5], ...pairs];
}

/** Laskar and Robutel's (2001) schemes are the Gauss and Lobatto rules. */
function family(name: string, nodes: (order: number) => QuadratureNode[]): [string, Scheme][] {
  return range(10).map((i) => {
    const stages = nodes(i + 1);
    return [`${name}${i + 1}`, { kind: 'kepler', stages, corrector: [], relativeStepCount: 2 / stages.length }];
  });
}

/**
 * Adds Laskar and Robutel's corrector, which removes the error in step² ε². Its term {{A, B}, B} is the commutator
 * of two kicks a short drift apart, so four more kicks make it, and no second derivative is needed.
 */
export function withCorrector(scheme: Scheme): Scheme {
  const { stages } = scheme;
  const moments = stages.flatMap(([place, weight], j) =>
    stages.slice(0, j).map(([before, other]) => weight * other * (place - before)),
  );
  const missing = moments.reduce((rest, moment) => rest - moment, 1 / 6);
  const reach = -0.1 * Math.sign(missing);
  const size = Math.sqrt(-missing / (4 * reach));
  const commutator = [1, -1, -1, 1].map((sign, k): QuadratureNode => [0.5 + (k % 2 ? reach : -reach), sign * size]);
  const centre = stages.length % 2 ? [[0.5, stages[stages.length >> 1][1] / 2] as QuadratureNode] : [];
  const half = stages.length >> 1;
  return {
    ...scheme,
    stages: [...stages.slice(0, half), ...centre, ...commutator, ...centre, ...stages.slice(stages.length - half)],
  };
}

/** Yoshida's (1990) triple jumps of the leapfrog. */
function yoshida(order: number): QuadratureNode[] {
  if (order === 2) return [[0.5, 1]];
  const outer = 1 / (2 - 2 ** (1 / (order - 1)));
  const jumps = [
    [0, outer],
    [outer, 1 - 2 * outer],
    [1 - outer, outer],
  ];
  return jumps.flatMap(([start, length]) =>
    yoshida(order - 2).map(([place, weight]): QuadratureNode => [start + length * place, length * weight]),
  );
}

/** The weights that extrapolate midpoint rules of 2, 4, ... steps to none, and those of the result's error. */
function extrapolationWeights(rows: number): QuadratureNode[] {
  const weight = (row: number, first: number): number =>
    range(rows).reduce(
      (product, other) => (other < first || other === row ? product : product / (1 - ((other + 1) / (row + 1)) ** 2)),
      Number(row >= first),
    );
  return range(rows).map((row) => [weight(row, 0), weight(row, 0) - weight(row, 1)]);
}

const direct = (kind: Scheme['kind'], stages: QuadratureNode[], relativeStepCount: number): Scheme => ({
  kind,
  stages,
  corrector: [],
  relativeStepCount,
});

export const DEFAULT_METHOD = 'wisdom-holman';

export const SCHEMES: Record<string, Scheme> = {
  [DEFAULT_METHOD]: { kind: 'kepler', stages: [[1, 1]], corrector: symplecticCorrector(), relativeStepCount: 1 },
  ...Object.fromEntries([...family('saba', gaussNodes), ...family('sbab', lobattoNodes)]),
  s2: direct('splitting', yoshida(2), 8000),
  s4: direct('splitting', yoshida(4), 150),
  s6: direct('splitting', yoshida(6), 40),
  rk4: direct(
    'rk4',
    [
      [0, 1 / 6],
      [0.5, 1 / 3],
      [0.5, 1 / 3],
      [1, 1 / 6],
    ],
    250,
  ),
  'bulirsch-stoer': direct('extrapolation', extrapolationWeights(6), 6),
};
