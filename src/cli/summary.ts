import { countStatuses, jsonPieces, type Result } from '../index.js';
import { duration, print, rounded, say } from './terminal.js';

const CHAOTIC_MEGNO = 4;

/** Says what a run found. With `json`, standard output holds the result and nothing else. */
export async function report(result: Result & { files: string[] }, json: boolean | undefined): Promise<void> {
  const count = result.status.length;
  const statuses = Object.entries(countStatuses(result)).flatMap(([status, n]) =>
    n ? [`${n.toLocaleString('en-US')} ${status}`] : [],
  );
  const subject = `${count.toLocaleString('en-US')} ${result.grid ? 'cell' : 'object'}${count === 1 ? '' : 's'}`;
  const shard = result.part ? `Shard ${result.part.index}/${result.part.count}: ` : '';
  const lines = [
    `${shard}${subject} over ${rounded(result.years)} years in ${duration(performance.now() / 1000)}: ${statuses.join(', ') || 'none'}.`,
  ];

  const megno = 'megno' in result.columns ? result.columns.megno.filter(Number.isFinite).sort() : [];
  if (megno.length) {
    const chaotic = megno.filter((value) => value > CHAOTIC_MEGNO).length / megno.length;
    lines.push(
      `Mean MEGNO: median ${megno[megno.length >> 1].toFixed(2)}, and ${(100 * chaotic).toFixed(1)}% above ${CHAOTIC_MEGNO}.`,
    );
  }
  lines.push(`Wrote ${result.files.slice(0, 8).join(', ')}${result.files.length > 8 ? ' and more' : ''}.`);
  if (json) say(lines.join('\n'));
  await print(json ? jsonPieces(result) : lines.map((line) => `${line}\n`));
}
