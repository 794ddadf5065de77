// Numbers as messages, tables and pages write them.

/** By hand, since loading a locale takes longer than a small run's output. */
export const thousands = (count: number): string => String(count).replace(/(?<!\.\d*)(?<=\d)(?=(\d{3})+(\.|$))/g, ',');

export const rounded = (value: number): string => thousands(Number(value.toPrecision(3)));

export const percent = (share: number, decimals = 1): string => `${(100 * share).toFixed(decimals)}%`;

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
