// A fit to the global mean of NRLMSISE-00 (Picone et al. 2002) from 110 to 1,560 km, with anomalous oxygen.

import { TAU } from '../../basics/constants.js';
import { calendarDay } from '../../basics/time.js';
import type { SolarIndices } from './space-weather.js';

/** The polynomial in height, by rising powers, that goes with each factor in densityPolynomial. */
// prettier-ignore
const POLYNOMIALS = [
  [-26.115466, -9.21073, -3.375731, -3.234925, 3.823962, 9.43599, 1.118972, -7.67533], // 1
  [1.566101, 2.822952, -0.112871, -5.617149, -4.666318, 4.192198, 3.959679, -0.794624], // x
  [-0.666667, -1.472608, 2.645623, 8.945626, -3.041903, -16.483087, 0.795782, 9.237618], // x²
  [0.469544, 1.122616, 0.373842, -1.703582, -2.093685, 0.411921, 1.540784, 0.404212], // d
  [-0.458059, -1.172227, 1.029918, 5.839368, 0.365879, -9.159405, -1.241098, 4.50362], // d x
  [0.255175, 0.368276, 0.047611, -0.752394, -0.540871, 0.708662, 0.329083, -0.163147], // p
  [-0.216719, -0.397193, 0.736502, 2.435073, -0.663192, -4.373935, 0.079687, 2.39049], // p x
  [0.118583, 0.12398, -0.106949, -0.493886, -0.086143, 0.823101, 0.172184, -0.504976], // cos α
  [0.004315, 0.038913, 0.031037, -0.030683, -0.098215, 0.143298, 0.103036, -0.157244], // sin α
  [-0.146653, -0.071112, 0.263261, 0.16213, -0.526857, -0.225291, 0.278804, 0.131203], // cos 2α
  [-0.094477, -0.131992, -0.062227, -0.028785, 0.087683, 0.378311, -0.003163, -0.292944], // sin 2α
];

/** Beyond these the square in the fit would bend the density the wrong way. */
const LEAST_MEAN_FLUX = 60;
const GREATEST_MEAN_FLUX = 250;
const TROPICAL_YEAR_DAYS = 365.2422;
const DAY_ZERO_OF_2000 = calendarDay(2000, 1, 0);

/** The coefficients of ln(density in kg/m³), by rising powers of 2 ln(height / 100 km) / ln 15 - 1. */
export function densityPolynomial({ f107, f107Mean, ap }: SolarIndices, day: number): number[] {
  const x = (Math.max(LEAST_MEAN_FLUX, Math.min(f107Mean, GREATEST_MEAN_FLUX)) - 150) / 100;
  const p = Math.log(1 + ap / 15);
  const d = (f107 - f107Mean) / 100;
  const season = (TAU * (day - DAY_ZERO_OF_2000)) / TROPICAL_YEAR_DAYS;
  const factors = [
    1,
    x,
    x * x,
    d,
    d * x,
    p,
    p * x,
    Math.cos(season),
    Math.sin(season),
    Math.cos(2 * season),
    Math.sin(2 * season),
  ];
  const polynomial = POLYNOMIALS[0].slice();
  for (let j = 1; j < factors.length; j++)
    for (let power = 0; power < polynomial.length; power++) polynomial[power] += factors[j] * POLYNOMIALS[j][power];
  return polynomial;
}
