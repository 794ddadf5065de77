import { DU_KM, EARTH_RADIUS, RING_INNER, TAU } from '../../basics/constants.js';
import { elementsOf, shapeOf } from '../../basics/elements.js';
import { modulo } from '../../basics/vector.js';
import type { ForceModel } from '../../models/forces/force-model.js';
import { reentryRadiusOf } from '../../models/forces/reentry.js';
import type { Tracking } from '../../models/indicators/tracking.js';
import {
  AXIS,
  deviationOfMeanNumbers,
  H,
  K,
  LONGITUDE,
  meanDeviationOf,
  meanNumbersOf,
  stateOfMeanNumbers,
} from '../../models/integration/mean-elements.js';
import { CLOCK } from '../../models/integration/oscillator.js';
import {
  DRAG_NODES,
  dragCeilingOf,
  MOST_NODES,
  MOST_TESSERAL_DEGREE,
  resonanceWidthOf,
  roundShareOf,
} from '../../models/methods/averaged.js';
import type { Integrator } from '../../models/methods/method.js';
import { STAGE } from '../layouts.js';
import { type Records, STATE_NUMBERS } from '../records.js';
import { type Sample, sampleOf } from '../status.js';
import type { Formulation, Start } from './formulation.js';

/** What a step costs, in about a quarter of the cost of the closed forms. It only decides which orbits run side by side. */
const COSTS = { closedForms: 4, dragNode: 0.4, eclipseEdges: 2, ring: 3, node: 0.7 };

/** J2 keeps the true perigee within this of the mean one. */
const PERIGEE_MARGIN = 15 / DU_KM;

/** It holds only until the next record is written. */
const current = new Float64Array(STATE_NUMBERS);

/** As in shaders/averaged/quadrature.wgsl. */
const nodesPerRevolution = (e: number, degree: number): number =>
  Math.min(degree + 4.5 + (4 * degree * e) / Math.sqrt(1 - e), MOST_NODES);

/** Orbits as mean elements, all at one step. The shaders are those of averaged/. */
export function meanFormulation(model: ForceModel, integrator: Integrator, tracking: Tracking): Formulation {
  const { clockUnit } = integrator.method;
  const stepOf = integrator.method.steps(integrator, model);
  const resonanceWidth = model.field.order >= 1 ? resonanceWidthOf(integrator) : 0;
  const degree = Math.min(model.field.degree, MOST_TESSERAL_DEGREE);

  function costOfStep(records: Records, i: number): number {
    const numbers = records.numbers(i);
    const a = numbers[AXIS];
    const e = Math.sqrt(numbers[K] ** 2 + numbers[H] ** 2);
    const revolutions = [1, 2].find((j) => Math.abs(1 / (a * Math.sqrt(a)) - j) < resonanceWidth) ?? 0;
    let cost = COSTS.closedForms + COSTS.node * revolutions * nodesPerRevolution(e, degree);
    const isRound = a * e < roundShareOf(model) * (a * (1 - e) - EARTH_RADIUS);
    if (model.atmosphere && a * (1 - e) < dragCeilingOf(model)) cost += COSTS.dragNode * DRAG_NODES[isRound ? 'round' : 'usual'];
    if (model.radiation && e > 0.01) cost += COSTS.eclipseEdges;
    if (tracking.regions && a * (1 + e) > RING_INNER) cost += COSTS.ring;
    return cost || 1;
  }

  /** The mean anomaly, never positive, at which an orbit falls through the radius where it ends. It is 0 if the orbit stays above. */
  function descentOf(records: Records, i: number): number {
    const numbers = records.numbers(i);
    const e = Math.hypot(numbers[K], numbers[H]);
    const cosine = (1 - reentryRadiusOf(model, records.surface(i).ballistic, numbers[AXIS]) / numbers[AXIS]) / e;
    const anomaly = Math.acos(Math.max(-1, Math.min(1, cosine)));
    return e * Math.sin(anomaly) - anomaly || 0;
  }

  /** No average holds for an orbit that ends at its next perigee, so it gets there along its ellipse. */
  function endAtNextPerigee(records: Records, i: number, start: Start): void {
    const { a, meanAnomaly } = elementsOf(start);
    const isBelow = Math.abs(modulo(meanAnomaly + Math.PI, TAU) - Math.PI) < -descentOf(records, i);
    const wait = isBelow ? 0 : modulo(descentOf(records, i) - meanAnomaly, TAU) * a ** 1.5;
    const numbers = records.numbers(i);
    numbers[CLOCK] += wait / clockUnit;
    records.setNumbers(i, numbers);
    records.setStage(i, STAGE.REENTERED);
  }

  function sample(records: Records, i: number, time: number): Sample {
    const numbers = records.numbers(i);
    const stage = records.stage(i);
    const end = records.segmentStart(i) + numbers[CLOCK];
    if (stage === STAGE.REENTERED && end <= time)
      return sampleOf('reentered', stateOfMeanNumbers(numbers, descentOf(records, i)), end);
    if (stage === STAGE.ESCAPED && end <= time) return sampleOf('escaped', stateOfMeanNumbers(numbers), end);
    return sampleOf('ok', stateOfMeanNumbers(numbers), time);
  }

  return {
    initialise(records, i, start) {
      const shape = shapeOf(start);
      const surface = records.surface(i);
      const numbers = meanNumbersOf(start, current);
      numbers[LONGITUDE] = modulo(numbers[LONGITUDE], 1);
      numbers[CLOCK] = start.time;
      records.setNumbers(i, numbers);
      records.setStep(i, stepOf(shape, surface) / clockUnit);
      if (start.deviation) records.setDeviation(i, meanDeviationOf(start, start.deviation, numbers));
      if (shape.a * (1 - shape.e) + PERIGEE_MARGIN < reentryRadiusOf(model, surface.ballistic, shape.a))
        endAtNextPerigee(records, i, start);
    },
    renewStep: () => undefined,
    costOfStep,
    sample,
    deviation: (records, i) => deviationOfMeanNumbers(records.numbers(i), records.deviationWords(i)),
    energyError: () => NaN,
    axis: (records, i) => records.numbers(i)[AXIS],
  };
}
