import { measuresOn, type DomainReport, type FieldRef, type Hierarchy } from '../../shared/serve/power-bi/report.js';

export const calendar: Hierarchy = { name: 'Calendar', table: 'dim_date', levels: ['year', 'quarter', 'month', 'day'] };

const ledgerWhere = (measure: string, condition: string): string => `CALCULATE(${measure}, KEEPFILTERS(${condition}))`;

const endedAs = (...outcomes: string[]): string =>
  ledgerWhere('[All shipments]', `shipment_ledger[outcome] IN {"${outcomes.join('", "')}"}`);

const inStar = (measure: string): string =>
  ledgerWhere(measure, 'shipment_ledger[dq_score] = 0 && shipment_ledger[cost_status] = "OK"');

const SCORES: FieldRef[] = ['[All shipments]', '[Shipment service level]', '[Unknown outcomes]', '[Freight spend]'];

/** The report's first page. It is built on the ledger, so it leaves out no shipment. */
export const serviceReport: DomainReport = {
  relationships: [
    { from: 'shipment_ledger[date_sk]', to: 'dim_date[date_sk]' },
    { from: 'shipment_ledger[carrier_sk]', to: 'dim_carrier[carrier_sk]' },
    { from: 'shipment_ledger[warehouse_sk]', to: 'dim_warehouse[warehouse_sk]' },
    { from: 'shipment_ledger[region_sk]', to: 'dim_region[region_sk]' },
  ],
  hierarchies: [calendar],
  measures: [
    ...measuresOn('shipment_ledger', {
      'All shipments': ['count', 'COUNTROWS(shipment_ledger)'],
      'Shipment service level': [
        'percent',
        `DIVIDE(${endedAs('ON_TIME')} + 0, ${endedAs('ON_TIME', 'LATE', 'OVERDUE', 'FAILED')})`,
      ],
      // Zero where there are shipments, and blank elsewhere, so that a table gains no empty rows.
      'Unknown outcomes': ['count', `${endedAs('UNKNOWN')} + 0 * [All shipments]`],
      'Overdue shipments': ['count', `${endedAs('OVERDUE')} + 0 * [All shipments]`],
      'Freight spend': ['amount', 'SUM(shipment_ledger[spend])'],
      'Flagged spend': [
        'amount',
        ledgerWhere('[Freight spend]', 'shipment_ledger[cost_status] IN {"OUTLIER", "NON_POSITIVE"}'),
      ],
      'Freight CO2e, kg': ['amount', 'SUM(shipment_ledger[co2e_kg])'],
      'Share of shipments covered': ['percent', `DIVIDE(${inStar('[All shipments]')} + 0, [All shipments])`],
      'Share of spend covered': ['percent', `DIVIDE(${inStar('[Freight spend]')} + 0, [Freight spend])`],
    }),
    ...measuresOn('shipment_coverage', {
      'Reporting currency': ['text', 'COALESCE(MAX(shipment_coverage[currency]), "not stated")'],
      'As of': ['text', '"Every shipment, as of " & FORMAT(MAX(shipment_coverage[as_of]), "yyyy-mm-dd")'],
      'What this page covers': [
        'text',
        '"Over the whole lake: " & MAX(shipment_coverage[star_note]) & " Currency: " & [Reporting currency]',
      ],
    }),
  ],
  pages: [
    {
      title: 'Service and spend',
      slicers: ['shipment_ledger[year]', 'shipment_ledger[month]', 'shipment_ledger[carrier_name]'],
      note: '[As of]',
      cards: [
        '[Shipment service level]',
        '[Unknown outcomes]',
        '[Freight spend]',
        '[Reporting currency]',
        '[All shipments]',
        '[Overdue shipments]',
      ],
      visuals: [
        {
          kind: 'table',
          title: 'Carriers',
          fields: ['shipment_ledger[carrier_name]', ...SCORES, '[Overdue shipments]', '[Flagged spend]'],
          descendingBy: '[Freight spend]',
        },
        { kind: 'line', title: 'Spend over time', axis: calendar, values: ['[Freight spend]'] },
        {
          kind: 'table',
          title: 'Lanes',
          fields: ['shipment_ledger[origin]', 'shipment_ledger[destination]', ...SCORES, '[Freight CO2e, kg]'],
          descendingBy: '[Freight spend]',
        },
        {
          kind: 'table',
          title: 'Customers',
          fields: ['shipment_ledger[customer_id]', ...SCORES],
          descendingBy: '[Freight spend]',
        },
        { kind: 'table', title: 'Months', fields: ['shipment_ledger[year]', 'shipment_ledger[month]', ...SCORES] },
        {
          kind: 'table',
          title: 'Overdue shipments, whatever the filters',
          fields: [
            'overdue_shipments[shipment_id]',
            'overdue_shipments[carrier_name]',
            'overdue_shipments[due_date]',
            'overdue_shipments[days_overdue]',
          ],
          descendingBy: 'overdue_shipments[days_overdue]',
        },
      ],
    },
  ],
};
