import { observationOf } from '../../src/engine/observation.js';
import { emptyState, Propagator } from '../../src/engine/propagator.js';
import { Submitter } from '../../src/engine/submitter.js';

/** A propagator with these objects, each of which is a state with a surface. */
export function propagatorOf(device, settings, objects, options = {}) {
  const state = emptyState(objects.length, device.info.kind === 'cpu', settings.tracking);
  const propagator = new Propagator(new Submitter(device, options), settings, state);
  for (const [id, object] of objects.entries()) propagator.add(id, { time: 0, ...object });
  return propagator;
}

export async function observationsAt(propagator, time) {
  const snapshot = await propagator.advanceTo(time);
  return Array.from({ length: snapshot.count }, (_, id) => observationOf(snapshot, id));
}
