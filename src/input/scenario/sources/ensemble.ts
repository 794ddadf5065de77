import { type Elements, elementsOf, type State } from '../../../basics/elements.js';
import { range } from '../../../basics/linear.js';
import { fromUtcDay } from '../../../basics/time.js';
import type { Surface } from '../../../models/forces/force-model.js';
import type { Member } from '../../objects/member.js';
import { amrOf, surfaceOf } from '../../objects/surface.js';

export interface MapAxis {
  key: string;
  /** Those of the epoch are days of UTC from J2000. */
  values: number[];
  /** Whether it is drawn by its logarithm. */
  log?: boolean;
}

export interface MapGrid {
  x: MapAxis;
  y: MapAxis;
}

/** The epoch of a cell, in days of TT, if that is an axis of its map. */
export function epochOfCell(grid: MapGrid | undefined, place: number): number | undefined {
  if (grid?.x.key === 'epoch') return fromUtcDay(grid.x.values[place % grid.x.values.length]);
  return grid?.y.key === 'epoch' ? fromUtcDay(grid.y.values[Math.floor(place / grid.x.values.length)]) : undefined;
}

/** The epochs along a map's axis, in days of TT, if it has such an axis. */
export const epochsOfAxis = (grid: MapGrid | undefined): number[] | undefined =>
  [grid?.x, grid?.y].find((axis) => axis?.key === 'epoch')?.values.map(fromUtcDay);

export const hasEpochAxis = (grid: { x: { key: string }; y: { key: string } } | undefined): boolean =>
  grid?.x.key === 'epoch' || grid?.y.key === 'epoch';

export interface CellStart {
  state: State;
  surface: Surface;
  isMean: boolean;
}

/** The objects of a run. A map makes its cells when they are asked for. */
export interface Ensemble {
  count: number;
  member(index: number): Member;
  /** A quicker way to the start of a map's cell, with the Earth's rotation angle at the epoch. Undefined if it is not plain. */
  cell?(index: number, rotation: number): CellStart | undefined;
  /** The earliest and latest of the members' own epochs. */
  epochs?: [number, number];
  /** The epoch that all but the latest few members have reached, and how many lie well past it. */
  strays?: { usualEpoch: number; count: number };
  feelsSunlight: boolean;
  /** Whether any member's surface comes from its element sets. */
  hasFittedSurfaces: boolean;
  grid?: MapGrid;
  /** Cells from all over a map, its edges and corners among them. */
  probes?: Member[];
  /** What is run in place of each cell of a map that has a cloud. Draw d of cell c is member c count + d. */
  draws?: { count: number; ensemble: Ensemble };
  /** The objects around which the members were drawn. */
  parents?: Member[];
  /** If the dates of launch are drawn: by how many days they may differ from the epoch, and by how many each does. */
  launches?: { reach: number; delayOf(index: number): number };
  /** The number of the drawn Sun that a member meets, if the air's own is not given. */
  sunOf?: (index: number) => number;
  /** In words: what differs between the draws of a disposal. */
  drawn?: string[];
}

export function listEnsemble(members: Member[]): Ensemble {
  const epochs = members.flatMap(({ epoch, state }) => (epoch !== undefined && state ? [epoch] : []));
  return {
    count: members.length,
    strays: straysOf(epochs),
    member: (index) => members[index],
    epochs: epochs.length ? [epochs.reduce((a, b) => Math.min(a, b)), epochs.reduce((a, b) => Math.max(a, b))] : undefined,
    hasFittedSurfaces: members.some(({ ballistic_source }) => ballistic_source !== undefined),
    feelsSunlight: members.some((member) => amrOf(member) > 0),
  };
}

/** At most this share of the epochs counts as a few. */
const STRAY_SHARE = 0.05;
const STRAY_DAYS = 1;

function straysOf(epochs: number[]): Ensemble['strays'] {
  const sorted = Float64Array.from(epochs).sort();
  const usualEpoch = sorted[sorted.length - 1 - Math.max(1, Math.floor(STRAY_SHARE * sorted.length))];
  const count = sorted.length < 5 ? 0 : sorted.filter((epoch) => epoch > usualEpoch + STRAY_DAYS).length;
  return count ? { usualEpoch, count } : undefined;
}

export type Probe = Member & Required<Pick<Member, 'state'>>;

const MOST_PROBES = 1000;

/** Valid members from all over an ensemble, by which to judge the whole. */
export function probesOf(ensemble: Ensemble, most = MOST_PROBES): Probe[] {
  const stride = Math.ceil(ensemble.count / most) || 1;
  const members =
    ensemble.probes ?? ensemble.parents ?? range(Math.ceil(ensemble.count / stride)).map((k) => ensemble.member(k * stride));
  return members.filter((member): member is Probe => member.state !== undefined);
}

/** The probes that are bound to the Earth, as a rule for steps wants them. */
export const boundOrbitsOf = (ensemble: Ensemble, most?: number): { id: string; shape: Elements; surface: Surface }[] =>
  probesOf(ensemble, most)
    .map((probe) => ({ id: probe.id, shape: elementsOf(probe.state(0)), surface: surfaceOf(probe) }))
    .filter(({ shape }) => shape.e < 1);

export const cellsAlong = ({ values, count = 1 }: { values?: unknown[]; count?: number }): number => values?.length ?? count;
