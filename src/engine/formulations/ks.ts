import { TAU } from '../../basics/constants.js';
import { dot, modulo, norm } from '../../basics/vector.js';
import type { ForceModel } from '../../models/forces/force-model.js';
import { reentryRadiusOf } from '../../models/forces/reentry.js';
import {
  axisOf,
  CLOCK,
  deviationAt,
  driftToDescent,
  eccentricityOf,
  FREQUENCY,
  GRAVITY,
  newOscillator,
  oscillatorDeviation,
  oscillatorOf,
  PHASE,
  pointOf,
  stateAt,
  type Oscillator,
} from '../../models/integration/oscillator.js';
import { StepRule, stepsPerRevolution, widestOscillatorOf } from '../../models/integration/step-rule.js';
import type { Integrator } from '../../models/methods/method.js';
import { RECORD, STAGE } from '../layouts.js';
import { type Records, STATE_NUMBERS, UNITS } from '../records.js';
import { sampleOf, type Sample } from '../status.js';
import type { Formulation } from './formulation.js';

/** Each holds only until the next record is read or written. */
const current = newOscillator();
const currentDeviation = newOscillator();

/** The two whole numbers of its step define a record's reference oscillator exactly. */
function referenceFrequency(records: Records, i: number): number {
  const { phaseUnits, clockUnits } = RECORD.referenceStep;
  return Math.cbrt((TAU * records.integer(i, phaseUnits)) / (4 * records.integer(i, clockUnits)));
}

/** Turns a record's numbers, or their deviations, into those of an oscillator. */
function fromReference(records: Records, i: number, values: Oscillator, stepsAhead: number): Oscillator {
  values[FREQUENCY] *= referenceFrequency(records, i);
  values[PHASE] += stepsAhead / (2 * records.stepsPerRevolution(i));
  values[CLOCK] += stepsAhead * records.step(i);
  return values;
}

function oscillatorIn(records: Records, i: number): Oscillator {
  const values = records.numbers(i, current);
  values[FREQUENCY] += 1;
  return fromReference(records, i, values, records.float(i, RECORD.stepsAhead));
}

function deviationIn(records: Records, i: number): Oscillator {
  currentDeviation.set(records.deviationWords(i).subarray(0, STATE_NUMBERS));
  return fromReference(records, i, currentDeviation, records.float(i, RECORD.stepsAheadDeviation));
}

/** Stores an orbit with the reference step that is nearest to a number of steps a revolution. It uses up its arguments. */
function store(records: Records, i: number, oscillator: Oscillator, deviation: Oscillator | undefined, steps: number): void {
  const { referenceStep } = RECORD;
  const own = oscillator[FREQUENCY];
  const phaseUnits = Math.max(1, Math.round(UNITS / (2 * steps)));
  const clockUnits = Math.max(1, Math.round((TAU * phaseUnits) / (4 * own * own * own)));
  records.setInteger(i, referenceStep.phaseUnits, phaseUnits);
  records.setInteger(i, referenceStep.clockUnits, clockUnits);
  const frequency = referenceFrequency(records, i);
  records.setFloat(i, referenceStep.frequency, frequency);
  records.setFloat(i, referenceStep.length, (TAU * phaseUnits) / UNITS / frequency);
  oscillator[FREQUENCY] = own / frequency - 1;
  oscillator[PHASE] = modulo(oscillator[PHASE], 1);
  records.setNumbers(i, oscillator);
  if (!deviation) return;
  deviation[FREQUENCY] /= frequency;
  records.setDeviation(i, deviation);
}

/** A step that the user has set is kept, whatever becomes of the orbit. */
const NO_BOUNDS = { leastEccentricity: -1, greatestEccentricity: 2, leastPerigee: -1 };

/** Orbits as Kustaanheimo-Stiefel oscillators, each with the step that it needs. The shaders are those of orbit/. */
export function ksFormulation(model: ForceModel, integrator: Integrator): Formulation {
  const rule = new StepRule(model);
  const widest = widestOscillatorOf(model);

  function chooseStep(records: Records, i: number, oscillator: Oscillator, deviation: Oscillator | undefined): void {
    const axis = axisOf(oscillator);
    const e = eccentricityOf(oscillator);
    if (!Number.isFinite(axis + e)) {
      // It stands as it is, and is read out as invalid.
      records.setStage(i, STAGE.ESCAPED);
      return;
    }
    const found = rule.classify(axis, e, records.surface(i));
    store(records, i, oscillator, deviation, Math.max(stepsPerRevolution(integrator, model, found, axis, e), 1));
    const bounds = integrator.step === undefined ? found : NO_BOUNDS;
    records.setFloat(i, RECORD.stepBounds.leastEccentricity, bounds.leastEccentricity);
    records.setFloat(i, RECORD.stepBounds.greatestEccentricity, bounds.greatestEccentricity);
    records.setFloat(i, RECORD.stepBounds.leastPerigee, bounds.leastPerigee);
  }

  return {
    initialise(records, i, start) {
      const { position, deviation } = start;
      oscillatorOf(start, current, widest)[CLOCK] += start.time;
      const changes = deviation && oscillatorDeviation(start, deviation, currentDeviation, widest);
      // At the start, GRAVITY is the surplus times the radius.
      const radius = norm(position);
      const surplus = current[GRAVITY] / radius;
      records.setFloat(i, RECORD.surplus, surplus);
      if (changes)
        records.setFloat(
          i,
          RECORD.surplusDeviation,
          (changes[GRAVITY] - (surplus * dot(position, deviation.position)) / radius) / radius,
        );
      chooseStep(records, i, current, changes);
    },
    renewStep(records, i) {
      chooseStep(records, i, oscillatorIn(records, i), deviationIn(records, i));
    },
    sample: (records, i, time) => sample(records, i, time, model),
    deviation: (records, i, time) =>
      deviationAt(oscillatorIn(records, i), deviationIn(records, i), time - records.segmentStart(i)),
    energyError(records, i) {
      const oscillator = oscillatorIn(records, i);
      const radius = norm(pointOf(oscillator).position);
      return 2 * axisOf(oscillator) * (oscillator[GRAVITY] / radius - records.float(i, RECORD.potential));
    },
    axis: (records, i) => 1 / (4 * oscillatorIn(records, i)[FREQUENCY] ** 2 - 2 * records.float(i, RECORD.surplus)),
  };
}

function sample(records: Records, i: number, time: number, model: ForceModel): Sample {
  const oscillator = oscillatorIn(records, i);
  const start = records.segmentStart(i);
  const stage = records.stage(i);
  if (stage === STAGE.MOON_IMPACT) {
    const end = pointOf(oscillator);
    return sampleOf('moon_impact', end, start + end.time);
  }
  const descent = driftToDescent(oscillator, reentryRadiusOf(model, records.surface(i).ballistic, axisOf(oscillator)));
  // A fall within the last part of a step has met no kick that could notice it.
  const justFell = descent !== undefined && -descent < TAU / records.stepsPerRevolution(i);
  if (stage === STAGE.REENTERED || stage === STAGE.ESCAPED || justFell) {
    const end = pointOf(oscillator, stage === STAGE.ESCAPED ? 0 : descent);
    if (start + end.time <= time) return sampleOf(stage === STAGE.ESCAPED ? 'escaped' : 'reentered', end, start + end.time);
  }
  return sampleOf('ok', stateAt(oscillator, time - start), time);
}
