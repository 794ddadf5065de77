import { once } from 'node:events';
import { duration, type Progress, rounded } from '../internal.js';

const BAR_WIDTH = 24;
const LOG_INTERVAL_MS = 1000 * Number(process.env.PENUMBRA_PROGRESS_SECONDS ?? 10);

let barIsShown = false;

/** Control characters from users' files must not reach the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');

/** Writes a line to standard error. */
export function say(message: string): void {
  process.stderr.write(`${barIsShown ? '\r\x1b[K' : ''}${printable(message)}\n`);
  barIsShown = false;
}

export const MESSAGES = {
  onNotice: say,
  onWarning: (message: string): void => say(`warning: ${message}`),
};

export async function print(pieces: Iterable<string>): Promise<void> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < 1 << 16) continue;
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
    text = '';
  }
  process.stdout.write(text);
}

export const printJson = (value: unknown): Promise<void> => print([JSON.stringify(value, null, 2), '\n']);

/** A bar that redraws itself on a terminal, and a line now and then in a log. */
export function progressBar(unit: string): (progress: Progress) => void {
  let loggedAt = -Infinity;
  return ({ fraction, orbitYearsPerSecond, secondsLeft, stage = 'setting up' }) => {
    if (orbitYearsPerSecond === 0 && fraction > 0) return;
    const bar = '#'.repeat(Math.floor(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '-');
    const pace =
      secondsLeft === null
        ? orbitYearsPerSecond
          ? 'measuring the rate'
          : stage
        : `${rounded(orbitYearsPerSecond)} ${unit}  ${duration(secondsLeft)} left`;
    const line = `[${bar}] ${String(Math.floor(100 * fraction)).padStart(3)}%  ${pace}`;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
      barIsShown = true;
    } else if (fraction === 1 || performance.now() - loggedAt > LOG_INTERVAL_MS) {
      if (orbitYearsPerSecond > 0) loggedAt = performance.now();
      say(line);
    }
    if (fraction === 1 && barIsShown) say(line);
  };
}

/** Columns of text, padded to line up. */
export function tabulate(rows: string[][]): string {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const padded = rows.map((row) => row.map((cell, k) => cell.padEnd(widths[k])).join('  '));
  return padded.map((line) => `${line.trimEnd()}\n`).join('');
}
