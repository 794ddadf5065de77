import { Observation } from '../engine/observation.js';
import { STATUSES, type Sample } from '../engine/status.js';
import { hasArea } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import { meanMegno } from '../models/indicators/megno.js';
import type { Batch, Samples } from './batch.js';
import { planOfDraws } from './batches.js';
import { columnNamed, columnsOf } from './columns.js';
import { endTimes, finalElementsOf } from './fields.js';
import { FinishedOrbit, rowOf } from './finished-orbit.js';
import { type Label, SAMPLE_WORDS } from './result.js';
import type { StateTable } from './state-table.js';

/** Fills a result's columns as its objects finish. */
export class Recorder {
  readonly status: Uint8Array;
  readonly columns: Record<string, Float64Array>;
  readonly labels?: Label[];
  readonly isModelSystem: boolean;

  constructor(plan: Plan, count: number) {
    this.status = new Uint8Array(count);
    this.columns = Object.fromEntries(columnsOf(plan).map((name) => [name, new Float64Array(count).fill(NaN)]));
    this.isModelSystem = plan.system !== undefined;
    if (!plan.ensemble.grid) this.labels = [];
  }

  /** Gives the function that records object i of a batch in its row. `others` has their ends in the other kind of elements. */
  forBatch(plan: Plan, batch: Batch, samples: Samples, others?: StateTable, rows?: Uint32Array): (i: number) => void {
    const { model, clock } = batch.plan;
    const pole = model.ephemeris.equator?.(clock.epoch)[2] ?? [0, 0, 1];
    const readers = Object.entries(this.columns).map(([name, values]) => ({
      values,
      read: columnNamed(name)?.read,
      derive: columnNamed(name)?.derive,
    }));
    const ofOrbits = planOfDraws(plan);
    return (i) => {
      const row = rows?.[i] ?? i;
      const orbit = new FinishedOrbit(ofOrbits, batch, i, samples(i), others?.at(i), pole);
      this.status[row] = STATUSES.indexOf(orbit.end.status);
      if (this.labels) this.labels[row] = labelOf(orbit);
      const finalElements = finalElementsOf(this, row);
      if (orbit.end.status === 'invalid') endTimes(this)[row] = 0;
      else
        for (const { values, read, derive } of readers) values[row] = read?.(orbit) ?? derive?.(this, row, finalElements) ?? NaN;
    };
  }
}

function labelOf({ member, end, plan }: FinishedOrbit): Label {
  const { id, name, designator, manoeuvres, resonance } = member;
  if (end.status === 'invalid') return { id, name, designator, problem: member.problem ?? 'its state stopped being finite' };
  if (plan.system) return { id };
  const ballistic_source = member.ballistic_source ?? (hasArea(member) ? 'given' : undefined);
  return { id, name, designator, ballistic_source, ...(manoeuvres && { manoeuvres }), ...(resonance && { resonance }) };
}

/** One sample of a History. An object that has ended has no state. */
export function historyRowOf(plan: Plan, samples: (i: number) => Sample, count: number): Float64Array {
  const words = new Float64Array(SAMPLE_WORDS * count).fill(NaN);
  const { vectors, energy } = plan.tracking;
  for (let i = 0; i < count; i++) {
    const seen = samples(i);
    words[SAMPLE_WORDS * i] = STATUSES.indexOf(seen.status);
    if (seen.status !== 'ok') continue;
    words.set(rowOf(plan, seen), SAMPLE_WORDS * i + 1);
    const observed = seen instanceof Observation ? seen : undefined;
    if (vectors)
      words.set(
        observed ? [meanMegno(observed.growth, Math.abs(observed.time)), observed.growth[0]] : [0, 0],
        SAMPLE_WORDS * i + 7,
      );
    if (energy) words[SAMPLE_WORDS * i + 9] = observed?.energyError ?? 0;
  }
  return words;
}
