import { Gunzip } from 'fflate';
import { InputError, shown } from '../../basics/errors.js';

/** Just under the longest string that V8 holds. */
export const MOST_TEXT_BYTES = 500_000_000;
export const DAMAGED_GZIP = 'its gzip data is damaged or cut short';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/**
 * The one way from a user's bytes to text: unzipped, decoded, with \n line ends and plain spaces and signs.
 * Lines keep their numbers.
 */
export function decodeText(file: Uint8Array, warn: (message: string) => void): string {
  const bytes = isGzip(file) ? gunzip(file) : file;
  if (bytes.length > MOST_TEXT_BYTES) throw new InputError(`it is larger than the limit of ${MOST_TEXT_BYTES} bytes`);
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new InputError('this is a zip archive or a spreadsheet; unpack it, or save it as CSV');
  const text = decode(bytes, warn)
    .replace(/\r*\n|[\r\u0085\u2028\u2029]/g, '\n')
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ')
    .replace(/[\ufeff\u200b\u200e\u200f\u2060]/g, '')
    .replaceAll('\u2212', '-');
  // DOS ends a text with Ctrl-Z, and some transfers pad with zeros.
  let end = text.length;
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  if (text.slice(0, Math.min(end, 4096)).includes('\0')) throw new InputError('this is not a text file');
  return text.slice(0, end);
}

function decode(bytes: Uint8Array, warn: (message: string) => void): string {
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const even = zeros(0);
  const odd = zeros(1);
  if (Math.min(even, odd) > head.length / 5 && /^(255,254,0,0|0,0,254,255)$/.test(head.slice(0, 4).join())) {
    throw new InputError('this is UTF-32 text; save it as UTF-8');
  }
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || odd > even + head.length / 4) return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || even > odd + head.length / 4) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (even + odd === 0) warn('it is not UTF-8, and is read as Windows-1252; save it as UTF-8 if names look wrong');
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function gunzip(bytes: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((part) => {
    size += part.length;
    parts.push(part);
  });
  try {
    const piece = 65536;
    for (let i = 0; i < bytes.length && size <= MOST_TEXT_BYTES; i += piece)
      stream.push(bytes.subarray(i, i + piece), i + piece >= bytes.length);
  } catch {
    throw new InputError(DAMAGED_GZIP);
  }
  if (size > MOST_TEXT_BYTES) throw new InputError(`unzipped, it is larger than the limit of ${MOST_TEXT_BYTES} bytes`);
  const whole = new Uint8Array(size);
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Whether a cell says that its value is not known. */
export const isMissing = (cell: string): boolean => /^(|-+|\*|\?|#?n\/?a|nan|null|none|unknown|tbd)$/i.test(cell);

/** A decimal number, also with Fortran's D for the exponent. */
export function parseNumber(text: string, what: string): number {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
  if (Number.isFinite(value)) return value;
  throw new InputError(text === '' ? `${what} is missing` : `${what} must be a number, not ${shown(text)}`);
}

/** Gives the line of each offset in a text. Offsets must not fall. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf('\n');
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf('\n', next + 1)) line++;
    return line;
  };
}

/** Whether a line that a reader passes over has enough numbers to be a record, and is not only a title. */
export const holdsData = (line: string): boolean =>
  line.split(/[\s,;|=]+/, 100).filter((word) => /^[+-]?(\d+\.?\d*|\.\d+)$/.test(word)).length >= (/[,;|\t]/.test(line) ? 2 : 4);
