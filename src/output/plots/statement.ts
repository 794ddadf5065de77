import type { Disposal } from '../../analysis/disposal.js';
import { NEEDED_SHARE, RULES } from '../../analysis/rules.js';
import { EARTH_RADIUS_KM } from '../../basics/constants.js';
import { counted } from '../../basics/errors.js';
import { ELEMENT_FRAMES, frameAxesAt, frameOf } from '../../basics/frames.js';
import { elementRow } from '../../basics/rows.js';
import { formatDate, parseInstant } from '../../basics/time.js';
import { SURFACE_KEYS, type SurfaceKeys } from '../../input/objects/object-schema.js';
import type { Identified } from '../../input/scenario/identity.js';
import type { Scenario } from '../../input/scenario/schema.js';
import { DRAWN } from '../../input/scenario/sources/disposal-draws.js';
import { LAST_OBSERVED_DAY } from '../../models/atmosphere/space-weather.js';
import { FORCES } from '../../models/forces/table.js';
import { methodNamed } from '../../models/methods/table.js';
import { valueText } from '../../result/fields.js';
import { findingsOf, type Row } from '../disposal-findings.js';
import { spanText } from './caption.js';
import { drawPlot, legendOf, type Plot } from './sheet.js';
import { FAINT_INK, figure, legend, line, text, wrapped } from './svg.js';

// The disposal of one object as a page of A4, to be filed. The page grows if its inputs need more room.

const PAGE = { width: 794, height: 1123, margin: 56, labelWidth: 118, leastPlot: 150 };

export interface Statement extends Partial<Pick<Identified, 'identity'>> {
  scenario: Scenario;
  disposal: Disposal;
  cautions?: (string | null)[];
  plot?: Plot;
}

const entriesOf = (table: object): [string, unknown][] => Object.entries(table).filter(([, value]) => value !== undefined);

/** As TOML, with no space to break a line at. */
function inlineText(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(inlineText).join()}]`;
  return `{${settingsOf(value).join()}}`;
}

/** Each value by its whole key, as --set takes it. */
const settingsOf = (table: object, prefix = ''): string[] =>
  entriesOf(table).flatMap(([key, value]) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? settingsOf(value, `${prefix}${key}.`)
      : `${prefix}${key}=${inlineText(value)}`,
  );

function objectRows({ disposal: { object }, scenario }: Statement): Row[] {
  if (!object) return [];
  const { id, name, epoch, position_km, velocity_km_s, ballistic_sigma: sigma } = object;
  const [a, e, i, node, perigee] = elementRow(
    [...position_km, ...velocity_km_s],
    frameAxesAt(frameOf(scenario), parseInstant(epoch)).axes,
  );
  const heights = [1 - e, 1 + e].map((share) => (a * share - EARTH_RADIUS_KM).toFixed(0)).join(' × ');
  const angles = `i = ${i.toFixed(2)}°, Ω = ${node.toFixed(2)}°${e > 1e-4 ? `, ω = ${perigee.toFixed(2)}°` : ''}`;
  const bodyOf = (keys: SurfaceKeys): string[] =>
    SURFACE_KEYS.flatMap((key) => (keys[key] === undefined ? [] : valueText(key, +keys[key].toPrecision(4))));
  const spread = sigma ? ` The coefficient's logarithm is drawn with a standard deviation of ${sigma.toFixed(2)}.` : '';
  const changes = (scenario.changes ?? []).map(({ days, date, delta_v_rtn_m_s: impulse, ...body }) => {
    const parts = [
      ...bodyOf(body),
      ...(impulse ? [`an impulse of (${impulse.join(', ')}) m/s, radial, transverse and normal`] : []),
    ];
    return `${date ? `On ${date}` : `After ${counted(days ?? 0, 'day')}`}: ${parts.join(', ')}.`;
  });
  return [
    ['Object', `${name ? `${name} (${id})` : `Its id is ${id}`}, with ${bodyOf(object).join(', ')}.${spread}`],
    [
      'Orbit',
      `${heights} km, ${angles} in ${ELEMENT_FRAMES[scenario.frame]}, on ${epoch.slice(0, 19)} UTC. ${changes.join(' ')}`,
    ],
  ];
}

function modelRows({ scenario, disposal, cautions = [] }: Statement): Row[] {
  const { forces, integrator, changes = [] } = scenario;
  const acting = FORCES.flatMap((force) => force.caption({ ...forces, ...methodNamed(integrator.method).omitted }) || []);
  const hasRealSun = forces.drag && forces.solar_activity === 'observed' && !forces.exponential_atmosphere;
  const future = disposal.drawn?.includes(DRAWN.sun) ? 'each draw has solar cycles of its own' : 'it follows a mean cycle';
  const sun =
    hasRealSun && ` The Sun's activity is the observed one until ${formatDate(LAST_OBSERVED_DAY)}, and after that ${future}.`;
  const rules = RULES.map(({ name, source, remark }) => `${name}: ${source}.${remark ? ` ${remark}` : ''}`);
  const checked = disposal.rules.length
    ? `Only each rule's condition on the lifetime is checked. ${rules.join(' ')}`
    : 'The graveyard rule is that of the IADC Space Debris Mitigation Guidelines, section 5.3.1.';
  return [
    ['Rules', `A condition is met if the 95% interval of its share lies above ${100 * NEEDED_SHARE}%. ${checked}`],
    [
      'Model',
      `${acting.join(', ')}, by the ${methodNamed(integrator.method).name} method.${sun || ''} The mission ends ${disposal.mission_years ? `${spanText(disposal.mission_years)} after` : 'at'} the epoch.`,
    ],
    [
      'Left out',
      `Collisions, break-ups, the risk on the ground, the reliability of the disposal, and any manoeuvre${changes.length ? ' but the listed changes' : ''}, also during the mission. ` +
        `Changes of attitude, winds, the course of a storm, and the slow cooling of the thermosphere. ${cautions.join(' ')}`,
    ],
  ];
}

function inputRows({ scenario, disposal, identity }: Statement): Row[] {
  const inputs = { ...scenario, output: undefined, regions: undefined, indicators: undefined, gali_order: undefined };
  const files = Object.entries(identity?.settings ?? {}).flatMap(([key, value]) =>
    value.startsWith('the content') ? `${key}: ${value}.` : [],
  );
  const isFromFile = scenario.catalogue !== undefined;
  return [
    ['Inputs', [...settingsOf(inputs), ...files].join(' ')],
    ...(isFromFile ? [['From its file', settingsOf(disposal.object ?? {}).join(' ')] as Row] : []),
  ];
}

/** As SVG. */
export function drawStatement(statement: Statement, release: string): string {
  const { width, margin, labelWidth, leastPlot } = PAGE;
  const { disposal, scenario, plot } = statement;
  const title = disposal.regime === 'leo' ? 'Statement of orbital lifetime' : 'Statement of disposal';
  const body = [text(width / 2, 60, title, { 'font-size': 22, 'text-anchor': 'middle' })];
  let top = 80;
  const addRows = (rows: Row[], size: number): void => {
    for (const [label, content] of rows) {
      const lines = wrapped(content, width - 2 * margin - labelWidth, size);
      body.push(
        line(margin, top, width - margin, top, '#cccccc'),
        text(margin, top + 15, label, { 'font-size': 11, fill: FAINT_INK }),
      );
      body.push(...lines.map((words, k) => text(margin + labelWidth, top + 15 + 1.3 * size * k, words, { 'font-size': size })));
      top += 9 + 1.3 * size * lines.length;
    }
  };
  addRows([...objectRows(statement), ...findingsOf(disposal)], 11);
  addRows([...modelRows(statement), ...inputRows(statement)], 9);
  const height = Math.max(PAGE.height, top + leastPlot + 140);
  const box = { x: margin + 62, y: top + 14, width: width - 2 * margin - 62, height: height - top - 140 };
  if (plot) body.push(drawPlot(plot, box), legend(box.x, height - 66, box.width, legendOf([plot])).svg);
  body.push(text(margin, height - 36, `${disposal.note} Penumbra ${release}, seed ${scenario.seed}.`, { 'font-size': 9 }));
  return figure(width, height, { title: '', body, caption: '' });
}
