import { dirname, extname } from 'node:path';
import { InputError } from '../../basics/errors.js';
import { makeFolder, writeAtomically } from '../files.js';
import { packagePath } from '../package-files.js';

/** Two pixels to a unit give a figure some 250 dots an inch across a page. */
const ZOOM = 2;

async function pngOf(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  const font = {
    fontFiles: [packagePath('dist', 'font', 'DejaVuSans.ttf')],
    loadSystemFonts: false,
    defaultFontFamily: 'DejaVu Sans',
  };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: ZOOM }, logLevel: 'off' }).render().asPng();
}

/** Saves a figure as PNG or SVG, by the path's ending. */
export async function saveFigure(path: string, svg: string): Promise<void> {
  const ending = extname(path).toLowerCase();
  if (ending !== '.png' && ending !== '.svg') throw new InputError(`${path}: a figure's name must end in .png or .svg`);
  makeFolder(dirname(path));
  writeAtomically(path, [ending === '.svg' ? Buffer.from(svg) : await pngOf(svg)]);
}
