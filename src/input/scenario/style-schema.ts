import * as z from 'zod';
import { InputError, shown } from '../../basics/errors.js';
import { flag, oneOf, readable, table, wholeNumber } from '../../basics/validation.js';

export const COLOUR_MAPS = ['viridis', 'cividis', 'magma', 'inferno', 'plasma', 'turbo', 'grey', 'blue-red'] as const;
export const TIME_UNITS = ['years', 'days', 'dates'] as const;
export const CURVES = ['lunisolar', 'radiation', 'all', 'none'] as const;
export const FIGURE_FORMATS = ['png', 'svg', 'pdf'] as const;
const MOST_CONTOURS = 50;

const PIXELS_PER_UNIT: Partial<Record<string, number>> = { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };
const SIDES = { least: 200, greatest: 4000 };

/** The width and the height in pixels, of which an inch has 96. */
export function parseFigureSize(size: string): [number, number] {
  const [, width, height, unit = 'px'] = (/^([\d.]+) ?[x×] ?([\d.]+) ?([a-z]+)?$/.exec(size.trim().toLowerCase()) ?? []) as (
    string | undefined
  )[];
  const [across, up] = [width, height].map((side) => Number(side) * (PIXELS_PER_UNIT[unit] ?? NaN));
  if (Math.min(across, up) >= SIDES.least && Math.max(across, up) <= SIDES.greatest) return [across, up];
  throw new InputError(
    `${shown(size)} is not like "800x600" or "170x120mm", with sides from ${SIDES.least} to ${SIDES.greatest} px`,
  );
}

const words = z.string({ error: 'must be text' }).max(2000, { error: 'must be at most 2000 characters' });

/** The keys of [output] that say how figures look. `penumbra plot` has a flag for each. */
export const STYLE_KEYS = {
  title: words.optional().describe("The figure's title. An empty one is left out."),
  caption: words.optional().describe("The figure's caption. An empty one is left out."),
  size: readable(parseFigureSize, 'must be text like "800x600"')
    .optional()
    .describe('The size of the figure, like "800x600" or "170x120mm".'),
  time_unit: oneOf(TIME_UNITS).optional().describe('How times are shown.'),
  colour_map: oneOf(COLOUR_MAPS).optional().describe('The colour scale.'),
  min: z.number({ error: 'must be a number' }).optional().describe('The lower colour limit, in the unit that is shown.'),
  max: z.number({ error: 'must be a number' }).optional().describe('The upper colour limit, in the unit that is shown.'),
  log: flag.optional().describe('Whether the colour scale is logarithmic.'),
  contours: z
    .union([wholeNumber(0, MOST_CONTOURS), z.array(z.number()).max(MOST_CONTOURS)], {
      error: `must be a count up to ${MOST_CONTOURS}, or a list of levels`,
    })
    .optional()
    .describe('About how many contours to draw, or a list of their levels.'),
  curves: oneOf(CURVES).optional().describe('The secular resonances to draw over a map.'),
};

export const StyleSchema = table(STYLE_KEYS);
export type StyleKeys = z.output<typeof StyleSchema>;
