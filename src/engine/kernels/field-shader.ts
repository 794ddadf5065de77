import { range } from '../../basics/linear.js';
import { monicCoefficient, type GravityField } from '../../models/gravity/field.js';
import { float, floats } from './literals.js';

/** The module that gives `fieldAt(y)`, and the table that it reads. */
export interface FieldShader {
  source: string;
  table: Float64Array;
}

/** Written-out terms run six times as fast on llvmpipe, but take longer to compile. */
const MOST_TERMS_WRITTEN_OUT = 45;
const TABLE_WORDS = 1024;

/** A kernel that `isBusy` has every term written out, however many there are. */
export function fieldShader(field: GravityField, isBusy = false): FieldShader {
  const table = new Float64Array(TABLE_WORDS);
  const module = (imports: string, body: string): string =>
    `import package::math::dual::{Dual3, dot3};\nimport package::forces::harmonics::Harmonics;\nimport package::forces::${imports};\n` +
    `fn fieldAt(y: Dual3) -> Harmonics {\n${body}\n}`;
  if (field.degree <= 2) {
    return {
      source: module('harmonics::quadrupole', `return quadrupole(y, mat3x3f(${floats(quadraticForm(field))}));`),
      table,
    };
  }

  // One column more than the order gives the derivative along the pole.
  const lastColumn = Math.min(field.order + 1, field.degree);
  const columns = range(lastColumn + 1)
    .reverse()
    .map((m) => ({ m, terms: range(field.degree - m + 1).map((i) => termOf(field, m + i, m)) }));
  const terms = columns.flatMap((column) => column.terms);
  if (!isBusy && terms.length > MOST_TERMS_WRITTEN_OUT) {
    table.set(terms.flat());
    const source = module('field_loop::sumField', `return sumField(y, ${field.degree}, ${lastColumn});`);
    return { source, table };
  }
  const lines = columns.flatMap(({ m, terms }) => [
    'column = openColumn();',
    ...terms.map((term, i) => `addDegree(&column, y, size2, ${floats([m + i, m])}, vec4f(${floats(term)}));`),
    `addOrder(&series, y, ${float(m)}, column);`,
  ]);
  const body = [
    'let size2 = dot3(y, y);',
    'var series = Series();',
    'var column: Column;',
    ...lines,
    'return closeSeries(series, y);',
  ];
  return {
    source: module('harmonics::{Column, Series, addDegree, addOrder, closeSeries, openColumn}', body.join('\n')),
    table,
  };
}

function termOf(field: GravityField, n: number, m: number): number[] {
  return [...monicCoefficient(field, n, m), ...monicCoefficient(field, n, m - 1).map((part) => (n - m + 1) * part)];
}

function quadraticForm(field: GravityField): number[] {
  if (field.degree < 2) return new Array<number>(9).fill(0);
  const [[zonal], [xz, yz], [xx, xy]] = range(3).map((m) => monicCoefficient(field, 2, m));
  return [2 * xx - (2 * zonal) / 3, -2 * xy, xz, -2 * xy, -2 * xx - (2 * zonal) / 3, -yz, xz, -yz, (4 * zonal) / 3];
}
