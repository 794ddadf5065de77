import { type Operation, type Term, visit } from '../../models/forces/formula.js';
import { float } from './literals.js';

/** Each operation in dual numbers. A step or a switch has no derivative. */
const DUAL_FORMS: Record<Operation, (...operands: string[]) => string> = {
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `mul(${a}, ${b})`,
  divide: (a, b) => `divide(${a}, ${b})`,
  less: (a, b) => `constant(select(0.0, 1.0, value(${a}) < value(${b})))`,
  select: (ifFalse, ifTrue, condition) => `select(${ifFalse}, ${ifTrue}, value(${condition}) != 0.0)`,
  min: (a, b) => `lesser(${a}, ${b})`,
  max: (a, b) => `greater(${a}, ${b})`,
  floor: (a) => `constant(floor(value(${a})))`,
  sqrt: (a) => `chain(${a}, sqrt(value(${a})), 0.5 * inverseSqrt(max(value(${a}), 1e-36)))`,
  exp: (a) => `exponential(${a})`,
  log: (a) => `logarithm(${a})`,
  sin: (a) => `phasor(${a} * (1.0 / TAU)).im`,
  cos: (a) => `phasor(${a} * (1.0 / TAU)).re`,
  atan2: (y, x) => `argument(Complex(${x}, ${y}))`,
};

/** The module `formula`, which shaders/forces/custom.wgsl calls. */
export function formulaShader(acceleration: Term[] = [0, 0, 0]): string {
  const lines: string[] = [];
  const parts = visit(acceleration, {
    constant: (value) => `constant(${float(value)})`,
    input: ({ name, part }) => (part === undefined ? name : `part3(${name}, ${part})`),
    operation(operation, operands) {
      const name = `term${lines.length}`;
      lines.push(`let ${name} = ${DUAL_FORMS[operation](...operands)};`);
      return name;
    },
  });
  return `import package::math::dual::{Dual, Dual3, chain, constant, mul, part3, value, vector3};
import package::math::functions::{Complex, argument, divide, exponential, greater, lesser, logarithm, phasor};
import package::math::trig::TAU;
fn evaluate(position_km: Dual3, velocity_km_s: Dual3, sun_km: Dual3, moon_km: Dual3, sun_velocity_km_s: Dual3, sunlight: Dual, days: Dual, amr: Dual, xParameter: Dual, yParameter: Dual) -> Dual3 {
  ${lines.join('\n  ')}
  return vector3(${parts.join(', ')});
}`;
}
