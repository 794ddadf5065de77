import { readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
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

/** Saves one of our figures as PNG, SVG or PDF, by the path's ending. */
export async function saveFigure(path: string, svg: string, onWarning?: (message: string) => void): Promise<void> {
  const ending = extname(path).toLowerCase();
  const encoded = ENCODERS[ending];
  if (!encoded) throw new InputError(`${path}: a figure's name must end in .png, .svg or .pdf`);
  makeFolder(dirname(path));
  writeAtomically(path, [await encoded(svg)]);
  const missing = ending === '.svg' || !onWarning ? [] : await missingLetters(svg);
  if (missing.length)
    onWarning?.(`${path}: the font lacks the letters ${shown(missing.join(''))}, which show as boxes; an SVG figure keeps them`);
}

/** Saves a stored result's figures, in `format` unless a name has an ending, and resolves to their paths. The result is safe, so a failure is only a warning. */
export async function saveFigures(
  folder: string,
  draw: () => Record<string, string>,
  onWarning?: (message: string) => void,
  format = 'png',
): Promise<string[]> {
  const paths: string[] = [];
  try {
    for (const [name, svg] of Object.entries(draw())) {
      const path = join(folder, extname(name) ? name : `${name}.${format}`);
      await saveFigure(path, svg, onWarning);
      paths.push(path);
    }
  } catch (error) {
    onWarning?.(`the result is stored in ${folder}, but a figure could not be drawn: ${messageOf(error)}`);
  }
  return paths;
}
