import { readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError, messageOf, shown } from '../../basics/errors.js';
import { makeFolder, writeAtomically } from '../files.js';
import { packagePath } from '../package-files.js';
import { pdfOf } from './pdf.js';

/** Two pixels to a unit give a figure some 250 dots an inch across a page. */
const ZOOM = 2;

const fontPath = (): string => packagePath('dist', 'font', 'DejaVuSans.ttf');

async function pngOf(svg: string): Promise<Uint8Array> {
  const { renderAsync } = await import('@resvg/resvg-js');
  const font = {
    fontFiles: [fontPath()],
    loadSystemFonts: false,
    defaultFontFamily: 'DejaVu Sans',
  };
  return (await renderAsync(svg, { font, fitTo: { mode: 'zoom', value: ZOOM }, logLevel: 'off' })).asPng();
}

const ENCODERS: Partial<Record<string, (svg: string) => Promise<Uint8Array> | Uint8Array>> = {
  '.png': pngOf,
  '.svg': (svg) => Buffer.from(svg),
  '.pdf': (svg) => pdfOf(svg, fontPath()),
};

/** The font has all of these, so a figure with no others need not open it. */
const USUAL_LETTERS = /[\s -~\u00a0-\u017f\u03a3-\u03c9\u2010-\u2027\u2074-\u207f\u2212]/g;

async function missingLetters(svg: string): Promise<string[]> {
  const letters = [...new Set(svg.replace(USUAL_LETTERS, ''))];
  if (letters.length === 0) return [];
  const font = (await import('fontkit')).create(readFileSync(fontPath()));
  return letters.filter((letter) => 'hasGlyphForCodePoint' in font && !font.hasGlyphForCodePoint(letter.codePointAt(0) ?? 0));
}

async function encoded(path: string, svg: string): Promise<Uint8Array> {
  const encode = ENCODERS[extname(path).toLowerCase()];
  if (!encode) throw new InputError(`${path}: a figure's name must end in .png, .svg or .pdf`);
  return encode(svg);
}

async function store(path: string, svg: string, bytes: Uint8Array, onWarning?: (message: string) => void): Promise<void> {
  makeFolder(dirname(path));
  writeAtomically(path, [bytes]);
  const missing = /\.svg$/i.test(path) || !onWarning ? [] : await missingLetters(svg);
  if (missing.length)
    onWarning?.(`${path}: the font lacks the letters ${shown(missing.join(''))}, which show as boxes; an SVG figure keeps them`);
}

/** Saves one of our figures as PNG, SVG or PDF, by the path's ending. */
export async function saveFigure(path: string, svg: string, onWarning?: (message: string) => void): Promise<void> {
  await store(path, svg, await encoded(path, svg), onWarning);
}

/**
 * Writes a result's data and then its figures, in `format` unless a name has an ending, and resolves to all their paths.
 * Other threads render the figures while the data is written. The data is safe by then, so a figure that fails is only a warning.
 */
export async function saveWithFigures(
  folder: string,
  writeData: () => string[] | Promise<string[]>,
  draw: () => Record<string, string>,
  onWarning?: (message: string) => void,
  format = 'png',
): Promise<string[]> {
  const rendered = Promise.resolve().then(() =>
    Promise.all(
      Object.entries(draw()).map(async ([name, svg]) => {
        const path = join(folder, extname(name) ? name : `${name}.${format}`);
        return { path, svg, bytes: await encoded(path, svg) };
      }),
    ),
  );
  await Promise.race([rendered.catch(() => undefined), setImmediate()]);
  const data = await writeData();
  const paths: string[] = [];
  try {
    for (const { path, svg, bytes } of await rendered) {
      await store(path, svg, bytes, onWarning);
      paths.push(path);
    }
  } catch (error) {
    onWarning?.(`the result is stored in ${folder}, but a figure could not be drawn: ${messageOf(error)}`);
  }
  return [...paths, ...data];
}
