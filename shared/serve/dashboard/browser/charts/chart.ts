import { BarChart, HeatmapChart, LineChart, SankeyChart, ScatterChart } from 'echarts/charts';
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components';
import { format, init, use, type EChartsType } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import type { DataRow, PanelData, View } from '../../layout/protocol.js';
import { element, fill } from '../ui/dom.js';
import { categories, type Circle, type Drawing, type Mark } from './common.js';
import { MOST_BARS, drawDots, drawFlow, drawHeatmap, drawRanking, drawScatter } from './comparisons.js';
import { LABEL_FONT_SIZE, placeLabels } from './labels.js';
import { drawTrend } from './trend.js';

use([BarChart, HeatmapChart, LineChart, SankeyChart, ScatterChart, CanvasRenderer]);
use([GridComponent, LegendComponent, MarkAreaComponent, TooltipComponent, VisualMapContinuousComponent]);

type ChartView = Exclude<View, { fields: unknown }>;

/** What undoes each chart, by the panel's frame. A chart hidden behind its table is out of the document. */
const mounted = new Map<HTMLElement, { owner?: Element | null; drop: () => void }>();

async function draw(panel: PanelData, view: ChartView, width: number): Promise<Drawing> {
  switch (view.kind) {
    case 'trend':
      return drawTrend(panel, view, width);
    case 'ranking':
      return drawRanking(panel, view, width);
    case 'scatter':
      return drawScatter(panel, view);
    case 'dots':
      return drawDots(panel, view);
    case 'heatmap':
      return drawHeatmap(panel, view, width);
    case 'flow':
      return drawFlow(panel, view);
    // The country shapes are large, so they load only for a map.
    case 'countries':
      return (await import('./maps.js')).drawCountries(panel, view);
    case 'route':
      return (await import('./maps.js')).drawRoute(panel, view);
  }
}

function heightOf({ rows }: PanelData, view: ChartView): number {
  if (view.kind === 'ranking') return 10 + 29 * Math.min(rows.length, MOST_BARS);
  if (view.kind === 'heatmap') return 64 + 24 * categories(rows, view.y).length;
  if (view.kind === 'flow') return Math.min(640, 120 + 14 * rows.length);
  if (view.kind === 'dots') return 340;
  if (view.kind === 'scatter') return rows.length > 8 ? 410 : 270;
  return view.kind === 'countries' ? Math.min(440, innerWidth * 0.6) : 270;
}

function nameCircles(chart: EChartsType, circles: readonly Circle[]): void {
  const font = `${LABEL_FONT_SIZE}px ${getComputedStyle(chart.getDom()).fontFamily}`;
  const spots = circles.map(({ value, symbolSize, symbolOffset = [0, 0], name }) => {
    const [x = 0, y = 0] = chart.convertToPixel({ seriesIndex: 0 }, value);
    return {
      x: x + symbolOffset[0],
      y: y + symbolOffset[1],
      size: symbolSize,
      text: name,
      textWidth: format.getTextRect(name, font).width,
    };
  });
  const labels = placeLabels(spots, chart.getWidth());
  chart.setOption({ series: { data: circles.map((circle, i) => ({ ...circle, label: labels[i] })) } });
}

function listenForClicks(chart: EChartsType, drawing: () => Drawing | undefined, open: (row: DataRow) => void): void {
  chart.on('click', (mark) => {
    const row = (mark as Mark).data?.row;
    if (row && !drawing()?.rowAt) open(row);
  });
  chart.getZr().on('click', ({ offsetX, offsetY }) => {
    const rowAt = drawing()?.rowAt;
    const row =
      rowAt &&
      chart.containPixel('grid', [offsetX, offsetY]) &&
      rowAt(chart.convertFromPixel({ gridIndex: 0 }, [offsetX, offsetY]));
    if (row) open(row);
  });
}

/** An element that draws its chart once it has a size, and again when that changes. */
export function chartFrame(panel: PanelData, view: ChartView, open?: (row: DataRow) => void): HTMLElement {
  const label = `${panel.title}: a chart. The Table button shows its figures.`;
  const surface = element('div', {
    class: `chart ${view.kind}`,
    role: 'img',
    'aria-label': label,
    'aria-busy': 'true',
  });
  surface.style.height = `${heightOf(panel, view)}px`;
  const footnote = element('p', { class: 'muted' });
  const frame = element('div', { class: 'chart-frame' }, surface, footnote);
  let chart: EChartsType | undefined;
  let drawing: Drawing | undefined;

  const redraw = async (): Promise<void> => {
    if (surface.clientWidth === 0) return;
    drawing = await draw(panel, view, surface.clientWidth);
    const entry = mounted.get(frame);
    if (!entry || !frame.isConnected) return;
    entry.owner = frame.closest('main, dialog');
    if (!chart) {
      chart = init(surface);
      if (open) listenForClicks(chart, () => drawing, open);
    }
    chart.resize();
    chart.setOption({
      animation: false,
      textStyle: { fontFamily: getComputedStyle(surface).fontFamily },
      ...drawing.option,
    });
    if (drawing.circles) nameCircles(chart, drawing.circles);
    fill(footnote, drawing.footnote);
    surface.ariaBusy = 'false';
  };
  const observer = new ResizeObserver(() => void redraw());
  observer.observe(surface);
  const drop = (): void => {
    observer.disconnect();
    chart?.dispose();
    mounted.delete(frame);
  };
  mounted.set(frame, { drop });
  return frame;
}

/** Frees the charts of a container whose content is about to go. */
export function dropCharts(container: Element): void {
  for (const [frame, { owner, drop }] of mounted) if (owner === container || container.contains(frame)) drop();
}
