import { localFrame, stateFromKm, type State } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { applyTransposed, cross, unit, type Matrix } from '../../basics/vector.js';

export type CovarianceFrame = 'gcrf' | 'rtn' | 'tnw';

/** The columns of L in L Lᵀ = covariance, by Cholesky's method. A direction with no variance gives a column of zeros. */
function rootOf(covariance: number[][]): number[][] {
  const columns: number[][] = [];
  const sigma = covariance.map((row, k) => Math.sqrt(row[k]));
  for (const [j, row] of covariance.entries()) {
    const lopsided = row.findIndex((value, k) => Math.abs(value - covariance[k][j]) > 1e-6 * sigma[j] * sigma[k]);
    if (lopsided >= 0)
      throw new InputError(
        `it is not symmetric: row ${j + 1}, column ${lopsided + 1} is ${row[lopsided]}, and its mirror ${covariance[lopsided][j]}`,
      );
    const rest = row.map((value, k) => columns.reduce((sum, column) => sum - column[j] * column[k], value));
    // Files round their numbers, which leaves a nearly singular matrix a little to either side.
    const isFlat = rest[j] <= 1e-12 * row[j];
    if (
      !(rest[j] >= -1e-5 * row[j]) ||
      row[j] < 0 ||
      (isFlat && rest.some((value, k) => k > j && Math.abs(value) > 1e-2 * sigma[j] * sigma[k]))
    )
      throw new InputError(`it is not positive semi-definite, as shows in row ${j + 1}, whose variance is ${row[j]}`);
    columns.push(rest.map((value, k) => (k < j || isFlat ? 0 : value / Math.sqrt(rest[j]))));
  }
  return columns;
}

function axesOf(frame: CovarianceFrame, state: State): Matrix {
  if (frame === 'gcrf')
    return [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
  const local = localFrame(state);
  return frame === 'rtn' ? local : [unit(state.velocity), cross(local[2], unit(state.velocity)), local[2]];
}

/** For a covariance in km and km/s: six offsets of a state, which standard normal numbers turn into a draw. */
export function scatterOf(covariance: number[][], frame: CovarianceFrame): (state: State) => State[] {
  const columns = rootOf(covariance);
  return (state) => {
    const axes = axesOf(frame, state);
    return columns.map(([x, y, z, u, v, w]) => stateFromKm(applyTransposed(axes, [x, y, z]), applyTransposed(axes, [u, v, w])));
  };
}
