import type { DataRow, PanelData, Series } from '../../layout/protocol.js';
import { labelWithUnit } from '../ui/format.js';
import { colour } from '../ui/theme.js';
import { GRID, markStyle, tooltip, valueAxis, type Drawing, type ViewOf } from './common.js';
import { timeline } from './timeline.js';

const DOTS_UP_TO = 130;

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
  const { x, series, stacked, band, breaks } = view;
  const rows = panel.rows.filter((row) => row[x.key] !== null);
  const { axis, place } = timeline(rows, x, width);
  const [first = x] = series;
  const plain = series.filter((each) => !each.colour && each.mark !== 'guide');

  const option = {
    useUTC: true,
    grid: { ...GRID, top: 38 },
    legend: {
      data: series.map((each) => ({
        name: labelWithUnit(each),
        itemStyle: each.mark === 'guide' ? { opacity: 0 } : {},
      })),
      type: 'scroll',
      top: 0,
      left: 0,
      itemWidth: 16,
      itemHeight: 9,
      textStyle: { color: colour('muted') },
    },
    tooltip: tooltip(panel, 'axis'),
    xAxis: axis,
    // Bars must start at zero, and lines need not.
    yAxis: {
      ...valueAxis(first),
      scale: series.every(({ mark = 'bar' }) => mark !== 'bar'),
      ...(band && { boundaryGap: ['15%', '15%'] }),
    },
    series: series.map((each, index) => {
      const { mark = 'bar' } = each;
      // Broken lines may go back in time, and a guide that did would hide its own dashes.
      const points = mark === 'guide' ? rows.toSorted((a, b) => place(a) - place(b)) : rows;
      return {
        type: mark === 'bar' ? 'bar' : 'line',
        name: labelWithUnit(each),
        color: seriesColour(each, plain.indexOf(each)),
        stack: stacked && mark === 'bar' ? 'all' : undefined,
        barMaxWidth: 44,
        symbol: 'circle',
        symbolSize: mark === 'guide' ? 0 : 6,
        showSymbol: rows.length <= DOTS_UP_TO,
        showAllSymbol: true,
        lineStyle: mark === 'guide' ? { type: 'dashed', width: 1.5 } : { width: 2 },
        markArea: band && index === 0 ? bandArea(band, rows) : undefined,
        data: points.flatMap((row) => [
          ...(breaks && row[breaks] && mark === 'line' ? [{ value: [place(row), null], row }] : []),
          { value: [place(row), row[each.key]], row, itemStyle: markStyle(row, each) },
        ]),
      };
    }),
  };
  const rowAt = ([at = 0]: number[]): DataRow | undefined => {
    const distances = rows.map((row) => Math.abs(place(row) - at));
    return rows[distances.indexOf(Math.min(...distances))];
  };
  return { option, rowAt };
}
