import { REENTRY_RADIUS, TAU } from '../../basics/constants.js';
import { norm } from '../../basics/vector.js';
import type { ForceModel, Integrator } from '../../models/forces/force-model.js';
import {
  axisOf,
  deviationAt,
  driftToDescent,
  FREQUENCY,
  GRAVITY,
  oscillatorChange,
  oscillatorOf,
  placeOf,
  shapeOf,
  stateAt,
  type Oscillator,
} from '../../models/integration/oscillator.js';
import { StepRule, stepsPerRevolution } from '../../models/integration/step-rule.js';
import { Stage, Word, type Records } from '../records.js';
import { sighting, type Sample } from '../status.js';
import type { Formulation } from './formulation.js';

/** Orbits as oscillators, each with the step that it needs. */
export function ksFormulation(model: ForceModel, integrator: Integrator): Formulation {
  const rule = new StepRule(model);

  function chooseStep(records: Records, i: number, oscillator: Oscillator, change: Oscillator | undefined): void {
    const { axis, e } = shapeOf(oscillator);
    if (!Number.isFinite(axis + e)) {
      // It stands as it is, and is read out as invalid.
      records.setInteger(i, Word.status, Stage.escaped);
      return;
    }
    const found = rule.classify(axis, e, records.surface(i));
    const isFree = integrator.step === undefined;
    records.setOscillator(i, oscillator, change, Math.max(stepsPerRevolution(integrator, model, found, axis, e), 1));
    records.setFloat(i, Word.leastEccentricity, isFree ? found.leastEccentricity : -1);
    records.setFloat(i, Word.greatestEccentricity, isFree ? found.greatestEccentricity : 2);
    records.setFloat(i, Word.leastPerigee, isFree ? found.leastPerigee : -1);
  }

  return {
    launch(records, i, start) {
      chooseStep(records, i, oscillatorOf(start, start.time), start.deviation && oscillatorChange(start, start.deviation));
    },
    restep(records, i) {
      chooseStep(records, i, records.oscillator(i), records.change(i));
    },
    sight,
    deviation: (records, i, time) => deviationAt(records.oscillator(i), records.change(i), time - records.segmentStart(i)),
    energyError(records, i) {
      const oscillator = records.oscillator(i);
      return (
        2 * axisOf(oscillator) * (oscillator[GRAVITY] / norm(placeOf(oscillator).position) - records.float(i, Word.potential))
      );
    },
    axis: (records, i) => 1 / (4 * records.oscillator(i)[FREQUENCY] ** 2),
  };
}

function sight(records: Records, i: number, time: number): Sample {
  const oscillator = records.oscillator(i);
  const start = records.segmentStart(i);
  const stage = records.stage(i);
  if (stage === Stage.moonImpact) {
    const end = placeOf(oscillator);
    return sighting('moon_impact', end, start + end.time);
  }
  const descent = driftToDescent(oscillator, REENTRY_RADIUS);
  // A fall within the last part of a step has met no kick that could notice it.
  const justFell = descent !== undefined && -descent < TAU / records.stepsPerRevolution(i);
  if (stage === Stage.reentered || stage === Stage.escaped || justFell) {
    const end = placeOf(oscillator, stage === Stage.escaped ? 0 : descent);
    if (start + end.time <= time) return sighting(stage === Stage.escaped ? 'escaped' : 'reentered', end, start + end.time);
  }
  return sighting('ok', stateAt(oscillator, time - start), time);
}
