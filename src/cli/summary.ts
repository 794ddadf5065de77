import { max, min, quickselect } from 'd3-array';
import {
  CHAOTIC_MEGNO,
  duration,
  formatUtc,
  hasEpochAxis,
  jsonPieces,
  percent,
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

/** V8's own filter of a typed list is ten times as slow. */
function finiteOf(column: Float64Array): Float64Array {
  const finite = new Float64Array(column.length);
  let count = 0;
  for (let i = 0; i < column.length; i++) if (Number.isFinite(column[i])) finite[count++] = column[i];
  return finite.subarray(0, count);
}

const ranked = (values: Float64Array, rank: number): number => quickselect(values, rank)[rank];

function megnoLine(finite: Float64Array): string {
  const chaotic = percent(finite.reduce((count, value) => count + Number(value > CHAOTIC_MEGNO), 0) / finite.length);
  return `Mean MEGNO: median ${ranked(finite, finite.length >> 1).toFixed(2)}, and ${chaotic} above ${CHAOTIC_MEGNO}.`;
}

function fliLine(finite: Float64Array): string {
  const [least, median, greatest] = [min(finite), ranked(finite, finite.length >> 1), max(finite)].map((value) =>
    value?.toFixed(1),
  );
  return `FLI: median ${median}, from ${least} to ${greatest}.`;
}

/** Says what a run found. With `json`, standard output holds the result and nothing else. */
export async function report(result: Result & { files: string[] }, json: boolean | undefined): Promise<void> {
  const summary = summaryOf(result);
  const lines = [headline(result, summary), ...countLines(summary, result.scenario.forces.drag === true)];

  const indicators = Object.entries({ megno: megnoLine, fli: fliLine }).flatMap(([name, lineOf]) => {
    const finite = name in result.columns ? finiteOf(result.columns[name]) : undefined;
    return finite?.length ? lineOf(finite) : [];
  });
  if (result.scenario.deviation) indicators.push(`The deviation is ${result.scenario.deviation}.`);
  if (indicators.length) lines.push(indicators.join(' '));
  if (result.study) lines.push(...studyLines(result.study));
  if (summary.averaging) lines.push(summary.averaging.note);
  if (result.verification) lines.push(result.verification.message);
  lines.push(`Wrote ${result.files.slice(0, 8).join(', ')}${result.files.length > 8 ? ' and more' : ''}.`);
  if (json) say(lines.join('\n'));
  await print(json ? jsonPieces(result) : lines.map((line) => `${line}\n`));
}
