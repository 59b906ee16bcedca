import { measuresOn, type ColumnRef, type DomainReport } from '../../shared/serve/power-bi/report.js';

const column = (name: string): ColumnRef => `shipment_analytics[${name}]`;
const shipmentsWhere = (name: string, test: string): string =>
  `CALCULATE([Cold shipments], KEEPFILTERS(${column(name)} ${test}))`;

export const coldchainReport: DomainReport = {
  relationships: [],
  hierarchies: [],
  measures: measuresOn('shipment_analytics', {
    'Cold shipments': ['count', 'COUNTROWS(shipment_analytics)'],
    'Monitored shipments': ['count', shipmentsWhere('reading_count', '> 0')],
    'Temperature alerts': ['count', shipmentsWhere('temperature_alert', '= TRUE()')],
    'Critical shipments': ['count', shipmentsWhere('alert_severity', '= "CRITICAL"')],
    'Shipments with an excursion': ['count', shipmentsWhere('has_excursion', '= TRUE()')],
    'In-range rate': ['percent', 'DIVIDE([Monitored shipments] - [Temperature alerts], [Monitored shipments])'],
    'Mean temperature': ['amount', `DIVIDE(SUM(${column('total_temperature')}), SUM(${column('reading_count')}))`],
    'Minutes out of range': ['count', `SUM(${column('minutes_out_of_range')})`],
  }),
  pages: [
    {
      title: 'Cold chain',
      slicers: [column('shipment_type'), column('status')],
      cards: [
        '[Cold shipments]',
        '[In-range rate]',
        '[Temperature alerts]',
        '[Critical shipments]',
        '[Shipments with an excursion]',
      ],
      visuals: [
        { kind: 'bar', title: 'Shipments by severity', axis: column('alert_severity'), values: ['[Cold shipments]'] },
        {
          kind: 'column',
          title: 'Alerts and excursions by cargo',
          axis: column('shipment_type'),
          values: ['[Temperature alerts]', '[Shipments with an excursion]'],
        },
        {
          kind: 'table',
          title: 'Longest out of range',
          fields: [
            ...['shipment_id', 'shipment_type', 'alert_severity', 'min_threshold', 'max_threshold'].map(column),
            '[Mean temperature]',
            column('mean_kinetic_temperature'),
            '[Minutes out of range]',
          ],
          descendingBy: '[Minutes out of range]',
        },
      ],
    },
  ],
};
