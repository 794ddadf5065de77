import { DU_KM } from '../../basics/constants.js';
import { sizeAndShapeOf } from '../../basics/elements.js';
import { range } from '../../basics/linear.js';
import type { GravityField } from '../../models/gravity/field.js';
import { leadingDegree, parseResonance, type Resonance, resonantAxis } from '../../models/theory/resonance.js';
import type { Plan } from '../plan.js';
import type { Inputs } from './inputs.js';
import { type Probe, probesOf } from './sources/ensemble.js';

/** Of a. The widest resonance is a tenth as wide. */
const FAR = 0.02;
const FAR_FROM_LUNAR = 0.15;
const MOST_DAYS_SUGGESTED = 3;

const offsetFrom = (resonance: Resonance, a: number): number => Math.abs(a / resonantAxis(resonance) - 1);

function doubtAbout(member: Probe, field: GravityField): string | undefined {
  if (member.resonance === undefined) return undefined;
  const resonance = parseResonance(member.resonance);
  const { a } = sizeAndShapeOf(member.state(0));
  const km = (axis: number): string => `${(axis * DU_KM).toFixed(0)} km`;
  if (offsetFrom(resonance, a) > (resonance.isLunar ? FAR_FROM_LUNAR : FAR)) {
    const candidates = range(MOST_DAYS_SUGGESTED).map((less) => ({ j: Math.round((less + 1) / a ** 1.5), k: less + 1 }));
    const near = candidates.find((candidate) => offsetFrom(candidate, a) < FAR / 4);
    return (
      `a = ${km(a)} is far from the ${member.resonance} resonance at ${km(resonantAxis(resonance))}, so its resonant angle hangs on the epoch` +
      (near && !resonance.isLunar ? `; set resonance = "${near.j}:${near.k}"` : '')
    );
  }
  // A study of the thesis's kind may leave out the field on purpose.
  const isWanted = member.elements?.resonance !== undefined && field.degree > 0 && !resonance.isLunar;
  if (isWanted && (field.degree < leadingDegree(resonance) || field.order < resonance.j))
    return `the ${member.resonance} resonance needs forces.degree = ${leadingDegree(resonance)} and forces.order = ${resonance.j}, or more`;
  return undefined;
}

/** Warns of a resonant angle that means nothing. A map may reach far from its resonance, if a part of it is near. */
export function checkResonances({ ensemble, model }: Plan, inputs: Inputs): void {
  const valid = probesOf(ensemble);
  const doubts = valid.map((member) => doubtAbout(member, model.field));
  const first = doubts.findIndex((doubt) => doubt !== undefined);
  if (first < 0 || (ensemble.grid && doubts.includes(undefined))) return;
  inputs.warn(ensemble.grid ? String(doubts[doubts.length >> 1]) : `${valid[first].id}: ${String(doubts[first])}`);
}
