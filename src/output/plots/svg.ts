import { parseFigureSize, type StyleKeys } from '../../input/scenario/style-schema.js';

export const INK = '#1a1a1a';
export const FAINT_INK = '#555555';
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999'];

export const colourOf = (k: number): string => PALETTE[k % PALETTE.length];

type Attributes = Record<string, string | number>;

/** Users' text stays text, and characters that XML forbids are dropped. */
const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? +value.toFixed(2) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}>${content}</${name}>`;
}

export const text = (x: number, y: number, content: string, attributes: Attributes = {}): string =>
  element('text', { x, y, ...attributes }, escaped(content));

export const uprightText = (x: number, y: number, content: string): string =>
  text(0, 0, content, { transform: `translate(${x} ${y}) rotate(-90)`, 'text-anchor': 'middle' });

export const line = (x1: number, y1: number, x2: number, y2: number, stroke = INK): string =>
  element('line', { x1, y1, x2, y2, stroke });

/** About how wide DejaVu Sans sets a text. */
const widthOf = (content: string, size: number): number => 0.56 * size * content.length;

/** A row of coloured squares with their meanings, which wraps at `width`. */
export function legend(
  x: number,
  y: number,
  width: number,
  entries: [colour: string, meaning: string][],
): { svg: string; height: number } {
  let left = 0;
  let row = 0;
  const items = entries.map(([fill, whole]) => {
    const meaning = whole.length > 48 ? `${whole.slice(0, 47)}…` : whole;
    const size = 36 + widthOf(meaning, 12);
    if (left > 0 && left + size > width) [left, row] = [0, row + 1];
    const from = x + left;
    const base = y + 18 * row;
    left += size;
    return (
      element('rect', { x: from, y: base - 10, width: 11, height: 11, fill }) +
      text(from + 16, base, meaning, { 'font-size': 12 })
    );
  });
  return { svg: items.join(''), height: entries.length ? 18 * (row + 1) + 4 : 0 };
}

export interface Parts {
  title: string;
  body: string[];
  legend?: [string, string][];
  caption: string;
}

/** What a user may change of any figure. */
export type PageStyle = Pick<StyleKeys, 'title' | 'caption' | 'size'>;

const MARGIN = 24;
const TITLE_SIZE = 16;
const CAPTION_SIZE = 11;
const CAPTION_LEADING = 15;

export function wrapped(caption: string, width: number, size = CAPTION_SIZE): string[] {
  const lines: string[] = [];
  // A word that is longer than a line is broken.
  const longest = Math.max(20, Math.floor(width / widthOf('m', size)));
  for (const word of caption.match(new RegExp(`[^ ]{1,${longest}}`, 'gu')) ?? []) {
    const longer = `${lines.at(-1) ?? ''} ${word}`;
    if (lines.length && widthOf(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** The legend and the caption, from `top` down. */
export function footerOf(
  width: number,
  top: number,
  parts: Pick<Parts, 'legend' | 'caption'>,
  style: PageStyle,
): { svg: string[]; height: number } {
  const key = legend(MARGIN, top + 8, width - 2 * MARGIN, parts.legend ?? []);
  const lines = wrapped(style.caption ?? parts.caption, width - 2 * MARGIN);
  const first = top + 10 + key.height;
  const caption = lines.map((words, i) =>
    text(MARGIN, first + CAPTION_LEADING * i, words, { 'font-size': CAPTION_SIZE, fill: FAINT_INK }),
  );
  return { svg: [key.svg, ...caption], height: lines.length ? 14 + key.height + CAPTION_LEADING * lines.length : key.height };
}

/** A white page with a title, the body, and then a legend and a caption below `height`. It is scaled to fit a size that is given. */
export function figure(width: number, height: number, parts: Parts, style: PageStyle = {}): string {
  const footer = footerOf(width, height, parts, style);
  const whole = height + footer.height;
  const title = style.title ?? parts.title;
  const titleSize = Math.min(TITLE_SIZE, (width - MARGIN) / widthOf(title, 1));
  const content = [
    element('rect', { width, height: whole, fill: 'white' }),
    text(width / 2, 28, title, { 'font-size': titleSize, 'text-anchor': 'middle' }),
    ...parts.body,
    ...footer.svg,
  ];
  const [mostWidth, mostHeight] = style.size === undefined ? [width, whole] : parseFigureSize(style.size);
  const scale = Math.min(mostWidth / width, mostHeight / whole);
  const page = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: scale * width,
    height: scale * whole,
    viewBox: `0 0 ${width} ${whole}`,
  };
  return element(
    'svg',
    { ...page, 'font-family': 'DejaVu Sans, Verdana, sans-serif', 'font-size': 13, fill: INK },
    `\n${content.join('\n')}\n`,
  );
}
