import type { Result } from '../../analysis/result.js';
import { drawFromHistory } from './history.js';
import { drawMap } from './map.js';
import { drawElements, drawIndicators, drawPopulation, FEW_OBJECTS } from './objects.js';
import { drawBands, drawGabbard, drawRisk } from './study.js';
import { refuseMapKeys, styleOf, type MapStyle } from './style.js';

export const FIGURE_NAMES = ['map', 'elements', 'indicators', 'population', 'bands', 'gabbard', 'risk'] as const;

/** The figures that suit a result, as SVG by name. */
export function drawFigures(result: Result, given: MapStyle = {}): Record<string, string> {
  if ((given.x ?? given.y ?? given.spectrum) !== undefined) return drawFromHistory(result, given);
  if (result.grid) return { map: drawMap(result, given) };
  refuseMapKeys(given, 'is a list of objects');
  const { history, status, study, scenario } = result;
  const style = styleOf(scenario, given);
  const few = status.length <= FEW_OBJECTS ? history : undefined;
  const indicators = few && drawIndicators(result, few, style);
  if (scenario.system !== undefined) return indicators ? { indicators } : {};
  return {
    ...(study?.bands && status.length > 1 && { bands: drawBands(result, study.years, study.bands, style) }),
    ...(scenario.breakup && { gabbard: drawGabbard(result, style) }),
    ...(study?.risk && { risk: drawRisk(result, study.years, study.risk, style) }),
    ...(few && { elements: drawElements(result, few, style) }),
    ...(indicators && { indicators }),
    ...((!history || status.length > 1) && { population: drawPopulation(result, style) }),
  };
}
