import { measuresOn, type ColumnRef, type DomainReport, type Page } from '../../shared/serve/power-bi/report.js';

const column = (name: string): ColumnRef => `shipment_analytics[${name}]`;
const shipmentsWhere = (name: string, test: string): string =>
  `CALCULATE([Cold shipments], KEEPFILTERS(${column(name)} ${test}))`;

const judged = (name: string): ColumnRef => `temperature_verdicts[${name}]`;
const subjectsWhere = (name: string, test: string): string =>
  `CALCULATE([Judged subjects], KEEPFILTERS(${judged(name)} ${test}))`;
const atRisk = (name: string): ColumnRef => `coldchain_at_risk[${name}]`;

const verdictMeasures = measuresOn('temperature_verdicts', {
  'Judged subjects': ['count', 'COUNTROWS(temperature_verdicts)'],
  'Failed verdicts': ['count', subjectsWhere('verdict', '= "FAIL"')],
  'Insufficient data': ['count', subjectsWhere('verdict', '= "INSUFFICIENT_DATA"')],
  'To review': ['count', subjectsWhere('verdict', '= "REVIEW"')],
  'Without a range': ['count', subjectsWhere('verdict', '= "NO_RANGE"')],
  'Passed verdicts': ['count', subjectsWhere('verdict', '= "PASS"')],
  'Stale decisions': ['count', subjectsWhere('is_decision_stale', '= TRUE()')],
  'Excursion minutes': ['amount', `SUM(${judged('minutes_above')}) + SUM(${judged('minutes_below')})`],
});

const verdictPage: Page = {
  title: 'Cold chain',
  slicers: [judged('verdict'), judged('range_type')],
  cards: [
    '[Failed verdicts]',
    '[Insufficient data]',
    '[To review]',
    '[Without a range]',
    '[Passed verdicts]',
    '[Stale decisions]',
  ],
  visuals: [
    { kind: 'bar', title: 'Shipments and loggers by verdict', axis: judged('verdict'), values: ['[Judged subjects]'] },
    {
      kind: 'table',
      title: 'Under way and at risk',
      fields: ['shipment_id', 'warning', 'minutes_to_limit', 'reason'].map(atRisk),
    },
    {
      kind: 'table',
      title: 'Verdicts, the longest out of range first',
      fields: [
        ...['subject_id', 'verdict', 'reason', 'decision', 'is_decision_stale'].map(judged),
        '[Excursion minutes]',
      ],
      descendingBy: '[Excursion minutes]',
    },
  ],
};

export const coldchainReport: DomainReport = {
  relationships: [],
  hierarchies: [],
  measures: [
    ...verdictMeasures,
    ...measuresOn('shipment_analytics', {
      'Cold shipments': ['count', 'COUNTROWS(shipment_analytics)'],
      'Monitored shipments': ['count', shipmentsWhere('reading_count', '> 0')],
      'Temperature alerts': ['count', shipmentsWhere('temperature_alert', '= TRUE()')],
      'Critical shipments': ['count', shipmentsWhere('alert_severity', '= "CRITICAL"')],
      'Shipments with an excursion': ['count', shipmentsWhere('has_excursion', '= TRUE()')],
      'In-range rate': ['percent', 'DIVIDE([Monitored shipments] - [Temperature alerts], [Monitored shipments])'],
      'Mean temperature': ['amount', `DIVIDE(SUM(${column('total_temperature')}), SUM(${column('reading_count')}))`],
      'Minutes out of range': ['count', `SUM(${column('minutes_out_of_range')})`],
    }),
  ],
  pages: [
    verdictPage,
    {
      title: 'Cold-chain means',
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
            ...['shipment_id', 'verdict', 'shipment_type', 'alert_severity', 'min_threshold', 'max_threshold'].map(
              column,
            ),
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
