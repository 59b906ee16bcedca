import { readFileSync } from 'node:fs';
import { count, date, days, money, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Drill, FilterColumns, Panel, Restatement } from '../../../shared/serve/dashboard/layout/page.js';
import { BY_DATE, LEDGER, STAR_COLUMNS } from './filters.js';

const ROLLUP = 'gold.rollup_shipments_daily';
const FACT = 'gold.fact_shipments';
export const TARGET = '(select max(on_time_target_pct) from gold.agg_monthly_kpi)';
const IS_IN_STAR = readFileSync(new URL('../fragments/is_in_star.sql', import.meta.url), 'utf8').trim();

/** The fact lacks lanes, customers and outcomes, so its own query runs over the ledger's matching rows. */
function facts(filters: FilterColumns): Restatement {
  return { model: FACT, inputs: { [LEDGER]: { sql: `from ${LEDGER}`, filters } } };
}

/** The stored rollup serves while only dates are chosen. Any other filter has it worked out again, once for the page. */
function rollup(dateFilter: FilterColumns, spared: FilterColumns = {}): Dataset {
  const filters = Object.fromEntries(Object.entries(STAR_COLUMNS).filter(([key]) => !(key in spared)));
  return [
    { sql: `from ${ROLLUP}`, filters: dateFilter },
    { from: { model: ROLLUP, inputs: { [FACT]: facts(filters) }, isShared: true }, filters: dateFilter },
  ];
}

export const dailyRollup = rollup(BY_DATE);

/** An aggregate by day or month. Dates are filtered afterwards, since a row looks back at earlier ones. */
export function overTime(model: string, dateFilter: FilterColumns = BY_DATE): Dataset {
  return { model, inputs: { [ROLLUP]: rollup({}) }, filters: dateFilter };
}

/** An all-time aggregate, for the chosen dates. Its members are filtered afterwards, to compare them with all. */
export function forDates(model: string, memberFilter?: FilterColumns): Dataset {
  return { model, inputs: { [ROLLUP]: rollup(BY_DATE, memberFilter) }, filters: memberFilter };
}

/** What the star leaves out of the shipments chosen. Rounding down keeps a share short of the whole from reading as 100%. */
export const coverage: Panel = {
  id: 'coverage',
  title: 'Coverage',
  from: [
    { sql: `from gold.rollup_service_daily where dimension = 'all'`, filters: BY_DATE },
    {
      sql: `select *, 1 as shipment_count, (${IS_IN_STAR})::int as star_count, if(${IS_IN_STAR}, spend, 0) as star_spend from ${LEDGER}`,
      filters: { ...BY_DATE, ...STAR_COLUMNS },
    },
  ],
  sql: `select
      format('This page covers {:.1f}% of these shipments', floor(1000 * sum(star_count) / sum(shipment_count)) / 10)
        || coalesce(format(' and {:.1f}% of their spend', floor(ratio(1000 * sum(star_spend), sum(spend))) / 10), '')
        || if(sum(star_count) < sum(shipment_count), '. The rest have a quality flag or no exchange rate; the Service page has them all.', '.')
        as share,
      if(sum(star_count) < 0.95 * sum(shipment_count) or sum(star_spend) < 0.95 * sum(spend), 'warn', null) as tone
    from data`,
  view: { kind: 'note', fields: [text('share', 'Coverage', { tone: 'tone' })] },
};

export const shipmentCount = count('shipment_count', 'Shipments');
export const totalCost = money('total_cost', 'Total cost');
export const meanCost = money('avg_cost', 'Mean cost');
export const meanDays = days('avg_delivery_days', 'Mean delivery time');
export const onTime = percent('on_time_pct', 'On time');
export const shipDate = date('shipment_date', 'Ship date');

function shipmentRows(where: string): Panel {
  return {
    id: 'shipments',
    title: 'Shipments',
    subtitle: 'The costliest first',
    width: 'full',
    from: {
      from: facts({ ...BY_DATE, ...STAR_COLUMNS }),
      filters: {
        payment: `coalesce(payment_type, 'UNKNOWN')`,
        priority: `coalesce(priority_level, 'UNKNOWN')`,
        status: 'delivery_status',
        fragile: `coalesce(is_fragile::varchar, 'unknown')`,
      },
    },
    sql: `select data.*, carrier_name, region_name, warehouse_name, if(not is_on_time, 'bad', null) as tone
      from data
      join gold.dim_carrier using (carrier_sk)
      join gold.dim_region using (region_sk)
      join gold.dim_warehouse using (warehouse_sk)
      where ${where}
      order by shipment_cost desc, shipment_id`,
    view: {
      kind: 'table',
      fields: [
        text('shipment_id', 'Shipment'),
        shipDate,
        money('shipment_cost', 'Cost'),
        text('carrier_name', 'Carrier'),
        text('warehouse_name', 'Warehouse'),
        text('region_name', 'Region'),
        text('delivery_status', 'Status'),
        count('delivery_days', 'Days'),
        text('is_on_time', 'On time', { tone: 'tone' }),
        text('is_fragile', 'Fragile'),
        text('priority_level', 'Priority'),
      ],
    },
  };
}

export function toShipments(keys: Drill['keys'], title = 'Shipments', where = 'true'): Drill {
  return { title, keys, panels: [shipmentRows(where)] };
}
