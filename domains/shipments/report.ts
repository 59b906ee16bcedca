import { measuresOn, mergeReports, type DomainReport } from '../../shared/serve/power-bi/report.js';
import { calendar, serviceReport } from './service-report.js';

const shipmentsWhere = (...conditions: string[]): string =>
  `CALCULATE([Shipments], ${conditions.map((condition) => `KEEPFILTERS(${condition})`).join(', ')})`;

const ON_TIME = 'fact_shipments[is_on_time] = TRUE()';
const UNDELIVERED = 'fact_shipments[delivery_status] IN {"FAILED", "RETURNED"}';

const starReport: DomainReport = {
  relationships: [
    { from: 'fact_shipments[date_sk]', to: 'dim_date[date_sk]' },
    { from: 'fact_shipments[carrier_sk]', to: 'dim_carrier[carrier_sk]' },
    { from: 'fact_shipments[warehouse_sk]', to: 'dim_warehouse[warehouse_sk]' },
    { from: 'fact_shipments[region_sk]', to: 'dim_region[region_sk]' },
    { from: 'agg_dq_daily[shipment_date]', to: 'dim_date[full_date]' },
    { from: 'agg_dq_matrix[shipment_date]', to: 'dim_date[full_date]' },
  ],
  hierarchies: [],
  measures: [
    ...measuresOn('fact_shipments', {
      Shipments: ['count', 'COUNTROWS(fact_shipments)'],
      'Total cost': ['amount', 'SUM(fact_shipments[shipment_cost])'],
      'Cost per shipment': ['amount', 'DIVIDE([Total cost], [Shipments])'],
      'Days to deliver': ['amount', 'AVERAGE(fact_shipments[delivery_days])'],
      'Timed shipments': ['count', 'COUNT(fact_shipments[delivery_days])'],
      'On-time shipments': ['count', shipmentsWhere(ON_TIME)],
      // No matching row counts as blank, which "+ 0" turns into a rate of 0%.
      'On-time rate': ['percent', 'DIVIDE([On-time shipments] + 0, [Timed shipments])'],
      'SLA breaches': ['count', '[Timed shipments] - [On-time shipments]'],
      'OTIF rate': [
        'percent',
        `DIVIDE(
          ${shipmentsWhere(ON_TIME, `NOT (${UNDELIVERED})`)} + 0,
          [Timed shipments] + ${shipmentsWhere(UNDELIVERED, 'ISBLANK(fact_shipments[delivery_days])')}
        )`,
      ],
    }),
    ...measuresOn('agg_dq_daily', {
      'Rows checked': ['count', 'SUM(agg_dq_daily[total_records])'],
      'Rows with one fault': ['count', 'SUM(agg_dq_daily[major_records])'],
      'Rows with several faults': ['count', 'SUM(agg_dq_daily[critical_records])'],
      'Clean row rate': ['percent', 'DIVIDE(SUM(agg_dq_daily[minor_records]), [Rows checked])'],
    }),
    ...measuresOn('agg_dq_matrix', {
      'Rule failures': ['count', 'SUM(agg_dq_matrix[failed_count])'],
      'Rule failure rate': ['percent', 'DIVIDE([Rule failures], SUM(agg_dq_matrix[total_records]))'],
    }),
  ],
  pages: [
    {
      title: 'Shipments',
      slicers: ['fact_shipments[year]', 'dim_region[region_name]', 'fact_shipments[priority_level]'],
      note: '[What this page covers]',
      cards: ['[Shipments]', '[Total cost]', '[Cost per shipment]', '[On-time rate]', '[Days to deliver]'],
      visuals: [
        { kind: 'line', title: 'Cost over time', axis: calendar, values: ['[Total cost]'] },
        { kind: 'bar', title: 'Cost by region', axis: 'dim_region[region_name]', values: ['[Total cost]'] },
        {
          kind: 'table',
          title: 'Carriers (right-click one to drill through)',
          fields: ['dim_carrier[carrier_name]', '[Shipments]', '[Cost per shipment]', '[OTIF rate]', '[SLA breaches]'],
          descendingBy: '[Shipments]',
        },
        { kind: 'bar', title: 'Load by warehouse', axis: 'dim_warehouse[warehouse_name]', values: ['[Shipments]'] },
      ],
    },
    {
      title: 'Carrier',
      drillThrough: 'dim_carrier[carrier_name]',
      slicers: [],
      note: '[What this page covers]',
      cards: [
        '[Shipments]',
        '[Share of shipments covered]',
        '[Share of spend covered]',
        '[Cost per shipment]',
        '[On-time rate]',
        '[OTIF rate]',
        '[SLA breaches]',
      ],
      visuals: [
        {
          kind: 'table',
          title: 'Terms and results',
          fields: ['dim_carrier[carrier_name]', 'dim_carrier[mode]', 'dim_carrier[sla_days]', '[Days to deliver]'],
        },
        { kind: 'line', title: 'On-time rate over time', axis: calendar, values: ['[On-time rate]'] },
        { kind: 'bar', title: 'Breaches by region', axis: 'dim_region[region_name]', values: ['[SLA breaches]'] },
        { kind: 'bar', title: 'Shipments by status', axis: 'fact_shipments[delivery_status]', values: ['[Shipments]'] },
      ],
    },
    {
      title: 'Data quality',
      slicers: ['dim_date[year]', 'dim_date[month]'],
      cards: ['[Rows checked]', '[Clean row rate]', '[Rows with one fault]', '[Rows with several faults]'],
      visuals: [
        { kind: 'line', title: 'Clean rows over time', axis: calendar, values: ['[Clean row rate]'] },
        { kind: 'bar', title: 'Failures by rule', axis: 'agg_dq_matrix[rule]', values: ['[Rule failures]'] },
        {
          kind: 'table',
          title: 'Worst days and rules',
          fields: ['dim_date[full_date]', 'agg_dq_matrix[rule]', '[Rule failures]', '[Rule failure rate]'],
          descendingBy: '[Rule failure rate]',
        },
      ],
    },
  ],
};

export const shipmentsReport: DomainReport = mergeReports([serviceReport, starReport]);
