import type { PanelData } from '../../layout/protocol.js';
import { axisValue, formatValue, labelWithUnit } from '../ui/format.js';
import { toneOf } from '../ui/table.js';
import { colour } from '../ui/theme.js';
import {
  GRID,
  categories,
  categoryAxis,
  circleStyle,
  largest,
  markStyle,
  nameAxis,
  tooltip,
  valueAxis,
} from './common.js';
import type { Drawing, ViewOf } from './common.js';

export const MOST_BARS = 15;
const LABEL_LETTER_PIXELS = 7.5;

export function drawRanking(panel: PanelData, { name, value }: ViewOf<'ranking'>, width: number): Drawing {
  const rows = panel.rows.slice(0, MOST_BARS);
  const shown = largest(rows, value) >= 1000 ? { ...value, digits: 0 } : value;
  const labels = rows.map((row) => formatValue(row[value.key], shown, true));
  const labelRoom = 10 + LABEL_LETTER_PIXELS * Math.max(...labels.map((label) => label.length));
  const option = {
    grid: { ...GRID, top: 0, right: labelRoom },
    tooltip: { ...tooltip(panel, 'axis'), axisPointer: { type: 'shadow' } },
    xAxis: {
      type: 'value',
      show: false,
      min: ({ min }: { min: number }) => Math.min(0, min),
      max: ({ max }: { max: number }) => Math.max(0, max),
    },
    yAxis: nameAxis(
      rows.map((row) => formatValue(row[name.key], name)),
      width,
    ),
    series: {
      type: 'bar',
      color: colour('mark-1'),
      barMaxWidth: 20,
      itemStyle: { borderRadius: 3 },
      label: {
        show: true,
        position: 'right',
        color: colour('text'),
        formatter: ({ dataIndex }: { dataIndex: number }) => labels[dataIndex],
      },
      data: rows.map((row) => ({ value: row[value.key] ?? 0, row, itemStyle: markStyle(row, value) })),
    },
  };
  const footnote =
    rows.length < panel.rows.length
      ? `The first ${rows.length} of ${panel.rows.length}. The table has the rest.`
      : undefined;
  return { option, footnote, rowAt: ([, index = -1]) => rows[index] };
}

export function drawScatter(panel: PanelData, { name, x, y, size }: ViewOf<'scatter'>): Drawing {
  const most = largest(panel.rows, size);
  const circles = panel.rows
    .filter((row) => row[x.key] !== null && row[y.key] !== null)
    .map((row) => ({
      value: [Number(row[x.key]), Number(row[y.key])],
      symbolSize: 6 + 14 * Math.sqrt(Number(row[size.key]) / most),
      name: formatValue(row[name.key], name),
      row,
    }));
  const axis = { scale: true, boundaryGap: ['6%', '6%'], nameLocation: 'middle' };
  const option = {
    grid: GRID,
    tooltip: tooltip(panel, 'item'),
    xAxis: { ...valueAxis(x), ...axis, name: labelWithUnit(x), nameGap: 28 },
    yAxis: { ...valueAxis(y), ...axis, name: labelWithUnit(y), nameGap: 44 },
    series: { type: 'scatter', ...circleStyle(), data: circles },
  };
  return { option, circles };
}

export function drawDots(panel: PanelData, { x, y, isLogX }: ViewOf<'dots'>): Drawing {
  const dots = panel.rows
    .filter((row) => row[x.key] !== null && row[y.key] !== null)
    .map((row) => ({ value: [row[x.key], row[y.key]], itemStyle: markStyle(row, y), row }));
  const axis = { scale: true, nameLocation: 'middle' };
  const option = {
    grid: GRID,
    tooltip: tooltip(panel, 'item'),
    xAxis: {
      ...valueAxis(x),
      ...axis,
      ...(isLogX && { type: 'log' }),
      name: labelWithUnit(x),
      nameGap: 28,
    },
    yAxis: { ...valueAxis(y), ...axis, name: labelWithUnit(y), nameGap: 44 },
    series: { type: 'scatter', color: colour('mark-1'), symbolSize: 7, itemStyle: { opacity: 0.6 }, data: dots },
  };
  return { option };
}

export function drawHeatmap(panel: PanelData, view: ViewOf<'heatmap'>, width: number): Drawing {
  const { x, y, value } = view;
  const [columns, lines] = [categories(panel.rows, x), categories(panel.rows, y)];
  const most = largest(panel.rows, value);
  const option = {
    grid: { ...GRID, top: 0, bottom: 52 },
    tooltip: tooltip(panel, 'item'),
    xAxis: categoryAxis(columns.map((each) => formatValue(each, x))),
    yAxis: nameAxis(
      lines.map((each) => formatValue(each, y)),
      width,
    ),
    visualMap: {
      min: 0,
      max: most,
      orient: 'horizontal',
      right: 8,
      bottom: 0,
      itemWidth: 10,
      padding: 4,
      text: [formatValue(most, value), axisValue(0, value)],
      hoverLink: false,
      textStyle: { color: colour('muted') },
      inRange: { color: [colour('page'), colour(`mark-${view.colour ?? 1}`)] },
    },
    series: {
      type: 'heatmap',
      itemStyle: { borderColor: colour('card'), borderWidth: width / columns.length > 10 ? 2 : 0 },
      data: panel.rows.map((row) => ({
        value: [columns.indexOf(row[x.key] ?? null), lines.indexOf(row[y.key] ?? null), row[value.key]],
        ...(toneOf(row, value) && { visualMap: false, itemStyle: markStyle(row, value) }),
        row,
      })),
    },
  };
  return { option };
}

export function drawFlow(panel: PanelData, { source, target }: ViewOf<'flow'>): Drawing {
  const links = panel.rows.map((row) => ({
    source: String(row[source.key]),
    target: String(row[target.key]),
    value: 1,
    row,
  }));
  const names = [...new Set(links.flatMap((link) => [link.source, link.target]))];
  const layerOf = (name: string): string => name.slice(0, name.indexOf('.'));
  const layerColours: Record<string, string> = { bronze: '#b9783f', silver: '#93a1b3', gold: '#e2b52c' };
  const option = {
    tooltip: tooltip(panel, 'item'),
    series: {
      type: 'sankey',
      left: 4,
      right: 190,
      top: 8,
      bottom: 8,
      nodeAlign: 'left',
      nodeWidth: 10,
      nodeGap: 14,
      draggable: false,
      emphasis: { focus: 'trajectory' },
      lineStyle: { color: colour('muted'), opacity: 0.14 },
      label: {
        color: colour('text'),
        fontSize: 11,
        formatter: ({ name }: { name: string }) => name.slice(name.indexOf('.') + 1),
      },
      data: names.map((name) => ({ name, itemStyle: { color: layerColours[layerOf(name)] ?? colour('mark-1') } })),
      links,
    },
  };
  return { option };
}
