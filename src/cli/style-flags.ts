import { Option, type Command } from 'commander';
import { COLOUR_MAPS, CURVES, FIGURE_FORMATS, TIME_UNITS, type MapStyle } from '../internal.js';
import { number } from './options.js';

export interface StyleFlags extends Pick<
  MapStyle,
  'field' | 'min' | 'max' | 'log' | 'contours' | 'curves' | 'title' | 'caption'
> {
  colourMap?: MapStyle['colour_map'];
  colormap?: MapStyle['colour_map'];
  timeUnit?: MapStyle['time_unit'];
  figureSize?: string;
  format?: string;
}

/** One whole number is a count, unless a comma follows it. */
const levels = (text: string): number | number[] =>
  /^\d+$/.test(text) ? Number(text) : text.split(',').filter(Boolean).map(number);

export function addStyleFlags(command: Command): Command {
  return command
    .optionsGroup('Figure:')
    .option('--field <name>', 'what a map shows, like max_eccentricity or lifetime_years')
    .option('--min <value>', 'the lower colour limit', number)
    .option('--max <value>', 'the upper colour limit', number)
    .addOption(new Option('--colour-map <name>', 'the colour scale').choices(COLOUR_MAPS))
    .addOption(new Option('--colormap <name>').choices(COLOUR_MAPS).hideHelp())
    .option('--log', 'a logarithmic colour scale')
    .option('--no-log', 'a linear one')
    .option('--contours <levels>', 'about how many contours to draw, like 5, or their levels, like 2,4.5', levels)
    .addOption(new Option('--curves <name>', 'resonances to draw over a map').choices(CURVES))
    .addOption(new Option('--time-unit <name>', 'how times are shown').choices(TIME_UNITS))
    .option('--title <text>', 'in place of the usual title; "" leaves it out')
    .option('--caption <text>', 'in place of the usual caption; "" leaves it out')
    .option('--figure-size <WxH>', 'like 800x600, 170x120mm or 6x4in; a PNG has twice as many pixels')
    .addOption(new Option('--format <name>', 'the kind of file (default: png)').choices(FIGURE_FORMATS));
}

export function styleFrom(flags: StyleFlags): MapStyle {
  const { field, min, max, log, contours, curves, title, caption, colourMap, colormap, timeUnit, figureSize } = flags;
  return {
    field,
    min,
    max,
    log,
    contours,
    curves,
    title,
    caption,
    colour_map: colourMap ?? colormap,
    time_unit: timeUnit,
    size: figureSize,
  };
}
