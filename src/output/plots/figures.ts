import type { Result } from '../../analysis/result.js';
import { InputError } from '../../basics/errors.js';
import { drawIndicators } from './indicators.js';
import { drawMap, type MapStyle } from './map.js';
import { drawElements, drawPopulation, FEW_OBJECTS } from './objects.js';
import { drawBands, drawGabbard, drawRisk } from './study.js';

export const FIGURE_NAMES = ['map', 'elements', 'indicators', 'population', 'bands', 'gabbard', 'risk'] as const;

/** The figures that suit a result, as SVG by name. */
export function drawFigures(result: Result, style: MapStyle = {}): Record<string, string> {
  if (result.grid) return { map: drawMap(result, style) };
  if (Object.values(style).some((value) => value !== undefined))
    throw new InputError('a field and colour limits are for maps, and this result is a list of objects');
  const { history, status, study, scenario } = result;
  const few = status.length <= FEW_OBJECTS ? history : undefined;
  const indicators = few && drawIndicators(result, few);
  if (scenario.system !== undefined) return indicators ? { indicators } : {};
  return {
    ...(study?.bands && status.length > 1 && { bands: drawBands(result, study.years, study.bands) }),
    ...(scenario.breakup && { gabbard: drawGabbard(result) }),
    ...(study?.risk && { risk: drawRisk(result, study.years, study.risk) }),
    ...(few && { elements: drawElements(result, few) }),
    ...(indicators && { indicators }),
    ...((!history || status.length > 1) && { population: drawPopulation(result) }),
  };
}
