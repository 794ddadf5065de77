// The perigee to which an operator lowers an orbit, so that it decays within a time. The operator plans for the mean air.
import { DU_KM, EARTH_RADIUS, FLATTENING, REENTRY_RADIUS, YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { meanOf, range } from '../../basics/linear.js';
import { remembered } from '../../basics/remembered.js';
import { narrowed } from '../../basics/roots.js';
import { densityFrom, type Atmosphere } from './atmosphere.js';

const CYCLE_YEARS = 11;
const CYCLE_SAMPLES = 44;
const HEIGHT_SPACING = 5 / DU_KM;
const HIGHEST = 2000 / DU_KM;
const NODES = 12;
/** Nodes reach this far above the perigee. */
const REACH = 700 / DU_KM;
/** In one step the perigee and the apogee lose at most this share of their heights. */
const GREATEST_FALL = 0.03;
/** Answers are kept for apogee heights and for exposures that differ by these shares. */
const APOGEE_SPACING = 0.01;
const EXPOSURE_SPACING = 0.05;
const BISECTIONS = 12;
/** At a usual perigee of 450 km: the air's speed over the object's, and the scale height. They allow for the Earth's spin and flattening. */
const AIR_SPEED_SHARE = 0.065;
const USUAL_SCALE_HEIGHT = 60 / DU_KM;

/** In m²/kg. */
const FRAGMENT_BALLISTIC = 0.18;
export const LONGEST_FRAGMENT_YEARS = 200;

export class DisposalPlanner {
  private readonly logDensities: number[];
  private readonly perigees = new Map<string, number>();
  private readonly fragmentYears = remembered((level) => {
    const radius = EARTH_RADIUS + level * HEIGHT_SPACING;
    return Math.min(LONGEST_FRAGMENT_YEARS, this.exposureToDecay(radius, radius) / FRAGMENT_BALLISTIC / YEAR);
  });

  constructor(
    private readonly atmosphere: Atmosphere,
    day: number,
  ) {
    const polynomials = range(CYCLE_SAMPLES).map((k) =>
      atmosphere.polynomial(day + (k * CYCLE_YEARS * YEAR_DAYS) / CYCLE_SAMPLES),
    );
    this.logDensities = range(Math.ceil((HIGHEST + REACH) / HEIGHT_SPACING)).map((k) =>
      Math.log(meanOf(polynomials.map((polynomial) => densityFrom(atmosphere.kind, polynomial, k * HEIGHT_SPACING))) + 1e-300),
    );
  }

  /** The highest radius of perigee that will do. `exposure` is the ballistic coefficient in m²/kg times the lifetime in TU. */
  perigeeFor(apogee: number, inclination: number, exposure: number): number {
    const wind = this.atmosphere.rotating ? (1 - AIR_SPEED_SHARE * Math.cos(inclination)) ** 2 : 1;
    const rise = this.atmosphere.kind === 'exponential' ? 0 : (EARTH_RADIUS * FLATTENING * Math.sin(inclination) ** 2) / 2;
    const effective = exposure * wind * Math.exp(-rise / USUAL_SCALE_HEIGHT);
    const apogeeClass = Math.ceil(Math.log(apogee - EARTH_RADIUS) / APOGEE_SPACING);
    const exposureClass = Math.round(Math.log(effective) / EXPOSURE_SPACING);
    const key = `${apogeeClass} ${exposureClass}`;
    const perigee =
      this.perigees.get(key) ??
      this.search(EARTH_RADIUS + Math.exp(apogeeClass * APOGEE_SPACING), Math.exp(exposureClass * EXPOSURE_SPACING));
    this.perigees.set(key, perigee);
    return perigee;
  }

  /** How long debris of the usual coefficient would last in an orbit of this axis, up to the span of a long study. */
  fragmentYearsAt(axis: number): number {
    return this.fragmentYears(Math.round(Math.min(axis - EARTH_RADIUS, HIGHEST) / HEIGHT_SPACING));
  }

  private search(apogee: number, exposure: number): number {
    const highest = Math.min(apogee, EARTH_RADIUS + HIGHEST);
    const decaysInTime = (perigee: number): boolean => this.exposureToDecay(perigee, apogee) <= exposure;
    return decaysInTime(highest) ? highest : narrowed(decaysInTime, REENTRY_RADIUS, highest, BISECTIONS)[0];
  }

  /** By the midpoint rule. */
  private exposureToDecay(firstPerigee: number, firstApogee: number): number {
    let perigee = firstPerigee;
    let apogee = firstApogee;
    let exposure = 0;
    while (perigee > REENTRY_RADIUS) {
      const early = this.fallsOf(perigee, apogee);
      const step = GREATEST_FALL / Math.max(early.perigee / (perigee - EARTH_RADIUS), early.apogee / (apogee - EARTH_RADIUS));
      const middle = this.fallsOf(perigee - 0.5 * step * early.perigee, apogee - 0.5 * step * early.apogee);
      apogee -= step * middle.apogee;
      perigee = Math.min(apogee, perigee - step * middle.perigee);
      exposure += step;
    }
    return exposure;
  }

  /** The mean rates at which still air lowers the perigee and the apogee, from Gauss's equations for a tangential force. */
  private fallsOf(perigee: number, apogee: number): { perigee: number; apogee: number } {
    const a = (perigee + apogee) / 2;
    const e = Math.abs(apogee - perigee) / (2 * a);
    const lastAnomaly = Math.acos(Math.max(-1, 1 - REACH / (a * e)));
    const weight = (1000 * DU_KM * Math.sqrt(a) * lastAnomaly) / (Math.PI * NODES);
    const falls = { perigee: 0, apogee: 0 };
    for (let k = 0; k < NODES; k++) {
      const cosine = Math.cos((lastAnomaly * (k + 0.5)) / NODES);
      const drag = weight * this.densityAt(a * (1 - e * cosine)) * Math.sqrt((1 + e * cosine) / (1 - e * cosine));
      falls.perigee += drag * (1 - e) * (1 - cosine);
      falls.apogee += drag * (1 + e) * (1 + cosine);
    }
    return falls;
  }

  private densityAt(radius: number): number {
    const place = Math.max(0, (radius - EARTH_RADIUS) / HEIGHT_SPACING);
    const below = Math.min(Math.floor(place), this.logDensities.length - 2);
    return Math.exp(this.logDensities[below] + (place - below) * (this.logDensities[below + 1] - this.logDensities[below]));
  }
}
