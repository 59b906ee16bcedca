import type { EChartsCoreOption } from 'echarts/core';
import { fieldsOf, type DataRow, type Field, type PanelData, type View } from '../../layout/protocol.js';
import { element } from '../ui/dom.js';
import { axisValue, formatValue, isNumeric, isTime } from '../ui/format.js';
import { toneOf } from '../ui/table.js';
import { colour } from '../ui/theme.js';
import { LABEL_FONT_SIZE } from './labels.js';

export type ViewOf<K extends View['kind']> = Extract<View, { kind: K }>;

export interface Circle {
  value: number[];
  symbolSize: number;
  symbolOffset?: [number, number];
  name: string;
  row: DataRow;
}

export interface Drawing {
  option: EChartsCoreOption;
  /** Where given, a click anywhere in the plot opens this row, however small its mark. */
  rowAt?: (point: number[]) => DataRow | undefined;
  /** The marks of its only series, where they are circles to be named once their places are known. */
  circles?: Circle[];
  /** A line to put under the chart. */
  footnote?: string;
}

/** Each mark carries its row, for the tooltip and the drill-through. */
export interface Mark {
  data?: { row?: DataRow };
}

/** An element, not ECharts' HTML string, so that names from the data stay text. */
export function tooltip(panel: PanelData, trigger: 'axis' | 'item'): object {
  const [first, ...others] = fieldsOf(panel);
  return {
    trigger,
    confine: true,
    backgroundColor: colour('card'),
    borderColor: colour('line'),
    textStyle: { color: colour('text') },
    formatter(marks: Mark | Mark[]): HTMLElement | string {
      const row = [marks].flat()[0]?.data?.row;
      if (!row || !first) return '';
      const lines = others.flatMap((field) => [
        element('span', { class: 'muted' }, field.label),
        element('span', { class: isNumeric(field) && 'numeric' }, formatValue(row[field.key], field)),
      ]);
      return element('div', { class: 'tooltip' }, element('strong', {}, formatValue(row[first.key], first)), ...lines);
    },
  };
}

export function labelStyle(): object {
  return { color: colour('text'), fontSize: LABEL_FONT_SIZE, textBorderColor: colour('card'), textBorderWidth: 3 };
}

export function circleStyle(): object {
  return { color: colour('mark-1'), itemStyle: { opacity: 0.85, borderColor: colour('card') }, label: labelStyle() };
}

export function markStyle(row: DataRow, field: Field): object | undefined {
  const tone = toneOf(row, field);
  return tone && { color: colour(`mark-${tone}`) };
}

export function valueAxis(field: Field): object {
  return {
    type: 'value',
    minInterval: field.format === 'count' ? 1 : undefined,
    nameTextStyle: { color: colour('muted') },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: colour('line') } },
    axisLabel: { color: colour('muted'), hideOverlap: true, formatter: (value: number) => axisValue(value, field) },
  };
}

export function categoryAxis(names: string[], label: object = {}): object {
  return {
    type: 'category',
    data: names,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: colour('line') } },
    axisLabel: { color: colour('muted'), ...label },
  };
}

/** Names down the left, the first on top. */
export function nameAxis(names: string[], width: number): object {
  const label = { color: colour('text'), interval: 0, width: Math.min(210, width * 0.45), overflow: 'truncate' };
  return { ...categoryAxis(names, label), inverse: true };
}

/** The distinct values of a column: times and numbers in their own order, others as they come. */
export function categories(rows: readonly DataRow[], field: Field): DataRow[string][] {
  const values = [...new Set(rows.map((row) => row[field.key] ?? null))];
  if (isNumeric(field)) return values.sort((a, b) => Number(a) - Number(b));
  return isTime(field) ? values.sort() : values;
}

export function largest(rows: readonly DataRow[], { key }: Field): number {
  return Math.max(0, ...rows.map((row) => Number(row[key] ?? 0))) || 1;
}

export const GRID = { left: 4, right: 12, top: 12, bottom: 4 };
