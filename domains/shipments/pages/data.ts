import {
  choice,
  count,
  date,
  dateRange,
  days,
  money,
  percent,
  text,
} from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Drill, Filter, FilterColumns, Panel } from '../../../shared/serve/dashboard/layout/page.js';

const ROLLUP = 'gold.rollup_shipments_daily';
const DIMENSIONS = ['carrier', 'region', 'warehouse'] as const;
const BY_DATE = { date: 'shipment_date' };

export const dates = dateRange('Ship date', 'gold.dim_date', 'full_date');

/** One group, because the rollup holds one dimension at a time. */
export const filters: Filter[] = DIMENSIONS.map((name) => ({
  ...choice(
    name,
    name.replace(/^./, (first) => first.toUpperCase()),
    `gold.dim_${name}`,
    `${name}_id`,
    `${name}_name`,
  ),
  group: 'dimension',
}));

/** The rollup's daily totals, or those of one carrier, region or warehouse in their place. */
function totals(more: FilterColumns): Dataset {
  return [
    { sql: `from ${ROLLUP} where dimension = 'all'`, filters: more },
    ...DIMENSIONS.map((name) => ({
      sql: `select rollup.* replace ('all' as dimension), ${name}_id
        from ${ROLLUP} as rollup join gold.dim_${name} using (${name}_sk) where dimension = '${name}'`,
      filters: { ...more, [name]: `${name}_id` },
    })),
  ];
}

export const dailyTotals = totals(BY_DATE);

/** An aggregate by day or month. Dates are filtered afterwards, since a row looks back at earlier ones. */
export function overTime(model: string, dateFilter: FilterColumns = BY_DATE): Dataset {
  return { model, inputs: { [ROLLUP]: totals({}) }, filters: dateFilter };
}

/** An all-time aggregate, for the chosen dates. Its members are filtered afterwards, to compare them with all. */
export function forDates(model: string, memberFilter?: FilterColumns): Dataset {
  return { model, inputs: { [ROLLUP]: { sql: `from ${ROLLUP}`, filters: BY_DATE } }, filters: memberFilter };
}

export const shipmentCount = count('shipment_count', 'Shipments');
export const totalCost = money('total_cost', 'Total cost');
export const meanCost = money('avg_cost', 'Mean cost');
export const meanDays = days('avg_delivery_days', 'Mean delivery time');
export const onTime = percent('on_time_pct', 'On time');
export const shipDate = date('shipment_date', 'Ship date');

/** The only panel that reads the fact. */
function shipmentRows(where: string): Panel {
  return {
    id: 'shipments',
    title: 'Shipments',
    subtitle: 'The costliest first',
    width: 'full',
    from: {
      sql: `select fact.*, carrier_id, carrier_name, dim_region.region_id, region_name, warehouse_id, warehouse_name
        from gold.fact_shipments as fact
        join gold.dim_carrier using (carrier_sk)
        join gold.dim_region using (region_sk)
        join gold.dim_warehouse using (warehouse_sk)
        where ${where}`,
      filters: {
        ...BY_DATE,
        carrier: 'carrier_id',
        region: 'region_id',
        warehouse: 'warehouse_id',
        payment: `coalesce(payment_type, 'UNKNOWN')`,
        priority: `coalesce(priority_level, 'UNKNOWN')`,
        status: 'delivery_status',
        fragile: `coalesce(is_fragile::varchar, 'unknown')`,
      },
    },
    sql: `select *, if(not is_on_time, 'bad', null) as tone from data order by shipment_cost desc, shipment_id`,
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
