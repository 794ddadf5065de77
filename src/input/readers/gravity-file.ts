import { EARTH_RADIUS_KM, MU_KM3_S2, TAU, DU_KM, YEAR_DAYS } from '../../basics/constants.js';
import { at, InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { calendarDay } from '../../basics/time.js';
import { normalisation, type GravityField } from '../../models/gravity/field.js';
import { parseNumber } from './text.js';

export interface FieldRequest {
  degree: number;
  order: number;
  /** The day at which terms that vary in time are taken. */
  epoch: number;
  /** For a file that names no model. */
  name: string;
}

const TERM = /^(gfct?|trnd|dot|acos|asin)$/;

const OTHER_LAYOUTS: [start: RegExp, name: string][] = [
  [/^(GRCOF2|GRCOEF)\b/m, "GRACE's SHM format"],
  [/^(POTFIELD|RECOEF)/m, "GMAT's .cof format"],
  [/^FIELD - |^EARTH +[\d.]+E/m, "GRGS's format"],
  [/^\s*([\d.]+E[+-]\d+\s*,\s*){3}\d+\s*,\s*\d+\s*,/i, "the PDS's SHADR format"],
];

/** STK's .grv files have NGA's columns, under a header with words of its own. */
const HEADER_KEYS: Partial<Record<string, string>> = { gm: 'gravity_constant', refdistance: 'radius', normalized: 'norm' };

function refuseOtherLayouts(text: string): void {
  const name = OTHER_LAYOUTS.find(([start]) => start.test(text.slice(0, 50000)))?.[1];
  if (name)
    throw new InputError(
      `this is ${name}, which Penumbra does not read; give the model as ICGEM's .gfc, or as columns n, m, C, S`,
    );
}

/** Reads ICGEM's .gfc format, or NGA's columns n, m, C, S, whose constants are EGM96's. */
export function readGravityField(text: string, { degree, order, epoch, name }: FieldRequest): GravityField {
  refuseOtherLayouts(text);
  const header = new Map<string, string>();
  const [c, s] = [0, 1].map(() => range(degree + 1).map((n) => new Array<number>(n + 1).fill(0)));
  const references = new Map<string, number>();
  const lines = text.split('\n');
  const firstTerm = lines.findIndex((line) => /^\s*end_of_head/i.test(line)) + 1;

  for (const [i, line] of lines.entries()) {
    const words = line
      .trim()
      .toLowerCase()
      .split(/[\s,;]+/, 12);
    if (/^\d+$/.test(words[0]) && /^\d+$/.test(words.at(1) ?? '')) words.unshift('gfc');
    if (i < firstTerm || !TERM.test(words[0])) {
      if (words.length > 1) header.set(HEADER_KEYS[words[0]] ?? words[0].replace(/^earth_/, ''), line.trim().split(/\s+/)[1]);
      continue;
    }
    at(`line ${i + 1}`, () => {
      const n = parseNumber(words.at(1) ?? '', 'the degree');
      const m = parseNumber(words.at(2) ?? '', 'the order');
      if (!Number.isInteger(n + m) || !Number.isInteger(m) || m < 0 || m > n)
        throw new InputError(`there is no term of degree ${n} and order ${m}`);
      if (n < 2 || n > degree) return;
      const weight = weightOf(words, header.get('format')?.toLowerCase() === 'icgem2.0', epoch, references, `${n},${m}`);
      const scale = weight / (/^(unnormalized|no)$/i.test(header.get('norm') ?? '') ? normalisation(n, m) : 1);
      const cosine = parseNumber(words.at(3) ?? '', 'C');
      const sine = parseNumber(words.at(4) ?? (m ? '' : '0'), 'S');
      if (Math.hypot(cosine, sine) * Math.abs(scale) > 0.01)
        throw new InputError(`C = ${cosine}, S = ${sine} is far too large for the Earth`);
      c[n][m] += scale * cosine;
      s[n][m] += scale * sine;
    });
  }

  for (let n = 2; n <= degree; n++) {
    const m = range(Math.min(n, order) + 1).find((m) => !references.has(`${n},${m}`));
    if (m !== undefined)
      throw new InputError(
        `it has no term of degree ${n} and order ${m}, which forces.degree = ${degree} and forces.order = ${order} need`,
      );
  }
  const constant = (key: string, usual: number): number => {
    const value = parseNumber(header.get(key) ?? String(usual), key);
    if (Math.abs(value / usual - 1) > 0.01)
      throw new InputError(`its ${key} is ${value}, which is not the Earth's in metres and seconds`);
    return value;
  };
  const mass = constant('gravity_constant', MU_KM3_S2 * 1e9) / (MU_KM3_S2 * 1e9);
  const scaled = (table: number[][]): number[][] => table.map((row) => row.map((value) => mass * value));
  return {
    name: header.get('modelname') ?? name,
    radius: constant('radius', EARTH_RADIUS_KM * 1e3) / 1e3 / DU_KM,
    degree,
    order,
    c: scaled(c),
    s: scaled(s),
  };
}

/** What a line's coefficients count for at the epoch. `references` holds each term's reference day. */
function weightOf(words: string[], hasIntervals: boolean, epoch: number, references: Map<string, number>, term: string): number {
  const kind = words[0];
  const periodic = kind === 'acos' || kind === 'asin';
  const extra = words.slice(5, periodic ? -1 : undefined);
  let reference = references.get(term) ?? epoch;
  if (hasIntervals && kind !== 'gfc') {
    reference = dayOf(extra.at(-2));
    if (epoch < reference || epoch >= dayOf(extra.at(-1))) return 0;
  } else if (kind === 'gfct') reference = dayOf(extra.at(-1));
  if (kind.startsWith('gfc')) {
    if (references.has(term)) throw new InputError(`the term ${term} stands twice`);
    references.set(term, reference);
    return 1;
  }
  const years = (epoch - reference) / YEAR_DAYS;
  if (!periodic) return years;
  const period = parseNumber(words[words.length - 1], 'the period');
  if (!(period > 0)) throw new InputError(`the period must be positive, not ${period}`);
  return (kind === 'acos' ? Math.cos : Math.sin)((TAU * years) / period);
}

function dayOf(word = ''): number {
  const match = /^(\d{4})(\d\d)(\d\d)(\.\d*)?$/.exec(word);
  if (!match) throw new InputError(`the date must be yyyymmdd, not ${shown(word)}`);
  return calendarDay(Number(match[1]), Number(match[2]), Number(match[3]));
}
