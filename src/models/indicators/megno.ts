/** Sums of the growth dl of l = ln|deviation| at times s: of dl, of s dl and of s ln(s) dl; and the greatest l. */
export type GrowthSums = [total: number, byTime: number, byLogTime: number, greatest: number];

/** Adds the kernel's f32 sums, in which times are relative to `reference` (shaders/orbit/growth.wgsl). */
export function addGrowth(sums: GrowthSums, window: GrowthSums, reference: number): GrowthSums {
  const moment = window[1] + reference * window[0];
  return [
    sums[0] + window[0],
    sums[1] + moment,
    sums[2] + window[2] + Math.log(reference) * moment,
    Math.max(sums[3], sums[0] + window[3]),
  ];
}

/** Y(t) = (2/t) ∫ s dl (Hubaux eq. 5.8), whose mean over time (eq. 5.10) is (2/t) ∫ s ln(t/s) dl. */
export function meanMegno(sums: GrowthSums, time: number): number {
  return (2 * (Math.log(time) * sums[1] - sums[2])) / time;
}

/** The weights of a panel's nodes: Hubaux eq. 5.12, 5.14 and 5.17. */
const RULES = { rectangle: [0, 1], trapezoid: [1 / 2, 1 / 2], simpson: [1 / 6, 4 / 6, 1 / 6] };

export type MegnoRule = keyof typeof RULES;

/** MEGNO and its mean from ln|deviation| at even steps from time 0, at the end of each panel of a rule. Simpson's takes two steps. */
export function megnoHistory(
  logSizes: ArrayLike<number>,
  step: number,
  rule: MegnoRule = 'trapezoid',
): { time: number; megno: number; mean: number }[] {
  const weights = RULES[rule];
  const panel = weights.length - 1;
  const history: { time: number; megno: number; mean: number }[] = [];
  // Y = 2 (l - the mean of l). The integrals are in steps.
  let ofLog = 0;
  let ofMegno = 0;
  let megno = 0;
  for (let first = 0; first + panel < logSizes.length; first += panel) {
    const l = weights.map((_, k) => logSizes[first + k]);
    const before = ofLog;
    // The thesis's rectangles take l at a step's start, and Y at its end.
    ofLog += rule === 'rectangle' ? l[0] : panel * weights.reduce((sum, weight, k) => sum + weight * l[k], 0);
    const inner = panel === 2 ? [2 * (l[1] - (before + (5 * l[0] + 8 * l[1] - l[2]) / 12) / (first + 1))] : [];
    const values = [megno, ...inner, (megno = 2 * (l[panel] - ofLog / (first + panel)))];
    ofMegno += panel * weights.reduce((sum, weight, k) => sum + weight * values[k], 0);
    history.push({ time: (first + panel) * step, megno, mean: ofMegno / (first + panel) });
  }
  return history;
}
