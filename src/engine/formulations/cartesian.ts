import { elementsOf, type State } from '../../basics/elements.js';
import { dot, norm } from '../../basics/vector.js';
import type { ForceModel, Surface } from '../../models/forces/force-model.js';
import { CLOCK } from '../../models/integration/oscillator.js';
import type { Integrator } from '../../models/methods/method.js';
import type { SeparableSystem } from '../../models/systems/system.js';
import { RECORD, STAGE } from '../layouts.js';
import type { Records } from '../records.js';
import { sampleOf } from '../status.js';
import type { Formulation } from './formulation.js';

const stateIn = (numbers: ArrayLike<number>): State => ({
  position: [numbers[0], numbers[1], numbers[2]],
  velocity: [numbers[4], numbers[5], numbers[6]],
});

const keplerEnergy = ({ position, velocity }: State): number => dot(velocity, velocity) / 2 - 1 / norm(position);

/** Orbits of the Earth or of a model system in coordinates and momenta. Each keeps its first step. */
export function cartesianFormulation(
  model: ForceModel,
  integrator: Integrator,
  system: SeparableSystem | undefined,
): Formulation {
  const stepFor = integrator.method.steps(integrator, model);
  const energyOf = (numbers: Float64Array): number =>
    system?.energy({ q: [...numbers.subarray(0, 4)], p: [...numbers.subarray(4, 8)] }) ??
    keplerEnergy(stateIn(numbers)) + numbers[7];
  const axis = (records: Records, i: number): number => 0.5 / records.numbers(i)[7];

  function stepOf(start: State, surface: Surface): number {
    const shape = elementsOf(start);
    // An orbit that starts in a flyby may be unbound for the while.
    return Math.min(1, stepFor(shape.e < 1 ? shape : { ...shape, a: norm(start.position), e: 0.9 }, surface));
  }

  return {
    initialise(records, i, start) {
      const [q4, p4] = start.fourth ?? [0, -keplerEnergy(start)];
      const numbers = Float64Array.of(...start.position, q4, ...start.velocity, p4, 0, 0, 0, start.time);
      records.setNumbers(i, numbers);
      if (start.deviation) records.deviationWords(i).set([...start.deviation.position, 0, ...start.deviation.velocity]);
      records.setStep(
        i,
        integrator.step === undefined ? stepOf(start, records.surface(i)) : integrator.step / integrator.refinement,
      );
      if (system) records.setFloat(i, RECORD.firstEnergy, energyOf(numbers));
    },
    renewStep: () => undefined,
    sample(records, i, time) {
      const numbers = records.numbers(i);
      const stage = records.stage(i);
      if (stage === STAGE.MOON_IMPACT) return sampleOf('moon_impact', stateIn(numbers), records.segmentStart(i) + numbers[CLOCK]);
      if (stage !== STAGE.REENTERED && stage !== STAGE.ESCAPED) return sampleOf('ok', stateIn(numbers), time);
      return sampleOf(
        stage === STAGE.ESCAPED ? 'escaped' : 'reentered',
        stateIn(numbers),
        Math.min(time, records.segmentStart(i) + numbers[CLOCK]),
      );
    },
    deviation: (records, i) => stateIn(records.deviationWords(i)),
    energyError(records, i) {
      const error = energyOf(records.numbers(i)) - records.float(i, RECORD.potential) - records.float(i, RECORD.firstEnergy);
      return system ? error : 2 * axis(records, i) * error;
    },
    axis,
  };
}
