import { EARTH_RADIUS, J2 } from '../../basics/constants.js';
import { type Elements, elementsOf } from '../../basics/elements.js';
import { at, InputError } from '../../basics/errors.js';
import { frameOf } from '../../basics/frames.js';
import { memberOf } from '../objects/member-keys.js';
import type { ObjectKeys } from '../objects/object-schema.js';
import type { Scenario } from './schema.js';
import type { DisposalKeys, RiskKeys } from './study-schema.js';

/** The orbit on which the flux is taken. It keeps its elements, which count as mean ones. */
function targetOf(keys: ObjectKeys): Elements {
  const { state } = at('risk.target', () => memberOf(keys, 'target', () => undefined));
  const elements = state && elementsOf(state(0));
  if (!elements || elements.e >= 1) throw new InputError('risk.target is not a bound orbit');
  return elements;
}

export interface RiskSettings extends Omit<RiskKeys, 'target'> {
  target?: Elements;
  seed: number;
  /** J2 R², or 0 in a run without J2. */
  oblateness: number;
  /** Whether the samples are of mean elements. */
  holdsMeanElements: boolean;
}

/** What is asked of a population as a whole. */
export interface StudySettings {
  risk?: RiskSettings;
  disposal?: DisposalKeys & { hasImpulse: boolean };
}

export function studySettingsOf({ risk, disposal, seed, forces, output, frame, changes = [] }: Scenario): StudySettings {
  const hasJ2 = (forces.degree ?? 0) >= 2 && (forces.harmonics?.some(([n, m]) => n === 2 && m === 0) ?? true);
  const oblateness = !hasJ2 ? 0 : J2 * EARTH_RADIUS ** 2;
  return {
    risk: risk && {
      ...risk,
      target: risk.target && targetOf({ ...risk.target, frame: frameOf({ frame, forces }) }),
      seed,
      oblateness,
      holdsMeanElements: output.elements === 'mean',
    },
    disposal: disposal && { ...disposal, hasImpulse: changes.some(({ delta_v_rtn_m_s }) => delta_v_rtn_m_s) },
  };
}
