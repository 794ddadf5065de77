import { displaced, stateFromKm } from '../../../basics/elements.js';
import { counted, InputError } from '../../../basics/errors.js';
import { norm, scale } from '../../../basics/vector.js';
import { fragmentCount, fragmentsOf, massBudget, type Breakup } from '../../../models/breakup/fragments.js';
import type { Member } from '../../objects/member.js';
import type { Inputs } from '../inputs.js';
import { LIMITS } from '../schema.js';
import { listEnsemble, type Ensemble } from './ensemble.js';

/** The fragments of one parent, at its epoch. */
export function breakupEnsemble(parents: Member[], given: Breakup, seed: number, inputs: Inputs): Ensemble {
  const [parent] = parents;
  const { state, epoch, cr } = parent;
  if (parents.length > 1 || !state) throw new InputError(`breakup needs one object, not ${parents.length}; choose it with --id`);
  const breakup = { ...given, mass_kg: given.mass_kg ?? parent.mass_kg };
  if (breakup.max_length_m < breakup.min_length_m)
    throw new InputError(
      `breakup.max_length_m (${breakup.max_length_m}) is below breakup.min_length_m (${breakup.min_length_m})`,
    );
  const count = fragmentCount(breakup);
  if (count < 1 || count > LIMITS.objects)
    throw new InputError(
      `breakup.min_length_m = ${breakup.min_length_m} gives ${count} fragments; there must be from 1 to ${LIMITS.objects}`,
    );

  const fragments = fragmentsOf(breakup, seed);
  const budget = massBudget(breakup);
  const tooLight = `${+budget.toPrecision(4)} kg is too little for the model's ${counted(count, 'fragment')} above ${breakup.min_length_m} m`;
  if (fragments.count === 0) throw new InputError(`breakup: ${tooLight}`);
  if (fragments.count < count) inputs.warn(`breakup: ${tooLight}, so there are ${fragments.count}`);
  if (budget === Infinity)
    inputs.notice(
      `The fragments weigh ${fragments.totalKg.toFixed(0)} kg. To hold them to the parent's mass, set breakup.mass_kg.`,
    );

  const member = (rank: number): Member => {
    const { lengthM, amr, massKg, kick } = fragments.fragment(rank);
    const offset = stateFromKm([0, 0, 0], scale(1e-3, kick));
    return {
      id: `${parent.id}-${rank + 1}`,
      epoch,
      isMean: parent.isMean,
      isOfDate: parent.isOfDate,
      resonance: parent.resonance,
      amr,
      cr,
      mass_kg: massKg,
      diameter_m: lengthM,
      delta_v_m_s: norm(kick),
      state: (rotation) => displaced(state(rotation), 1, offset),
    };
  };
  return { ...listEnsemble(parents), count: fragments.count, member, parents, feelsSunlight: true };
}
