// The decay that an object's element sets show, beside the decay that the air would give it.
import { DAY, DU_KM, EARTH_RADIUS, J2, TAU } from '../../../basics/constants.js';
import { remembered } from '../../../basics/remembered.js';
import { type Atmosphere, meanPolynomial } from '../../../models/atmosphere/atmosphere.js';
import { decayPerBallistic } from '../../../models/atmosphere/decay.js';
import { ratesByJ2 } from '../../../models/gravity/field.js';
import type { TrackedOrbit } from '../../objects/member.js';

/** A fall of the semi-major axis, in DU over the history or in DU per TU, and the fall for a coefficient of 1 m²/kg. */
export interface SeenDecay {
  source: 'history' | 'decay-rate';
  fall: number;
  perBallistic: number;
}

/** Above this perigee, even a year's decay is lost in the noise. */
const HIGHEST_PERIGEE = EARTH_RADIUS + 1500 / DU_KM;
/** A set's rate of decay follows the air of its last day more closely than that of any longer time. */
const TRACKING_DAYS = 1;
const SHORTEST_BASELINE_DAYS = 20;
const LONGEST_BASELINE_DAYS = 366;
/** From one set to the next, a passive orbit seldom rises. One whose rises come to this share of its falls is under control. */
const MANOEUVRE_SHARE = 0.2;
/** Smaller rises are the noise of the sets. */
const LEAST_MANOEUVRE = 0.1 / DU_KM;
/** The Sun and Moon move the axis of a higher orbit by more than that. */
const HIGHEST_STEADY_AXIS = 10_000 / DU_KM;
/** The air of a set's tracking is cached in steps of this many days. */
const CACHE_DAYS = 0.25;

export class DecayReader {
  private readonly recentAir = remembered((day) => meanPolynomial(this.atmosphere, day - TRACKING_DAYS, day, 4 * TRACKING_DAYS));
  private readonly dailyAir = remembered((day) => this.atmosphere.polynomial(day));

  constructor(private readonly atmosphere: Atmosphere) {}

  /** `tracked` has the oldest first. */
  decayOf(tracked: TrackedOrbit[]): { decay?: SeenDecay; hasManoeuvred: boolean } {
    const newest = tracked[tracked.length - 1];
    if (newest.a * (1 - newest.e) > HIGHEST_PERIGEE) return { hasManoeuvred: false };
    const history = baselineOf(tracked);
    const coasting = sinceLastManoeuvre(history);
    const hasManoeuvred = coasting !== history;
    if (spanOf(coasting) >= SHORTEST_BASELINE_DAYS) return { decay: this.overHistory(coasting), hasManoeuvred };
    // A set that has no fitted B* says nothing.
    return { decay: hasManoeuvred || newest.decayRate === 0 ? undefined : this.ofSet(newest), hasManoeuvred };
  }

  private ofSet(orbit: TrackedOrbit): SeenDecay {
    const polynomial = this.recentAir(CACHE_DAYS * Math.round(orbit.epoch / CACHE_DAYS));
    return { source: 'decay-rate', fall: orbit.decayRate, perBallistic: decayPerBallistic(orbit, this.atmosphere, polynomial) };
  }

  /** Day by day along the tracked orbit. */
  private overHistory(history: TrackedOrbit[]): SeenDecay {
    let perBallistic = 0;
    for (const [k, after] of history.slice(1).entries()) {
      const before = history[k];
      const days = after.epoch - before.epoch;
      const steps = Math.ceil(days);
      for (let step = 0; step < steps; step++) {
        const orbit = orbitBetween(before, after, (step + 0.5) / steps);
        perBallistic += (decayPerBallistic(orbit, this.atmosphere, this.dailyAir(Math.round(orbit.epoch))) * days * DAY) / steps;
      }
    }
    return { source: 'history', fall: history[0].a - history[history.length - 1].a, perBallistic };
  }
}

const spanOf = (history: TrackedOrbit[]): number => history[history.length - 1].epoch - history[0].epoch;

/** The sets of the last year. Where those span too little, the set before them joins them. */
function baselineOf(tracked: TrackedOrbit[]): TrackedOrbit[] {
  const end = tracked[tracked.length - 1].epoch;
  const first = tracked.findIndex(({ epoch }) => end - epoch <= LONGEST_BASELINE_DAYS);
  const reachesBack = first > 0 && end - tracked[first].epoch < SHORTEST_BASELINE_DAYS;
  return tracked.slice(reachesBack && end - tracked[first - 1].epoch <= 3 * LONGEST_BASELINE_DAYS ? first - 1 : first);
}

/** The whole history if it falls steadily; else what follows its last rise, if that is its later half or more. */
function sinceLastManoeuvre(history: TrackedOrbit[]): TrackedOrbit[] {
  const changes = history.slice(1).map(({ a }, k) => a - history[k].a);
  const rises = changes.reduce((sum, change) => sum + Math.max(change, 0), 0);
  const falls = changes.reduce((sum, change) => sum + Math.max(-change, 0), 0);
  if (rises <= Math.max(MANOEUVRE_SHARE * falls, LEAST_MANOEUVRE) || history[0].a > HIGHEST_STEADY_AXIS) return history;
  const coasting = history.slice(changes.findLastIndex((change) => change > 0) + 1);
  return spanOf(coasting) >= spanOf(history) / 2 ? coasting : history.slice(-1);
}

function orbitBetween(before: TrackedOrbit, after: TrackedOrbit, share: number): TrackedOrbit {
  const between = (key: 'epoch' | 'a' | 'e'): number => before[key] + share * (after[key] - before[key]);
  const rates = ratesByJ2(before, J2 * EARTH_RADIUS ** 2);
  // J2 may turn an angle several times between two sets.
  const angleOf = (key: 'node' | 'perigee'): number => {
    const seen = after[key] - before[key];
    const expected = rates[key] * (after.epoch - before.epoch) * DAY;
    return before[key] + share * (seen + TAU * Math.round((expected - seen) / TAU));
  };
  return {
    ...before,
    epoch: between('epoch'),
    a: between('a'),
    e: between('e'),
    node: angleOf('node'),
    perigee: angleOf('perigee'),
  };
}
