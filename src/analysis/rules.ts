import { percent } from '../basics/wording.js';
import { type Probability, wilsonInterval } from './probability.js';

// The rules on how long an object may stay in low orbit, and what a number of draws can say of them.

/** Only each rule's condition on the lifetime is checked. */
export const RULES = [
  { name: 'IADC', source: 'IADC Space Debris Mitigation Guidelines, section 5.3.2', years: 25 },
  { name: 'ISO', source: 'ISO 24113', years: 25 },
  { name: 'FCC', source: '47 CFR 25.283(e)', years: 5 },
  {
    name: 'ESA',
    source: 'ESSB-ST-U-007 of 2023',
    years: 5,
    countsFromInjection: true,
    remark:
      'By a second-hand quotation, it counts from injection for a craft that cannot manoeuvre, and also limits the probability of collision.',
  },
];

export const NEEDED_SHARE = 0.9;
const MOST_DRAWS = 1e6;

export interface Judgement {
  verdict: 'met' | 'not met' | 'undecided' | 'not known';
  /** Of the draws that comply. Null if the span is too short to tell. */
  share: Probability | null;
  /** If it is undecided: the independent draws that would decide it at this share. Null if no run can have as many. */
  draws_needed?: number | null;
}

/** A rule is met if Wilson's 95% interval lies above nine in ten, and not met if it lies below. */
export function judged(share: Probability | null, independentDraws = MOST_DRAWS): Judgement {
  if (!share) return { verdict: 'not known', share };
  const verdictAt = (draws: number): Judgement['verdict'] => {
    const [least, greatest] = wilsonInterval(share.probability * draws, draws);
    return least >= NEEDED_SHARE ? 'met' : greatest < NEEDED_SHARE ? 'not met' : 'undecided';
  };
  let draws = Math.min(share.of, independentDraws);
  // One orbit is no sample.
  const verdict = draws > 1 ? verdictAt(draws) : 'undecided';
  if (verdict !== 'undecided') return { verdict, share };
  do draws = Math.ceil(1.01 * draws);
  while (draws <= independentDraws && verdictAt(draws) === 'undecided');
  return { verdict, share, draws_needed: draws <= independentDraws ? draws : null };
}

export function chanceText({ probability, interval, count, of }: Probability): string {
  if (!interval) return count ? 'yes' : 'no';
  return `${percent(probability)} (${count} of ${of}; 95% interval ${percent(interval[0])} to ${percent(interval[1])})`;
}

/** `what` is that which the draws must do, like "Re-enters within 5 years". */
export function judgementText({ verdict, share, draws_needed: needed }: Judgement, what: string): string {
  if (!share) return 'Not known, since the span is too short.';
  const remedy =
    needed === null
      ? ' It is too near the limit for more draws to decide.'
      : needed
        ? ` It would take about ${needed} draws to decide.`
        : '';
  return `${verdict[0].toUpperCase()}${verdict.slice(1)}. ${what}: ${chanceText(share)}.${remedy}`;
}
