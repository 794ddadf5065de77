// The ballistic coefficient of an object that is known by its element sets. docs/catalogues.md has the method and its figures.
import { DAY, DU_KM } from '../../../basics/constants.js';
import { range } from '../../../basics/linear.js';
import type { Atmosphere } from '../../../models/atmosphere/atmosphere.js';
import { manoeuvresOf } from '../../objects/manoeuvres.js';
import type { BallisticSource, Member, TrackedOrbit } from '../../objects/member.js';
import type { Kind } from '../../objects/object-schema.js';
import { amrOf, DRAG_COEFFICIENT } from '../../objects/surface.js';
import { discArea } from '../../objects/usual-properties.js';
import { kindOfName } from '../../readers/kind.js';
import { DecayReader, type SeenDecay } from './tracked-decay.js';

/** The amr of an element set whose ballistic coefficient is assumed: that of a typical intact satellite. */
export const ELEMENT_SET_AMR = 0.01;

/** In m²/kg, with the scale of its logarithm's scatter. */
interface Estimate {
  ballistic: number;
  sigma: number;
  source: BallisticSource;
}

/** The usual coefficient, the scatter about it and about that of a known size, and the greatest fit that is believed. */
const BY_KIND: Record<Kind, { usual: number; scatter: number; scatterBySize: number; greatest: number }> = {
  payload: { usual: 0.02, scatter: 0.45, scatterBySize: 0.35, greatest: 1 },
  'rocket body': { usual: 0.02, scatter: 0.4, scatterBySize: 0.3, greatest: 1 },
  debris: { usual: 0.18, scatter: 1.1, scatterBySize: 0.7, greatest: 30 },
};
/** A catalogue's sizes overstate how much objects differ, so a size has this weight against the usual value. */
const WEIGHT_OF_SIZE = 0.65;

/** The error of a fall: its share on a round and on an eccentric orbit, and a noise in DU or DU per TU, of which a part grows with the coefficient. */
const ERRORS = {
  'decay-rate': { round: 0.285, eccentric: 0.2, noise: 0.18e-3 / DU_KM / DAY, noiseByBallistic: 2.2e-3 / DU_KM / DAY },
  history: { round: 0.08, eccentric: 0.35, noise: 0.005 / DU_KM, noiseByBallistic: 0.2 / DU_KM },
};
export const LEAST_ECCENTRIC = 0.1;
/** The noise is that at this axis, and grows as this power of it. */
const NOISE_AXIS = 7400 / DU_KM;
const NOISE_POWER = 2.5;

/** Coefficients from 0.001 to 40 m²/kg, at spacings that resolve each source's error. */
const gridOf = (spacing: number): Float64Array =>
  Float64Array.from(range(Math.ceil(10.6 / spacing)), (k) => Math.log(0.001) + k * spacing);
const LOGARITHMS = { 'decay-rate': gridOf(0.25), history: gridOf(0.05) };

/** Student's law with four degrees of freedom, since both the fits and the objects have outliers. */
function student(t: number): number {
  const base = 1 + (t * t) / 4;
  return 1 / (base * base * Math.sqrt(base));
}

/** Gives each member that comes from element sets a ballistic coefficient and an amr, unless they are given. */
export function fitBallisticCoefficients(members: Member[], atmosphere: Atmosphere): void {
  const reader = new DecayReader(atmosphere);
  for (const member of members) {
    const { tracked, amr, ballistic_m2_kg } = member;
    if (!tracked) continue;
    const newest = tracked[tracked.length - 1];
    const { decay, hasManoeuvred } = reader.decayOf(tracked);
    // Copies by a spread would each have a shape of their own, which makes every later use of them slow.
    Object.assign(member, missingKeysOf(member, newest, decay));
    member.manoeuvres = manoeuvresOf(member, hasManoeuvred);
    member.unfitted = { amr, hasDrag: (ballistic_m2_kg ?? newest.bStar) > 0 };
  }
}

function missingKeysOf(member: Member, orbit: TrackedOrbit, decay: SeenDecay | undefined): Partial<Member> {
  const { area_m2, amr, cd, ballistic_m2_kg } = member;
  if (area_m2 !== undefined || (amr !== undefined && cd !== undefined)) return {};
  if (ballistic_m2_kg !== undefined) return { amr: amr ?? ELEMENT_SET_AMR, cd: undefined };

  const kind = member.kind ?? kindOfName(member.name) ?? 'debris';
  const isBelieved = decay !== undefined && decay.fall <= BY_KIND[kind].greatest * decay.perBallistic;
  if (!isBelieved && amrOf(member) > 0) return {};
  const prior = priorOf(member, kind);
  const { ballistic, sigma, source } = weighed(prior, isBelieved ? decay : undefined, orbit);
  const fittedAmr = source === 'assumed' ? ELEMENT_SET_AMR : ballistic / (cd !== undefined && cd > 0 ? cd : DRAG_COEFFICIENT);
  return { amr: amr ?? fittedAmr, cd: undefined, ballistic_m2_kg: ballistic, ballistic_sigma: sigma, ballistic_source: source };
}

/** What is known of an object beside its decay. */
function priorOf({ amr, mass_kg, diameter_m, cd = DRAG_COEFFICIENT }: Member, kind: Kind): Estimate {
  const { usual, scatter, scatterBySize } = BY_KIND[kind];
  if (amr) return { ballistic: DRAG_COEFFICIENT * amr, sigma: scatterBySize, source: 'size' };
  if (!mass_kg || !diameter_m || !cd) return { ballistic: usual, sigma: scatter, source: 'assumed' };
  const bySize = (cd * discArea(diameter_m)) / mass_kg;
  return { ballistic: usual * (bySize / usual) ** WEIGHT_OF_SIZE, sigma: scatterBySize, source: 'size' };
}

/** The mean and the deviation of the coefficient's logarithm, by Bayes's rule. The source is the one that tells more. */
function weighed(prior: Estimate, decay: SeenDecay | undefined, { a, e }: TrackedOrbit): Estimate {
  // Student's law has √2 times its scale for its deviation.
  if (!decay) return { ...prior, sigma: Math.SQRT2 * prior.sigma };
  const { fall, perBallistic, source } = decay;
  const { noise, noiseByBallistic, ...shares } = ERRORS[source];
  const share = e < LEAST_ECCENTRIC ? shares.round : shares.eccentric;
  const growth = (a / NOISE_AXIS) ** NOISE_POWER;
  const centre = Math.log(prior.ballistic);
  const sums = { weight: 0, first: 0, second: 0 };
  for (const logarithm of LOGARITHMS[source]) {
    const ballistic = Math.exp(logarithm);
    // asinh is the logarithm of a fall that is well above the noise, and linear in one that is lost in it.
    const knee = (growth * (noise + noiseByBallistic * ballistic)) / share;
    const miss = (Math.asinh(fall / knee) - Math.asinh((ballistic * perBallistic) / knee)) / share;
    const offset = logarithm - centre;
    const weight = (student(offset / prior.sigma) * student(miss)) / Math.sqrt(fall * fall + knee * knee);
    sums.weight += weight;
    sums.first += weight * offset;
    sums.second += weight * offset * offset;
  }
  const mean = sums.first / sums.weight;
  const sigma = Math.sqrt(sums.second / sums.weight - mean * mean);
  const ballistic = Math.exp(centre + mean);
  const noiseShare = (growth * (noise + noiseByBallistic * ballistic)) / (ballistic * perBallistic);
  return { ballistic, sigma, source: noiseShare < prior.sigma ? source : prior.source };
}
