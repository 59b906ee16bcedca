import type { SampleOptions } from '../../shared/catalog/models/domain.js';
import { writeSampleFile } from '../../shared/catalog/samples.js';
import type { Session } from '../../shared/lake/sql/session.js';
import { contractFiles, referenceFiles } from './sample-references.js';
import { SERVICE_COLUMNS, withServiceSql } from './sample-service.js';

const FIRST_DAY = '2025-12-01';
const DEFAULT_DAYS = 45;
const DEFAULT_ROWS_PER_DAY = 200;

/** Every attribute follows from the shipment's number `n`, so that a later file can restate it. */
function shipmentsSql(first: number, end: number, day: number): string {
  return `
    select
      n,
      'S' || lpad(n::varchar, 9, '0') as shipment_id,
      date '${FIRST_DAY}' + ${day} as shipment_date,
      1 + floor(pow(chance(n, 'warehouse'), 1.4) * 20)::int as warehouse,
      1 + floor(pow(chance(n, 'carrier'), 1.3) * 10)::int as carrier,
      chance(n, 'fragile') < 0.25 as is_fragile,
      round(0.5 + 40 * pow(chance(n, 'weight'), 2), 2) as weight,
      pick(['Standard', 'Standard', 'Standard', 'Express', 'Express', 'Overnight'], n, 'priority') as priority,
      [2, 4, 5, 3, 2, 6, 4, 7, 3, 5][carrier] as sla_days,
      greatest(1, sla_days - 2 + floor(pow(chance(n, 'days'), 1.6) * (3.15 + carrier % 4 * 0.3))::int) as days,
      round(
        (180 + 16 * weight + 1500 / sla_days) * (0.8 + 0.4 * chance(n, 'cost')) * (0.9 + warehouse % 6 * 0.04)
          * if(is_fragile, 1.15, 1) * case priority when 'Express' then 1.3 when 'Overnight' then 1.7 else 1 end
          * ${day % 19 === 17 ? 1.8 : 1},
        2
      ) as cost,
      chance(n, 'outcome') as outcome,
      chance(n, 'fault') as fault,
      outcome between 0.05 and 0.10 as is_open,
      outcome < 0.08 as is_scanned_next_day,
      shipment_date + to_minutes(floor(chance(n, 'time') * 1440)::int) as created_ts
    from range(${first}, ${end}) as numbers(n)`;
}

/** A restatement mends the cost, and is stamped a day later. */
function extractSql(shipments: string, isRestated: boolean, moreColumns: string[]): string {
  const cost = `case when fault < 0.02 then null when fault < 0.025 then -cost when fault < 0.028 then cost * 60 else cost end`;
  return `
    select
      if(fault between 0.040 and 0.0405, null, shipment_id) as shipment_id,
      'W' || lpad(warehouse::varchar, 2, '0') as warehouse_id,
      'R0' || (1 + warehouse % 6) as region_id,
      case when fault between 0.05 and 0.06 then null when fault between 0.06 and 0.07 then ' c0' || (1 + carrier % 9)
        else 'C' || lpad(carrier::varchar, 2, '0') end as carrier_id,
      (${isRestated ? 'cost' : cost})::decimal(12, 2) as shipment_cost,
      case when fault between 0.028 and 0.031 then 'Lost?' when outcome < 0.02 then 'Failed' when outcome < 0.04 then 'Returned'
        when outcome < 0.05 then 'Cancelled' when is_open then 'In Transit' else 'Delivered' end as delivery_status,
      if(is_fragile, 'Y', 'N') as is_fragile,
      shipment_date,
      case when fault between 0.031 and 0.035 then shipment_date - 2 when outcome > 0.05 and not is_open then shipment_date + days end as delivery_date,
      weight as package_weight_kg,
      500 + floor(chance(n, 'value') * 30000)::int as declared_value_inr,
      pick(['Prepaid', 'Prepaid', 'Prepaid', 'COD', 'COD', 'Credit'], n, 'payment') as payment_type,
      priority as priority_level,
      created_ts + to_days(${Number(isRestated)}) as created_ts,
      ${['null::int as delivery_days', ...moreColumns].join(', ')}
    from ${shipments}`;
}

function eventsSql(shipments: string, type: string, where: string): string {
  return `
    select
      'E' || strftime(scan_date, '%y%m%d') || '-' || n || '${type[0]}' as event_id,
      shipment_id,
      '${type}' as event_type,
      scan_date + to_minutes(floor(chance(n, 'scan') * 1440)::int) as event_ts,
      pick(['Mumbai', 'Delhi', 'Bengaluru', 'Chennai', 'Kolkata', 'Pune', 'UNKNOWN'], n, 'place') as location_scan,
      if(chance(n, 'quality') < 0.03, 'DAMAGED_LABEL', 'OK') as scan_quality
    from ${shipments}, scan_day
    where is_open and ${where}`;
}

/**
 * Daily extracts with missing, negative and absurd costs, impossible dates, unknown statuses and carriers, rows
 * without an id, repeated rows, and corrections a day later; and the scans that close open shipments.
 */
export async function generate(session: Session, options: SampleOptions): Promise<void> {
  const { days = DEFAULT_DAYS, rows = days * DEFAULT_ROWS_PER_DAY, basic } = options;
  const moreColumns = basic ? [] : SERVICE_COLUMNS;
  const shipmentsOf = (first: number, end: number, day: number): string => {
    const sql = shipmentsSql(first, end, day);
    return basic ? sql : withServiceSql(sql, `date '${FIRST_DAY}' + ${days - 1}`);
  };
  for (const [name, sql] of Object.entries({ ...referenceFiles(rows / days), ...(!basic && contractFiles) })) {
    await writeSampleFile(session, options, name, sql);
  }
  const rowsBefore = (day: number): number => Math.floor((rows * day) / days);
  await session.defineTable('yesterday', shipmentsOf(0, 0, 0));
  for (let day = 0; day < days; day++) {
    const date = new Date(Date.parse(FIRST_DAY) + day * 86_400_000).toISOString().slice(0, 10);
    await session.defineTable('today', shipmentsOf(rowsBefore(day), rowsBefore(day + 1), day));
    await session.defineTable('scan_day', `select date '${date}' as scan_date`);
    // Corrections and repeats take the place of the day's last rows, so that the files hold exactly `rows`.
    const extract = `
      ${extractSql('yesterday', true, moreColumns)} where fault < 0.01
      union all ${extractSql('today', false, moreColumns)} where fault > 0.995
      union all ${extractSql('today', false, moreColumns)}
      limit ${rowsBefore(day + 1) - rowsBefore(day)}`;
    await writeSampleFile(session, options, `shipment_daily_${date}.csv`, extract);
    const scans = `${eventsSql('today', 'IN_TRANSIT', 'true')} union all ${eventsSql('yesterday', 'DELIVERED', 'is_scanned_next_day')}`;
    await writeSampleFile(session, options, `delivery_events_${date}.csv`, scans);
    await session.defineTable('yesterday', 'from today');
  }
}
