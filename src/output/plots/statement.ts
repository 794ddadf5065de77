// The lifetime of one object as a page of A4, to be filed.
import { drawnIn, type LifetimeForecast } from '../../analysis/lifetime/forecast.js';
import { RULES, verdictOn } from '../../analysis/lifetime/rules.js';
import type { BallisticSource } from '../../input/objects/member.js';
import type { Scenario } from '../../input/scenario/schema.js';
import { FORCES } from '../../models/forces/table.js';
import { spanText } from './caption.js';
import { decayPlot } from './lifetime.js';
import { drawPlot, legendOf } from './sheet.js';
import { FAINT_INK, figure, legend, line, text, wrapped } from './svg.js';

const PAGE = { width: 794, height: 1123, margin: 56, labelWidth: 130, fontSize: 12, leading: 16 };
/** A user's name for an object, or for a file, is cut to this, so that the page stays one. */
const LONGEST_TEXT = 420;

const SOURCES: Record<BallisticSource, string> = {
  given: 'as given',
  history: 'from the decay in its element sets',
  'decay-rate': 'from the rate of decay in one element set',
  size: 'from its size and mass',
  assumed: 'assumed from its kind',
};

function rowsOf(forecast: LifetimeForecast, { forces, orbit, objects }: Scenario): [label: string, content: string][] {
  const [object] = forecast.lifetimes;
  const { id, name, epoch, years, dates, mass_kg: mass, ballistic_source: source, ballistic_sigma: sigma } = object;
  const area = (orbit ?? objects?.[0])?.area_m2;
  const fixed = (value: number | null, digits = 0): string => value?.toFixed(digits) ?? 'unknown';
  const when = (key: keyof typeof years): string =>
    years[key] === null
      ? `beyond ${spanText(forecast.years)}`
      : `${String(dates[key]?.slice(0, 10))} (${fixed(years[key], 2)} years)`;
  const limits = [
    object.averaging_limit && `Averaging fails for this orbit, since ${object.averaging_limit}.`,
    object.range_limit && `The range may be too narrow: ${object.range_limit}.`,
  ];
  return [
    [
      'Object',
      [
        name ? `${name.slice(0, 60)} (${id.slice(0, 40)})` : `Number ${id.slice(0, 60)}`,
        mass && `${mass} kg`,
        area && `${area} m²`,
      ]
        .filter(Boolean)
        .join(', '),
    ],
    [
      'Drag',
      `Cd A / m = ${object.ballistic_m2_kg.toPrecision(3)} m²/kg, ${source ? SOURCES[source] : 'since no area is given'}. Its logarithm is drawn with a standard deviation of ${fixed(sigma ?? 0, 2)}.`,
    ],
    [
      'Orbit',
      `${fixed(object.perigee_height_km)} × ${fixed(object.apogee_height_km)} km in mean elements, inclined ${fixed(object.i_deg, 1)}°, at ${epoch.slice(0, 19)} UTC.`,
    ],
    ['Forces', `${FORCES.flatMap((force) => force.caption(forces) || []).join(', ')}.`],
    [
      'Assumptions',
      `The mission ends at that instant, and the object is then left alone and whole. There are ${forecast.draws} draws of ${drawnIn(forecast)}, by the averaged method.`,
    ],
    [
      'Re-entry',
      `The median is ${when('p50')}. Nine draws in ten fall from ${when('p5')} to ${when('p95')}. ${limits.filter(Boolean).join(' ')}`,
    ],
    ...RULES.map((rule): [string, string] => [
      `${rule.years}-year rule`,
      `${verdictOn(object, rule).replace(/^./, (letter) => letter.toUpperCase())}. The rule: ${rule.names}.`,
    ]),
  ];
}

/** As SVG. The forecast is of one object. */
export function drawStatement(forecast: LifetimeForecast, scenario: Scenario, release: string): string {
  const { width, height, margin, labelWidth, fontSize, leading } = PAGE;
  const small = { 'font-size': fontSize };
  const body = [text(width / 2, 64, 'Statement of orbital lifetime', { 'font-size': 22, 'text-anchor': 'middle' })];
  let top = 88;
  for (const [label, content] of rowsOf(forecast, scenario)) {
    const lines = wrapped(content.slice(0, LONGEST_TEXT), width - 2 * margin - labelWidth, fontSize);
    body.push(line(margin, top, width - margin, top, '#cccccc'), text(margin, top + 19, label, { ...small, fill: FAINT_INK }));
    body.push(...lines.map((words, k) => text(margin + labelWidth, top + 19 + leading * k, words, small)));
    top += 14 + leading * lines.length;
  }
  const box = { x: margin + 56, y: top + 24, width: width - 2 * margin - 56, height: height - top - 190 };
  const plot = decayPlot(forecast);
  if (plot) body.push(drawPlot(plot, box), legend(box.x, height - 96, box.width, legendOf([plot])).svg);
  body.push(
    text(
      margin,
      height - 52,
      `This is an analysis under the stated assumptions, and no certificate. Penumbra ${release}.`,
      small,
    ),
  );
  return figure(width, height, { title: '', body, caption: '' });
}
