import type { Member } from './member.js';
import { amrOf } from './surface.js';

export interface MapAxis {
  key: string;
  values: number[];
}

export interface MapGrid {
  x: MapAxis;
  y: MapAxis;
}

/** The objects of a run. A map makes its cells when they are asked for. */
export interface Ensemble {
  count: number;
  member(index: number): Member;
  /** The earliest and latest of the members' own epochs. */
  epochs?: [number, number];
  feelsSunlight: boolean;
  grid?: MapGrid;
  /** Cells from all over a map, its edges and corners among them. */
  probes?: Member[];
  /** The objects around which the members were drawn. */
  parents?: Member[];
}

export function listEnsemble(members: Member[]): Ensemble {
  const epochs = members.flatMap(({ epoch, state }) => (epoch !== undefined && state ? [epoch] : []));
  return {
    count: members.length,
    member: (index) => members[index],
    epochs: epochs.length ? [epochs.reduce((a, b) => Math.min(a, b)), epochs.reduce((a, b) => Math.max(a, b))] : undefined,
    feelsSunlight: members.some((member) => amrOf(member) > 0),
  };
}
