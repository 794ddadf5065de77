import {
  CHAOTIC_MEGNO,
  duration,
  formatUtc,
  hasEpochAxis,
  jsonPieces,
  type Result,
  rounded,
  type Summary,
  summaryOf,
  thousands,
} from '../internal.js';
import { studyLines } from './study-summary.js';
import { print, say } from './terminal.js';

const SOURCES = {
  given: 'given',
  history: 'from older sets',
  'decay-rate': 'from the rate of decay',
  size: 'from size and mass',
  assumed: 'assumed',
};

function headline(result: Result, { statuses }: Summary): string {
  const count = result.status.length;
  const shard = result.part ? `Shard ${result.part.index}/${result.part.count}: ` : '';
  const subject = `${thousands(count)} ${result.grid ? 'cell' : 'object'}${count === 1 ? '' : 's'}`;
  const isEarth = result.scenario.system === undefined;
  const hasCommonEpoch = isEarth && (result.years !== 0 || result.scenario.epoch !== undefined);
  const start = hasEpochAxis(result.grid) ? 'their epochs' : `${formatUtc(result.epoch).slice(0, 19)}Z`;
  const epoch = hasCommonEpoch ? ` from ${start}` : '';
  const span = `${rounded(result.years)} ${isEarth ? `year${result.years === 1 ? '' : 's'}` : 'units of time'}${epoch}`;
  const counts = Object.entries(statuses).flatMap(([status, n]) => (n ? [`${thousands(n)} ${status}`] : []));
  return `${shard}${subject} over ${span} in ${duration(performance.now() / 1000)}: ${counts.join(', ') || 'none'}.`;
}

function countLines({ reentered_before_epoch: early, ballistic_sources: sources }: Summary, hasDrag: boolean): string[] {
  const lines = early ? [`Besides those, ${thousands(early)} had come down before that epoch.`] : [];
  if (!sources || !hasDrag) return lines;
  const counts = Object.entries(sources).flatMap(([source, n]) =>
    n ? [`${thousands(n)} ${SOURCES[source as keyof typeof SOURCES]}`] : [],
  );
  return [...lines, `Ballistic coefficients: ${counts.join(', ')}.`];
}

/** The finite ones, to the precision that is printed. NaN sorts last. */
function sortedOf(column: Float64Array): Float32Array {
  const sorted = new Float32Array(column).sort();
  return sorted.subarray(0, sorted.findLastIndex(Number.isFinite) + 1);
}

function megnoLines(column: Float64Array): string[] {
  const sorted = sortedOf(column);
  const chaotic = 100 * (1 - (sorted.findLastIndex((value) => value <= CHAOTIC_MEGNO) + 1) / sorted.length);
  const median = sorted.at(sorted.length >> 1)?.toFixed(2);
  return median ? [`Mean MEGNO: median ${median}, and ${chaotic.toFixed(1)}% above ${CHAOTIC_MEGNO}.`] : [];
}

function fliLines(column: Float64Array): string[] {
  const sorted = sortedOf(column);
  const [least, median, greatest] = [0, sorted.length >> 1, -1].map((k) => sorted.at(k)?.toFixed(1));
  return median ? [`FLI: median ${median}, from ${String(least)} to ${String(greatest)}.`] : [];
}

/** Says what a run found. With `json`, standard output holds the result and nothing else. */
export async function report(result: Result & { files: string[] }, json: boolean | undefined): Promise<void> {
  const summary = summaryOf(result);
  const lines = [headline(result, summary), ...countLines(summary, result.scenario.forces.drag === true)];

  const indicators = [
    ...('megno' in result.columns ? megnoLines(result.columns.megno) : []),
    ...('fli' in result.columns ? fliLines(result.columns.fli) : []),
    ...(result.scenario.deviation ? [`The deviation is ${result.scenario.deviation}.`] : []),
  ];
  if (indicators.length) lines.push(indicators.join(' '));
  if (result.study) lines.push(...studyLines(result.study));
  if (summary.averaging) lines.push(summary.averaging.note);
  if (result.verification) lines.push(result.verification.message);
  lines.push(`Wrote ${result.files.slice(0, 8).join(', ')}${result.files.length > 8 ? ' and more' : ''}.`);
  if (json) say(lines.join('\n'));
  await print(json ? jsonPieces(result) : lines.map((line) => `${line}\n`));
}
