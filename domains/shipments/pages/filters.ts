import { choice, dateRange } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Filter, FilterColumns } from '../../../shared/serve/dashboard/layout/page.js';

export const LEDGER = 'gold.shipment_ledger';
export const BY_DATE = { date: 'shipment_date' };
export const LANE = `concat(coalesce(origin, 'UNKNOWN'), ' → ', coalesce(destination, 'UNKNOWN'))`;

export const dates = dateRange('Ship date', 'gold.rollup_service_daily', 'shipment_date');

export const OUTCOMES = Object.entries({
  ON_TIME: 'On time',
  LATE: 'Late',
  OVERDUE: 'Overdue',
  FAILED: 'Failed',
  OPEN: 'Open',
  UNKNOWN: 'Unknown',
  CANCELLED: 'Cancelled',
});

/** The rows `value, label, place`. */
export const OUTCOME_ROWS = `(values ${OUTCOMES.map(([value, label], i) => `('${value}', '${label}', ${i})`).join(', ')}) as outcomes(value, label, place)`;

const lane = choice('lane', 'Lane', 'gold.lane_scorecard', LANE);
const customer = choice('customer', 'Customer', 'gold.customer_scorecard', 'customer_id');
const outcome: Filter = {
  key: 'outcome',
  label: 'Outcome',
  options: `select value, label from ${OUTCOME_ROWS} order by place`,
};

const COMMON: FilterColumns = {
  // Comparing the ends one by one spares building a text for every row.
  lane: `coalesce(origin, 'UNKNOWN') = split_part($value, ' → ', 1) and coalesce(destination, 'UNKNOWN') = split_part($value, ' → ', 2)`,
  customer: `coalesce(customer_id, 'UNKNOWN')`,
  outcome: 'outcome',
};

/** The ledger knows a warehouse or region by its id, even if no reference file names it. */
function ledgerChoice(name: string, label: string): Filter {
  const ids = `(select distinct coalesce(${name}_id, 'UNKNOWN') as ${name}_id from ${LEDGER}) left join gold.dim_${name} using (${name}_id)`;
  return choice(name, label, ids, `${name}_id`, `coalesce(${name}_name, ${name}_id)`);
}

export const ledgerFilters: Filter[] = [
  choice('carrier', 'Carrier', 'gold.carrier_scorecard', 'carrier_id', 'carrier_name'),
  lane,
  customer,
  outcome,
  ledgerChoice('warehouse', 'Warehouse'),
  ledgerChoice('region', 'Region'),
];

export const LEDGER_COLUMNS: FilterColumns = {
  ...COMMON,
  carrier: 'carrier_id',
  warehouse: `coalesce(warehouse_id, 'UNKNOWN')`,
  region: `coalesce(region_id, 'UNKNOWN')`,
};

const member = (name: string, label: string): Filter =>
  choice(name, label, `gold.dim_${name}`, `${name}_id`, `${name}_name`);
const isMember = (name: string): string =>
  `${name}_sk = (select ${name}_sk from gold.dim_${name} where ${name}_id = $value)`;

/** In the star, every id that no reference file names is UNKNOWN. */
export const starFilters: Filter[] = [
  member('carrier', 'Carrier'),
  lane,
  customer,
  outcome,
  member('warehouse', 'Warehouse'),
  member('region', 'Region'),
];

export const STAR_COLUMNS: FilterColumns = {
  ...COMMON,
  carrier: isMember('carrier'),
  warehouse: isMember('warehouse'),
  region: isMember('region'),
};
