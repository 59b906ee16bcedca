import { GeoComponent } from 'echarts/components';
import { registerMap, use } from 'echarts/core';
import type { PanelData } from '../../layout/protocol.js';
import { formatValue } from '../ui/format.js';
import { colour } from '../ui/theme.js';
import {
  circleStyle,
  labelStyle,
  largest,
  markStyle,
  tooltip,
  type Circle,
  type Drawing,
  type ViewOf,
} from './common.js';
import { findCountry, shapes } from './world.js';

use([GeoComponent]);
registerMap('world', { type: 'FeatureCollection', features: shapes });

/** The part of the world around some points, with `margin` degrees to spare. */
function geo(points: readonly number[][], margin: number): object {
  const [xs, ys] = [points.map(([x = 0]) => x), points.map(([, y = 0]) => y)];
  const corners = [
    [Math.min(...xs) - margin, Math.max(...ys) + margin],
    [Math.max(...xs) + margin, Math.min(...ys) - margin],
  ];
  return {
    map: 'world',
    silent: true,
    aspectScale: 0.95,
    left: 0,
    right: 0,
    top: 0,
    bottom: 0,
    preserveAspect: 'contain',
    boundingCoords: points.length > 0 ? corners : undefined,
    itemStyle: { areaColor: colour('line'), borderColor: colour('card'), borderWidth: 0.7 },
  };
}

export function drawCountries(panel: PanelData, { name, value, country: key }: ViewOf<'countries'>): Drawing {
  const located = panel.rows.map((row) => ({ row, country: findCountry(String(row[key])) }));
  const placed = located.flatMap(({ row, country }) => (country ? [{ row, ...country }] : []));
  const unknown = located.filter(({ country }) => !country).map(({ row }) => row[name.key]);
  const most = largest(panel.rows, value);
  const circles = placed.map(({ row, centre, shape }, i): Circle => ({
    value: centre,
    symbolSize: 6 + 16 * Math.sqrt(Number(row[value.key]) / most),
    // Rows of one country would hide each other.
    symbolOffset: [0, 22 * placed.slice(0, i).filter((other) => other.shape === shape).length],
    name: formatValue(row[name.key], name),
    row,
  }));
  const option = {
    tooltip: tooltip(panel, 'item'),
    geo: {
      ...geo(
        placed.map(({ centre }) => centre),
        16,
      ),
      regions: placed.map(({ shape }) => ({ name: shape, itemStyle: { areaColor: colour('mark-1'), opacity: 0.35 } })),
    },
    series: { type: 'scatter', coordinateSystem: 'geo', ...circleStyle(), data: circles },
  };
  return {
    option,
    circles,
    footnote: unknown.length > 0 ? `Not known as a country, so only in the table: ${unknown.join(', ')}` : undefined,
  };
}

export function drawRoute(panel: PanelData, { latitude, longitude, value }: ViewOf<'route'>): Drawing {
  const points = panel.rows.map((row) => [Number(row[longitude.key]), Number(row[latitude.key])]);
  const ends = new Map([
    [0, 'Start'],
    [points.length - 1, 'Latest'],
  ]);
  const option = {
    tooltip: tooltip(panel, 'item'),
    geo: geo(points, 5),
    series: {
      type: 'scatter',
      coordinateSystem: 'geo',
      color: colour('mark-1'),
      data: panel.rows.map((row, i) => ({
        value: points[i],
        row,
        symbolSize: ends.has(i) ? 11 : 5,
        itemStyle: markStyle(row, value),
        label: ends.has(i) ? { ...labelStyle(), show: true, position: 'right', formatter: ends.get(i) } : undefined,
      })),
    },
  };
  return { option };
}
