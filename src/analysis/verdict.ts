import { counted } from '../basics/errors.js';

export type Verdict = 'converged' | 'elements converged' | 'not converged' | 'inconclusive';

/** What is compared of each orbit, in the words of the message. */
export const ASPECTS = {
  elements: 'final elements',
  position: 'final position',
  extremes: 'greatest eccentricity',
  fli: 'FLI',
  ranges: 'ranges',
  frequencies: 'frequencies',
  end: 'time of re-entry or escape',
  regions: 'entry into a protected region',
};
export type Aspect = keyof typeof ASPECTS;

export interface Fates {
  /** The orbits whose fates the separate integration could tell. */
  compared: number;
  /** The ids of those that it gives another status, or another time of their end. */
  differing: string[];
}

/** How a sample of a run compares with two finer runs in f64, or with two runs by a method that averages less. */
export interface Verification {
  verdict: Verdict;
  /** True for the verdict `converged` alone. */
  converged: boolean;
  /** The method of the other runs, if this one was in mean elements. */
  against?: 'direct' | 'averaged';
  sample: number;
  /** The orbits on which the finer runs agree well enough to judge the run. */
  compared: number;
  /** The orbits that last to the end, and that neither finer run calls chaotic. */
  regular: number;
  /** Of their last positions; for a model system, of their momenta. Null if there is none. */
  median_difference: number | null;
  worst_difference: number | null;
  unit: 'km' | '1';
  /** The orbits that differ from the finer runs by more than is allowed, in any aspect. */
  beyond_tolerance: number;
  /** The same by aspect. */
  beyond_tolerance_in: Partial<Record<Aspect, number>>;
  /** The orbits that are sound but for their place along the orbit, which drag makes hang on the least change. */
  place_lost?: number;
  /** In status, or between regular and chaotic, where the finer runs agree with each other. */
  class_changes: number;
  /** Where they do not: the scatter of real chaos. */
  class_scatter: number;
  /** Against the separate Cartesian integration. A model system has none. */
  fates?: Fates;
  /** It stands if a user's force changes faster than the steps follow, which finer runs may miss just the same. */
  unfollowed?: string;
  /** What to change, if it has not converged. */
  remedy: string;
  message: string;
}

export type Findings = Omit<Verification, 'verdict' | 'converged' | 'message'>;

const ALLOWED_CLASS_CHANGES = 0.05;
const ALLOWED_BEYOND_TOLERANCE = 0.1;

function verdictOf(found: Findings): Verdict {
  const { sample, compared, beyond_tolerance, place_lost = 0, class_changes, class_scatter } = found;
  if (found.unfollowed ?? found.fates?.differing.length) return 'not converged';
  // Of three runs of a truly chaotic cell, ours is the odd one out half as often as either of the others.
  const explained = class_scatter / 2 + 2 * Math.sqrt(class_scatter / 2) + ALLOWED_CLASS_CHANGES * sample;
  if (class_changes > explained || beyond_tolerance > ALLOWED_BEYOND_TOLERANCE * compared) return 'not converged';
  const agreeing = compared - beyond_tolerance - class_changes;
  if (2 * agreeing <= sample) return 'inconclusive';
  return place_lost > ALLOWED_BEYOND_TOLERANCE * compared ? 'elements converged' : 'converged';
}

function fateSentenceOf({ compared, differing }: Fates): string {
  if (compared === 0)
    return 'No fate was compared with the separate Cartesian integration, which takes no long or sensitive orbit, no changes and no drawn Suns.';
  const subject = `The fates of ${counted(compared, 'orbit')} were compared with a separate Cartesian integration`;
  return differing.length ? `${subject}, which gives another for ${differing.slice(0, 5).join(', ')}.` : `${subject}, and agree.`;
}

function headlineOf(verdict: Verdict, { against, fates, unfollowed }: Findings): string {
  if (unfollowed) return `NOT CONVERGED: ${unfollowed}.`;
  if (fates?.differing.length) return 'NOT CONVERGED: a separate integration gives another fate.';
  const gives = against ? `the ${against} method gives` : 'shorter steps give';
  return {
    converged: `Converged: ${gives} the same result.`,
    'elements converged': `Converged but for the position: ${gives} the same size, shape and plane of each orbit.`,
    'not converged': `NOT CONVERGED: ${gives} another result.`,
    inconclusive: 'INCONCLUSIVE: the result could not be checked.',
  }[verdict];
}

function messageOf(verdict: Verdict, found: Findings): string {
  const { sample, compared, regular, class_changes: changes, median_difference: median, worst_difference: worst } = found;
  if (sample === 0) return `${headlineOf(verdict, found)} No orbit was advanced, so there is nothing to compare.`;
  const written = (value: number): string => `${Number(value.toPrecision(2))}${found.unit === 'km' ? ' km' : ''}`;
  const sentences = [
    headlineOf(verdict, found),
    `A sample of ${counted(sample, 'orbit')} was run twice more, ${found.against ? `by the ${found.against} method` : 'in double precision'}.`,
  ];
  if (compared < sample)
    sentences.push(
      `On ${sample - compared} those two runs disagree with each other, as they do where an orbit is chaotic or sensitive.`,
    );
  if (changes > 0) sentences.push(`${counted(changes, 'orbit')} changed in status, or between regular and chaotic.`);
  else if (compared > 0) sentences.push(`All ${compared} that could be judged kept their status and classification.`);
  for (const [aspect, count] of Object.entries(found.beyond_tolerance_in))
    sentences.push(`The ${ASPECTS[aspect as Aspect]} of ${counted(count, 'orbit')} differed by more than is allowed.`);
  if (found.place_lost)
    sentences.push(
      `The place along the orbit is not to be trusted for ${counted(found.place_lost, 'orbit')} under drag, where a minute change in the decay adds up to a long way along the track.`,
    );
  if (median !== null && worst !== null)
    sentences.push(
      `The ${counted(regular, 'regular orbit')} ended ${written(median)} apart (median), and ${written(worst)} at most.`,
    );
  if (found.fates) sentences.push(fateSentenceOf(found.fates));
  if (verdict === 'not converged' && !found.unfollowed) sentences.push(found.remedy);
  if (verdict === 'inconclusive') sentences.push('Trust statistics over many such orbits, or shorten the span.');
  return sentences.join(' ');
}

export function verdictOn(found: Findings): Verification {
  const verdict = verdictOf(found);
  return { verdict, converged: verdict === 'converged', ...found, message: messageOf(verdict, found) };
}

/** A stored verification. That of format 1 has no verdict, and called a run converged even if nothing was compared. */
export function upgradedVerification(stored: Omit<Verification, 'verdict'> & Partial<Verification>): Verification {
  if (stored.verdict) return { ...stored, verdict: stored.verdict };
  const compared = stored.sample - stored.class_scatter;
  const verdict = !stored.converged ? 'not converged' : compared > 0 ? 'converged' : 'inconclusive';
  return { ...stored, verdict, converged: verdict === 'converged', compared, beyond_tolerance_in: {} };
}

/** The verdict on a whole from those on its shards, if any was verified. Its median is that of their medians. */
export function mergeVerifications(all: (Verification | undefined)[]): Verification | undefined {
  const parts = all.filter((part) => part !== undefined);
  if (parts.length === 0) return undefined;
  const total = (read: (part: Verification) => number | undefined): number =>
    parts.reduce((sum, part) => sum + (read(part) ?? 0), 0);
  const sorted = (key: 'median_difference' | 'worst_difference'): number[] =>
    parts.flatMap((part) => part[key] ?? []).sort((a, b) => a - b);
  const medians = sorted('median_difference');
  const aspects = new Set(parts.flatMap((part) => Object.keys(part.beyond_tolerance_in) as Aspect[]));
  return verdictOn({
    sample: total((part) => part.sample),
    compared: total((part) => part.compared),
    regular: total((part) => part.regular),
    median_difference: medians.at(medians.length >> 1) ?? null,
    worst_difference: sorted('worst_difference').at(-1) ?? null,
    unit: parts[0].unit,
    beyond_tolerance: total((part) => part.beyond_tolerance),
    beyond_tolerance_in: Object.fromEntries(
      [...aspects].map((aspect) => [aspect, total((part) => part.beyond_tolerance_in[aspect])]),
    ),
    place_lost: total((part) => part.place_lost),
    class_changes: total((part) => part.class_changes),
    class_scatter: total((part) => part.class_scatter),
    fates: parts.some(({ fates }) => fates)
      ? { compared: total(({ fates }) => fates?.compared), differing: parts.flatMap(({ fates }) => fates?.differing ?? []) }
      : undefined,
    unfollowed: parts[0].unfollowed,
    remedy: parts[0].remedy,
    ...(parts[0].against && { against: parts[0].against }),
  });
}
