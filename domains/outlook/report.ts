import { measuresOn, type ColumnRef, type DomainReport, type Visual } from '../../shared/serve/power-bi/report.js';

const accuracy = (name: string): ColumnRef => `forecast_accuracy[${name}]`;

/** A mean over months, each weighed by the deliveries behind it. */
function weighted(figure: string, weight: string, divisor = 1): string {
  return `DIVIDE(SUMX(forecast_accuracy, ${accuracy(figure)} * ${accuracy(weight)}), ${divisor} * SUM(${accuracy(weight)}))`;
}

function list(title: string, table: string, columns: string[], descendingBy?: string): Visual {
  const column = (name: string): ColumnRef => `${table}[${name}]`;
  return {
    kind: 'table',
    title,
    fields: columns.map(column),
    descendingBy: descendingBy ? column(descendingBy) : undefined,
  };
}

const ERRORS: ColumnRef[] = ['[Forecast error (days)]', '[Promise error (days)]'];
const RISKS: ColumnRef[] = ['[Mean forecast risk]', '[Share that was late]'];

export const outlookReport: DomainReport = {
  relationships: [],
  hierarchies: [],
  measures: [
    ...measuresOn('shipments_at_risk', {
      'Shipments likely to be late': ['count', 'COUNTROWS(shipments_at_risk) + 0'],
    }),
    ...measuresOn('coldchain_at_risk', { 'Cold-chain warnings': ['count', 'COUNTROWS(coldchain_at_risk) + 0'] }),
    ...measuresOn('fleet_truck_health', {
      'Trucks drifting': [
        'count',
        'CALCULATE(COUNTROWS(fleet_truck_health), KEEPFILTERS(fleet_truck_health[is_drifting] = TRUE())) + 0',
      ],
    }),
    ...measuresOn('feed_anomalies', {
      'Unusual feed days': ['count', 'DISTINCTCOUNT(feed_anomalies[shipment_date]) + 0'],
    }),
    ...measuresOn('forecast_accuracy', {
      'Forecasts scored': ['count', `SUM(${accuracy('scored_count')})`],
      'Forecast error (days)': ['amount', weighted('mae_days', 'scored_count')],
      'Promise error (days)': ['amount', weighted('baseline_mae_days', 'risk_scored_count')],
      'Within P90': ['percent', weighted('p90_coverage_pct', 'scored_count', 100)],
      'Mean forecast risk': ['percent', weighted('mean_risk_pct', 'risk_scored_count', 100)],
      'Share that was late': ['percent', weighted('late_pct', 'risk_scored_count', 100)],
    }),
  ],
  pages: [
    {
      title: 'At risk',
      slicers: [],
      cards: ['[Cold-chain warnings]', '[Shipments likely to be late]', '[Trucks drifting]', '[Unusual feed days]'],
      visuals: [
        list('Cold chain', 'coldchain_at_risk', ['shipment_id', 'minutes_to_limit', 'reason']),
        list(
          'Shipments',
          'shipments_at_risk',
          ['shipment_id', 'carrier_name', 'due_date', 'expected_date', 'late_risk', 'basis'],
          'late_risk',
        ),
        list('Trucks', 'fleet_truck_health', ['truck_id', 'is_drifting', 'reason'], 'is_drifting'),
        list(
          'Unusual days in the feed',
          'feed_anomalies',
          ['shipment_date', 'measure', 'expected', 'actual'],
          'shipment_date',
        ),
      ],
    },
    {
      title: 'Forecast accuracy',
      slicers: [accuracy('forecast')],
      cards: ['[Forecasts scored]', ...ERRORS, '[Within P90]'],
      visuals: [
        { kind: 'line', title: 'Error by month', axis: accuracy('month_start'), values: ERRORS },
        { kind: 'line', title: 'Risk against lateness', axis: accuracy('month_start'), values: RISKS },
        {
          kind: 'table',
          title: 'Forecasts',
          fields: [accuracy('forecast'), '[Forecasts scored]', ...ERRORS, '[Within P90]', ...RISKS],
        },
      ],
    },
  ],
};
