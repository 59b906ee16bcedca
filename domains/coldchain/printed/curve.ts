import { groupBy } from '../../../shared/base/batches.js';
import type { Evidence, Reading, Stretch } from './evidence.js';
import { markup, type Markup } from './markup.js';

const [WIDTH, HEIGHT] = [700, 230];
const PLOT = { left: 46, right: WIDTH - 8, top: 10, bottom: HEIGHT - 38 };
/** Lines differ by dash as well, for a printer without colour. */
const PENS = [
  ['#17457a', 'none'],
  ['#7a3b96', '6 2'],
  ['#0b7a75', '2 2'],
  ['#8a5a00', '8 2 2 2'],
] as const;
const MINUTE = 60_000;
const TIME_STEPS = [1, 5, 10, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => minutes * MINUTE);
const MOST_TICKS = 8;

type Span = [from: number, until: number];
type Scale = (value: number) => number;

function scale([from, until]: Span, [start, end]: Span): Scale {
  return (value) => Math.round(10 * (start + ((value - from) / (until - from)) * (end - start))) / 10;
}

function spanOf({ started_at, ended_at }: Stretch): Span {
  return [Date.parse(started_at), Date.parse(ended_at)];
}

/** Joins the stretches that touch or overlap. They must be in order of their start. */
function unbroken(stretches: readonly Stretch[]): Span[] {
  const spans: Span[] = [];
  for (const [from, until] of stretches.map(spanOf)) {
    const last = spans.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], until);
    else spans.push([from, until]);
  }
  return spans;
}

function gapsIn([start, end]: Span, runs: readonly Stretch[]): Span[] {
  const covered = unbroken(runs);
  return [...covered, [end, end] satisfies Span]
    .map(([from], i): Span => [covered[i - 1]?.[1] ?? start, from])
    .filter(([from, until]) => until > from);
}

function multiples([from, until]: Span, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(until / step) - first + 1 }, (_, i) => (first + i) * step);
}

function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** A step for each reading, as it holds. Those that share a point of the page become one stroke from end to end. */
function stepLine(readings: readonly Reading[], spans: readonly Span[], x: Scale, y: Scale): string {
  let next = 0;
  const lines = spans.map(([from, until]) => {
    while ((readings[next + 1]?.taken ?? Infinity) <= from) next++;
    const first = next;
    while ((readings[next + 1]?.taken ?? Infinity) <= until) next++;
    const held = readings.slice(first, next + 1);
    const steps = [...groupBy(held, ({ taken }) => String(Math.round(x(Math.max(taken, from)))))].map(([at, group]) => {
      const heights = group.map(({ temperature }) => y(temperature));
      const ends = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
      return `H${at}${(group.length > 1 ? [...ends, heights.at(-1)] : heights).map((height) => `V${height}`).join('')}`;
    });
    return `M${Math.round(x(from))} ${y(held[0]?.temperature ?? 0)}${steps.join('')}H${x(until)}`;
  });
  return lines.join('');
}

/** The readings against the allowed band, with the time that no reading covers hatched. Times are UTC. */
export function curve({ verdict, runs, readings: all }: Evidence, window: Stretch): Markup {
  const { min_threshold: low, max_threshold: high, freeze_limit, heat_limit } = verdict;
  const readings = all.filter(({ state, is_conflict }) => state !== 'FAULT' && !is_conflict);
  const conflicts = all.filter(({ state, is_conflict }) => is_conflict && (state === 'HIGH' || state === 'LOW'));
  const [start, end] = spanOf(window);
  const times: Span = end > start ? [start, end] : [start - MINUTE, end + MINUTE];
  const shown = [low, high, freeze_limit, heat_limit, verdict.min_temperature, verdict.max_temperature]
    .filter((degrees) => degrees !== null)
    .concat(conflicts.map(({ temperature }) => temperature));
  const coldest = shown.reduce((a, b) => Math.min(a, b), shown[0] ?? 0);
  const warmest = shown.reduce((a, b) => Math.max(a, b), coldest);
  const margin = Math.max(1, (warmest - coldest) / 10);
  const degrees: Span = [coldest - margin, warmest + margin];
  const x = scale(times, [PLOT.left, PLOT.right]);
  const y = scale(degrees, [PLOT.bottom, PLOT.top]);

  const box = (kind: string, [left, right]: Span, [top, bottom]: Span): Markup =>
    markup`<rect class="${kind}" x="${left}" y="${top}" width="${Math.max(1, right - left)}" height="${bottom - top}"/>`;
  const level = (kind: string, value: number): Markup =>
    markup`<path class="${kind}" d="M${PLOT.left} ${y(value)}H${PLOT.right}"/>`;
  const limit = (name: string, value: number | null): Markup | false =>
    value !== null &&
    markup`${level('limit', value)}<text x="${PLOT.right - 4}" y="${y(value) - 3}" text-anchor="end">${name}</text>`;

  const least = (times[1] - times[0]) / MOST_TICKS;
  const day = 1440 * MINUTE;
  const timeTicks = multiples(times, TIME_STEPS.find((step) => step >= least) ?? Math.ceil(least / day) * day).map(
    (tick) => {
      const [date, time = ''] = new Date(tick).toISOString().split('T');
      const at = Math.min(x(tick), WIDTH - 32);
      return markup`<path class="grid" d="M${x(tick)} ${PLOT.top}V${PLOT.bottom + 4}"/>
      <text x="${at}" y="${PLOT.bottom + 16}" text-anchor="middle">${time.slice(0, 5)}</text>
      <text x="${at}" y="${PLOT.bottom + 29}" text-anchor="middle">${date}</text>`;
    },
  );
  const degreeTicks = multiples(degrees, roundStep((degrees[1] - degrees[0]) / MOST_TICKS)).map(
    (tick) =>
      markup`${level('grid', tick)}<text x="${PLOT.left - 5}" y="${y(tick) + 4}" text-anchor="end">${Number(tick.toFixed(2))} °C</text>`,
  );
  const runsOf = groupBy(runs, ({ sensor }) => sensor);
  const sensors = [...groupBy(readings, ({ sensor }) => sensor)].map(([name, own], i) => {
    const [colour, dashes] = PENS[i % PENS.length] ?? PENS[0];
    const pen = markup`class="sensor" stroke="${colour}" stroke-dasharray="${dashes}"`;
    return {
      line: markup`<path ${pen} d="${stepLine(own, unbroken(runsOf.get(name) ?? []), x, y)}"/>`,
      key: markup`<li><svg width="24" height="10"><path ${pen} d="M0 5H24"/></svg> ${name}</li>`,
    };
  });
  const swatch = (kind: string, name: string): Markup =>
    markup`<li><svg width="24" height="10">${box(kind, [0, 24], [0, 10])}</svg> ${name}</li>`;
  const hasRange = low !== null || high !== null;

  return markup`<figure>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The temperature over time, against the allowed range">
      <pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse"><path d="M-1 1L1 -1M0 6L6 0M5 7L7 5" stroke="#777"/></pattern>
      ${hasRange && box('band', [PLOT.left, PLOT.right], [y(high ?? degrees[1]), y(low ?? degrees[0])])}
      ${timeTicks}${degreeTicks}
      ${gapsIn([start, end], runs).map(([from, until]) => box('gap', [x(from), x(until)], [PLOT.top, PLOT.bottom]))}
      ${[low, high].map((value) => value !== null && level('edge', value))}
      ${limit('freeze limit', freeze_limit)}${limit('heat limit', heat_limit)}
      ${sensors.map(({ line }) => line)}
      ${conflicts.map(({ taken, temperature }) => markup`<circle class="conflict" cx="${x(Math.max(taken, start))}" cy="${y(temperature)}" r="3"/>`)}
    </svg>
    <ul>
      ${sensors.map(({ key }) => key)}${hasRange && swatch('band', 'Allowed range')}${swatch('gap', 'Gap: no reading holds')}
      ${conflicts.length > 0 && markup`<li><svg width="10" height="10"><circle class="conflict" cx="5" cy="5" r="3"/></svg> Conflicting repeat</li>`}
    </ul>
  </figure>`;
}
