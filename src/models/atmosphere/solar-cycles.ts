// Courses that the Sun may take. Each cycle has the mean cycle's shape, and the height and length of observed ones.
import { meanOf, range } from '../../basics/linear.js';
import { normalFrom, randomStream } from '../../basics/random.js';
import { type Atmosphere, realPolynomial } from './atmosphere.js';
import { MONTHLY_AP, MONTHLY_F107 } from './monthly-indices.js';
import {
  CYCLE_AP,
  CYCLE_F107,
  CYCLE_MONTHS,
  MINIMA,
  monthOf,
  monthsAt,
  type SolarIndices,
  type SpaceWeather,
} from './space-weather.js';
import { drawnThinning, thinningOn } from './tracked-air.js';

/** Cycle 19 began before the table does (SILSO). */
const STARTS = [monthOf(1954, 4), ...MINIMA];
const LAST_START = STARTS[STARTS.length - 1];
const LENGTHS = STARTS.slice(1).map((end, k) => end - STARTS[k]);

/** The flux of a spotless Sun, which no cycle changes. */
const QUIET_F107 = 67;
/** Seven cycles are too few to hold every height, so each draw is scattered by this share, and by these months. */
const HEIGHT_SCATTER = 0.1;
const LENGTH_SCATTER = 4;
/** A drawn Sun parts from the forecast by a factor e in this time. */
const PARTING_DAYS = 365;

interface Cycle {
  start: number;
  months: number;
  /** Over those of the mean cycle. */
  f107: number;
  ap: number;
}

/** The month of the mean cycle that has the same phase. */
const likeMonth = ({ start, months }: Pick<Cycle, 'start' | 'months'>, month: number): number =>
  LAST_START + Math.floor((CYCLE_MONTHS * (month - start)) / months);

export const OBSERVED_CYCLES = STARTS.map((start, k): Cycle => {
  const span = { start, months: LENGTHS.at(k) ?? CYCLE_MONTHS };
  const seen = range(span.months)
    .map((month) => start + month)
    .filter((month) => month >= 0 && month < MONTHLY_F107.length);
  const heightOf = (table: number[], cycle: (month: number) => number, floor: number): number =>
    meanOf(seen.map((month) => table[month] - floor)) / meanOf(seen.map((month) => cycle(likeMonth(span, month)) - floor));
  return { ...span, f107: heightOf(MONTHLY_F107, CYCLE_F107, QUIET_F107), ap: heightOf(MONTHLY_AP, CYCLE_AP, 0) };
});

/** It depends on the seed and the draw's number alone. The present cycle keeps the height that it has shown. */
export function drawnWeather(seed: number, draw: number): SpaceWeather {
  const random = randomStream(seed, draw, 6);
  const oneOf = <T>(choices: T[]): T => choices[Math.floor(random() * choices.length)];
  const drawn = (start: number, { f107, ap }: Cycle): Cycle => ({
    start,
    months: oneOf(LENGTHS) + LENGTH_SCATTER * normalFrom(random),
    f107: f107 * Math.exp(HEIGHT_SCATTER * normalFrom(random)),
    ap,
  });
  const cycles = [drawn(LAST_START, OBSERVED_CYCLES[OBSERVED_CYCLES.length - 1])];
  return (day) => {
    const month = monthsAt(day);
    for (let last = cycles[cycles.length - 1]; last.start + last.months <= month; last = cycles[cycles.length - 1])
      cycles.push(drawn(last.start + last.months, oneOf(OBSERVED_CYCLES)));
    const cycle = cycles.findLast(({ start }) => start <= month) ?? cycles[0];
    const f107 = QUIET_F107 + cycle.f107 * (CYCLE_F107(likeMonth(cycle, month)) - QUIET_F107);
    return { f107, f107Mean: f107, ap: cycle.ap * CYCLE_AP(likeMonth(cycle, month)) };
  };
}

/** An atmosphere whose solar draws are the drawn Suns of these numbers, each with an error of the model. One whose Sun is given stays as it is. */
export function withDrawnSuns(atmosphere: Atmosphere, seed: number, draws: number[]): Atmosphere {
  const { forecast } = atmosphere;
  if (!forecast) return atmosphere;
  const courses = draws.map((draw) => ({
    weather: drawnWeather(seed, draw),
    thinning: drawnThinning(randomStream(seed, draw, 8)),
  }));
  const changeOfPolynomial = (draw: number, day: number): number[] => {
    const { weather, thinning } = courses[draw];
    const share = 1 - Math.exp(Math.min(0, (forecast.from - day) / PARTING_DAYS));
    const [usual, drawn] = [forecast.weather(day), weather(day)];
    const mixed = (index: keyof SolarIndices): number => usual[index] + share * (drawn[index] - usual[index]);
    const own = realPolynomial(usual, day, thinningOn(day));
    const indices = { f107: mixed('f107'), f107Mean: mixed('f107Mean'), ap: mixed('ap') };
    return realPolynomial(indices, day, thinning(day)).map((value, power) => value - own[power]);
  };
  return { ...atmosphere, solarDraws: { count: draws.length, changeOfPolynomial } };
}
