import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname } from 'node:path';
import { InputError } from '../../errors.js';
import { makeFolder, writeAtomically } from '../files.js';
import { packagePath } from '../package-files.js';

/** Two pixels to a unit give a figure some 250 dots an inch across a page. */
const ZOOM = 2;

let renderer: Promise<(svg: string) => Uint8Array> | undefined;

async function loadRenderer(): Promise<(svg: string) => Uint8Array> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')));
  const font = { fontBuffers: [readFileSync(packagePath('dist', 'font', 'DejaVuSans.ttf'))], defaultFontFamily: 'DejaVu Sans' };
  return (svg) => {
    const drawing = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: ZOOM } });
    const image = drawing.render();
    const png = image.asPng();
    image.free();
    drawing.free();
    return png;
  };
}

/** Saves a figure as PNG or SVG, by the path's ending. */
export async function saveFigure(path: string, svg: string): Promise<void> {
  const ending = extname(path).toLowerCase();
  if (ending !== '.png' && ending !== '.svg') throw new InputError(`${path}: a figure's name must end in .png or .svg`);
  makeFolder(dirname(path));
  writeAtomically(path, [ending === '.svg' ? Buffer.from(svg) : (await (renderer ??= loadRenderer()))(svg)]);
}
