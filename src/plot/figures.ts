import { InputError } from '../errors.js';
import type { Result } from '../result/result.js';
import { drawMap, type MapStyle } from './map.js';
import { drawElements, drawPopulation, FEW_OBJECTS } from './objects.js';

/** The figures that suit a result, as SVG by name: `map`, or `elements`, `population` or both. */
export function drawFigures(result: Result, style: MapStyle = {}): Record<string, string> {
  if (result.grid) return { map: drawMap(result, style) };
  if (Object.values(style).some((value) => value !== undefined))
    throw new InputError('a field and colour limits are for maps, and this result is a list of objects');
  const { history, status } = result;
  return {
    ...(history && status.length <= FEW_OBJECTS && { elements: drawElements(result, history) }),
    ...((!history || status.length > 1) && { population: drawPopulation(result) }),
  };
}
