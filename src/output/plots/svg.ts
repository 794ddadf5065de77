export const INK = '#1a1a1a';
export const FAINT_INK = '#555555';
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999'];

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

/** A white page with a title, the body, and then a legend and a caption below `height`. */
export function figure(
  width: number,
  height: number,
  parts: { title: string; body: string[]; legend?: [string, string][]; caption: string },
): string {
  const margin = 24;
  const key = legend(margin, height + 8, width - 2 * margin, parts.legend ?? []);
  const lines = [''];
  for (const word of parts.caption.split(' ')) {
    if (widthOf(`${lines[lines.length - 1]} ${word}`, 11) > width - 2 * margin) lines.push(word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  const top = height + 10 + key.height;
  const whole = top + 15 * lines.length + 4;
  const content = [
    element('rect', { width, height: whole, fill: 'white' }),
    text(width / 2, 28, parts.title, { 'font-size': 16, 'text-anchor': 'middle' }),
    ...parts.body,
    key.svg,
    ...lines.map((words, i) => text(margin, top + 15 * i, words.trim(), { 'font-size': 11, fill: FAINT_INK })),
  ];
  const page = { xmlns: 'http://www.w3.org/2000/svg', width, height: whole, viewBox: `0 0 ${width} ${whole}` };
  return element(
    'svg',
    { ...page, 'font-family': 'DejaVu Sans, Verdana, sans-serif', 'font-size': 13, fill: INK },
    `\n${content.join('\n')}\n`,
  );
}
