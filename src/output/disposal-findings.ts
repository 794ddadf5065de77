import type { Disposal } from '../analysis/disposal.js';
import { chanceText, judgementText } from '../analysis/rules.js';
import { YEAR_DAYS } from '../basics/constants.js';
import { counted } from '../basics/errors.js';
import { DRAWN } from '../input/scenario/sources/disposal-draws.js';

// What a disposal analysis found, in the words that both the command and the page use.

export type Row = [label: string, content: string];

const km = (height: number | null): string => (height === null ? 'not known' : `${height.toFixed(height < 2000 ? 0 : 1)} km`);
const yearsText = (years: number): string => counted(+years.toPrecision(3), 'year');

function lifetimeText({ lifetime_years: lifetimes, years, stays_clear, object, drawn = [] }: Disposal): string {
  // Drawn launches have no common date.
  const start = drawn.includes(DRAWN.launch) ? NaN : Date.parse(String(object?.epoch));
  const [early, median, late] = Object.values<number | null>({ ...lifetimes }).map((lifetime) => {
    if (lifetime === null) return `over ${yearsText(years)}`;
    const date = new Date(start + lifetime * YEAR_DAYS * 86_400_000);
    return `${yearsText(lifetime)}${Number.isNaN(start) ? '' : ` (${date.toISOString().slice(0, 10)})`}`;
  });
  if (stays_clear.of === 1 || lifetimes.p5 === null) return `It is ${median} from the epoch.`;
  return `The median is ${median} from the epoch. Nine draws in ten last from ${early} to ${late}.`;
}

function ruleRows({ rules, reentry_limit_years: limit, judgement, mission_years: mission }: Disposal): Row[] {
  const within = (years: number, start: string): string =>
    `Re-enters within ${yearsText(years)}${mission ? ` of the ${start.replace('of', 'of the')}` : ''}`;
  const rows = rules.map((rule): Row => [
    `${rule.name}, ${rule.years} years`,
    judgementText(rule, within(rule.years, rule.counted_from)),
  ]);
  const isUsual = rules.some(({ years }) => years === limit);
  return isUsual ? rows : [...rows, ['Your limit', judgementText(judgement, within(limit, 'end of mission'))]];
}

function highRows(disposal: Disposal): Row[] {
  const { meets_iadc_rule: meets, perigee_above_ring_km: above, iadc_least_perigee_above_ring_km: least, e, years } = disposal;
  const rule =
    `${meets ? 'Met' : 'Not met'} by the orbit as it is given. The perigee must lie ${least.toFixed(1)} km above the ring, with e up to 0.003. ` +
    `It lies ${above.toFixed(1)} km above it, with e = ${e.toFixed(4)}.`;
  const clear = disposal.judgement.share
    ? judgementText(disposal.judgement, `Stays clear of both protected regions for ${yearsText(years)}`)
    : 'Not known, since the orbit starts in the GEO region. To judge a graveyard orbit, give it as it is after the last impulse.';
  return [
    ...(meets === null ? [] : [['IADC, graveyard', rule] as Row]),
    ['Staying clear', clear],
    [
      'Least clearance',
      `The nearest that any draw comes to a protected region, in height, is ${km(disposal.least_clearance_km)}.`,
    ],
  ];
}

export function findingsOf(disposal: Disposal): Row[] {
  const { regime, enters_geo_region: crossing, lifetime_years, lowest_perigee_km, highest_apogee_km, drawn = [] } = disposal;
  const isHigh = regime !== 'leo' || (highest_apogee_km ?? 0) > 2000;
  const draws = disposal.stays_clear.of;
  const rows: (Row | false | null)[] = [
    (regime === 'leo' || lifetime_years.p5 !== null) && ['Lifetime', lifetimeText(disposal)],
    ...(regime === 'leo' ? ruleRows(disposal) : highRows(disposal)),
    isHigh && crossing && ['GEO region', `Enters it: ${chanceText(crossing)}.`],
    isHigh && ['Extremes', `The lowest perigee is ${km(lowest_perigee_km)}, and the highest apogee is ${km(highest_apogee_km)}.`],
    [
      'Draws',
      drawn.length
        ? `${counted(draws, 'draw')} of ${new Intl.ListFormat('en-GB').format(drawn)}.`
        : `${counted(draws, 'orbit')}. To draw what is uncertain, give cloud.count and cloud.spread.`,
    ],
  ];
  return rows.filter((row) => !!row);
}

export const disposalLines = (disposal: Disposal): string[] => [
  ...findingsOf(disposal).map(([label, content]) => `${label}: ${content}`),
  disposal.note,
];
