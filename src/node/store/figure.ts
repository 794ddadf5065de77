import { dirname, extname } from 'node:path';
import { InputError } from '../../basics/errors.js';
import { makeFolder, writeAtomically } from '../files.js';
import { packagePath } from '../package-files.js';
import { pdfOf } from './pdf.js';

/** Two pixels to a unit give a figure some 250 dots an inch across a page. */
const ZOOM = 2;

const fontPath = (): string => packagePath('dist', 'font', 'DejaVuSans.ttf');

async function pngOf(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  const font = {
    fontFiles: [fontPath()],
    loadSystemFonts: false,
    defaultFontFamily: 'DejaVu Sans',
  };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: ZOOM }, logLevel: 'off' }).render().asPng();
}

const ENCODERS: Partial<Record<string, (svg: string) => Promise<Uint8Array> | Uint8Array>> = {
  '.png': pngOf,
  '.svg': (svg) => Buffer.from(svg),
  '.pdf': (svg) => pdfOf(svg, fontPath()),
};

/** Saves one of our figures as PNG, SVG or PDF, by the path's ending. */
export async function saveFigure(path: string, svg: string): Promise<void> {
  const encoded = ENCODERS[extname(path).toLowerCase()];
  if (!encoded) throw new InputError(`${path}: a figure's name must end in .png, .svg or .pdf`);
  makeFolder(dirname(path));
  writeAtomically(path, [await encoded(svg)]);
}
