import type { DataRow, PanelData, Series } from '../../protocol.js';
import { formatValue, isTime, labelWithUnit } from '../format.js';
import { colour } from '../theme.js';
import { GRID, categoryAxis, markStyle, tooltip, valueAxis, type Drawing, type ViewOf } from './common.js';

const DOTS_UP_TO = 45;
const MILLIS_PER_DAY = 86_400_000;
const TIME_LABELS = { year: '{MMM} {yyyy}', month: '{MMM} {yyyy}', day: '{d} {MMM}', hour: '{HH}:{mm}' };

function seriesColour(series: Series, index: number): string {
  if (series.colour) return colour(`mark-${series.colour}`);
  return series.mark === 'guide' ? colour('muted') : colour(`mark-${(index % 3) + 1}`);
}

/** The allowed range as a wash. A missing limit leaves that side open. */
function bandArea([low, high]: [string, string], [row]: DataRow[]): object {
  const corner = (key: string, open: number): object => ({ yAxis: row?.[key] ?? open });
  return {
    silent: true,
    itemStyle: { color: colour('mark-good'), opacity: 0.13 },
    data: [[corner(low, -Infinity), corner(high, Infinity)]],
  };
}

export function drawTrend(panel: PanelData, view: ViewOf<'trend'>, width: number): Drawing {
  const { x, series, stacked, band } = view;
  const overTime = isTime(x);
  const rows = panel.rows.filter((row) => row[x.key] !== null);
  const positions = rows.map((row, i) => (overTime ? Date.parse(String(row[x.key])) : i));
  const axes = [series.filter((each) => !each.rightAxis), series.filter((each) => each.rightAxis)];
  const plain = series.filter((each) => !each.colour && each.mark !== 'guide');
  const names = categoryAxis(rows.map((row) => formatValue(row[x.key], x)));
  // A time axis shows the days that have no row as gaps; for a single day it would count hours.
  const hasTimeAxis = overTime && rows.length > 2;
  const timeAxis = {
    ...categoryAxis([], { hideOverlap: true, formatter: TIME_LABELS }),
    type: 'time',
    data: undefined,
    splitNumber: Math.max(3, Math.floor(width / 110)),
    minInterval: { date: MILLIS_PER_DAY, month: 31 * MILLIS_PER_DAY }[x.format as string],
  };
  const place = (i: number): number => (hasTimeAxis ? (positions[i] ?? 0) : i);

  const option = {
    useUTC: true,
    grid: { ...GRID, top: 38 },
    legend: { type: 'scroll', top: 0, left: 0, itemWidth: 16, itemHeight: 9, textStyle: { color: colour('muted') } },
    tooltip: tooltip(panel, 'axis'),
    xAxis: hasTimeAxis ? timeAxis : names,
    yAxis: axes.flatMap((members, i) => {
      const [first] = members;
      // Bars must start at zero, and lines need not.
      const scale = members.every(({ mark = 'bar' }) => mark !== 'bar');
      return first ? [{ ...valueAxis(first), scale, ...(i > 0 && { splitLine: { show: false } }) }] : [];
    }),
    series: series.map((each, index) => {
      const { mark = 'bar' } = each;
      return {
        type: mark === 'bar' ? 'bar' : 'line',
        name: labelWithUnit(each) + (each.rightAxis ? ', right axis' : ''),
        color: seriesColour(each, plain.indexOf(each)),
        yAxisIndex: each.rightAxis ? 1 : 0,
        stack: stacked && mark === 'bar' ? 'all' : undefined,
        barMaxWidth: 44,
        symbol: mark === 'guide' ? 'none' : 'circle',
        symbolSize: 5,
        showSymbol: rows.length <= DOTS_UP_TO,
        lineStyle: mark === 'guide' ? { type: 'dashed', width: 1.5 } : { width: 2 },
        markArea: band && index === 0 ? bandArea(band, rows) : undefined,
        data: rows.map((row, i) => ({ value: [place(i), row[each.key]], row, itemStyle: markStyle(row, each) })),
      };
    }),
  };
  const rowAt = ([at = 0]: number[]): DataRow | undefined => {
    const distances = rows.map((_row, i) => Math.abs(place(i) - at));
    return rows[distances.indexOf(Math.min(...distances))];
  };
  return { option, rowAt };
}
