/** To which the draws in a map's cell can be reduced. */
export const STATISTICS = ['mean', 'median', 'min', 'max'] as const;
export type Statistic = (typeof STATISTICS)[number];
