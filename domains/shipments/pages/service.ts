import { readFileSync } from 'node:fs';
import {
  count,
  countText,
  date,
  days,
  money,
  number,
  percent,
  text,
} from '../../../shared/serve/dashboard/layout/fields.js';
import type {
  Dataset,
  Drill,
  FilterColumns,
  Page,
  Panel,
  Selection,
} from '../../../shared/serve/dashboard/layout/page.js';
import type { Field } from '../../../shared/serve/dashboard/layout/protocol.js';
import { TARGET, shipmentCount } from './data.js';
import { BY_DATE, LANE, LEDGER, LEDGER_COLUMNS, OUTCOMES, OUTCOME_ROWS, dates, ledgerFilters } from './filters.js';
import { outcomeTone, shipmentList, toShipment } from './shipment.js';

const ROLLUP = 'gold.rollup_service_daily';
const MEASURES = readFileSync(new URL('../fragments/service_measures.sql', import.meta.url), 'utf8');
const LEVEL_TONE = `case service_level_pct < ${TARGET} when true then 'bad' when false then 'good' end`;

const COLUMNS: FilterColumns = {
  ...BY_DATE,
  ...LEDGER_COLUMNS,
  search: 'contains(lower(shipment_id), lower(trim($value)))',
};
const ledger: Selection = { sql: `from ${LEDGER}`, filters: COLUMNS };

/** The stored rollup serves while only dates are chosen. Any other filter has it worked out from the ledger, once. */
const rollup: Dataset = [
  { sql: `from ${ROLLUP}`, filters: BY_DATE },
  { model: ROLLUP, inputs: { [LEDGER]: ledger }, isShared: true },
];

const troubled: Dataset = {
  sql: `select shipment_id, shipment_date, carrier_id, carrier_name, origin, destination, customer_id, warehouse_id, region_id,
      delivery_status, outcome, due_date, days_late, spend
    from ${LEDGER} where outcome in ('OVERDUE', 'FAILED')`,
  filters: COLUMNS,
  isShared: true,
};

const WORST_FIRST = `list_position(['OVERDUE', 'FAILED', 'LATE'], outcome) nulls last, days_past_due desc nulls last`;

function toLedger(keys: Drill['keys']): Drill {
  const list = shipmentList(
    { id: 'shipments', title: 'Shipments', subtitle: 'The worst first', from: ledger },
    WORST_FIRST,
  );
  return { title: 'Shipments', keys, panels: [list] };
}

const serviceLevel = percent('service_level_pct', 'Service level', { tone: 'tone' });
const unknownCount = count('unknown_count', 'Unknown');
const spend = money('spend', 'Spend');

/** The headline figures of a query for the service measures. */
export function serviceTiles(totalsSql: string): Pick<Panel, 'sql' | 'view'> {
  return {
    sql: `select *, ${LEVEL_TONE} as tone, if(overdue_count > 0, 'bad', null) as overdue_tone, if(failed_count > 0, 'bad', null) as failed_tone,
        'Leaves out ' || ${countText('unknown_count')} || ' of unknown outcome' as left_out,
        concat_ws('; ', if(flagged_spend <> 0, ${countText('flagged_spend')} || ' of it is doubtful', null),
          if(costed_count < shipment_count, ${countText('shipment_count - costed_count')} || ' without a cost', null)) as doubt,
        ${countText('open_count')} || ' open and not yet due' as open,
        (select strftime(as_of, 'As of %-d %b %Y') from gold.shipment_coverage where shipment_count > 0) as judged,
        ${countText('late_count')} || ' more came late' as late
      from (${totalsSql})`,
    view: {
      kind: 'tiles',
      fields: [
        { ...serviceLevel, note: 'left_out' },
        { ...spend, note: 'doubt' },
        { ...shipmentCount, note: 'open' },
        count('overdue_count', 'Overdue', { tone: 'overdue_tone', note: 'judged' }),
        count('failed_count', 'Failed or returned', { tone: 'failed_tone', note: 'late' }),
      ],
    },
  };
}

function scorecard(name: 'carrier' | 'lane' | 'customer', title: string, label: Field, key: string): Panel {
  return {
    id: `${name}s`,
    title,
    subtitle: 'Those with the most late, overdue and failed shipments first',
    width: 'full',
    from: { model: `gold.${name}_scorecard`, inputs: { [ROLLUP]: rollup } },
    sql: `select *, ${key} as member, ${LEVEL_TONE} as tone from data
      order by late_count + overdue_count + failed_count desc, shipment_count desc, member`,
    view: {
      kind: 'table',
      fields: [
        label,
        shipmentCount,
        serviceLevel,
        count('late_count', 'Late'),
        count('overdue_count', 'Overdue'),
        count('failed_count', 'Failed'),
        unknownCount,
        days('avg_days_late', 'Mean delay'),
        spend,
        money('cost_per_kg', 'Cost', { unit: 'kg' }),
        number('co2e_kg', 'CO₂e', { unit: 'kg', digits: 0 }),
      ],
    },
    drill: toLedger({ [name]: 'member' }),
  };
}

const totals = `select ${MEASURES} from data where dimension = 'all'`;
const outcomeCount = `case value ${OUTCOMES.map(([value]) => `when '${value}' then ${value.toLowerCase()}_count`).join(' ')} end`;

export const servicePage: Page = {
  id: 'service',
  title: 'Service',
  description: 'Every shipment, flagged or not: whether it came when it was due, and what it cost.',
  dates,
  filters: [...ledgerFilters, { key: 'search', label: 'Find a shipment', placeholder: 'Its id, or a part' }],
  panels: [
    shipmentList(
      { id: 'found', title: 'Shipments found', from: ledger, shownWith: 'search', drill: toShipment },
      'length(shipment_id)',
    ),
    { id: 'totals', title: 'Service', from: rollup, ...serviceTiles(totals) },
    {
      id: 'trend',
      title: 'Service level by ship date',
      subtitle:
        'On time, of those that are on time, late, overdue or failed. A day is drawn once half its shipments have ended',
      width: 'two-thirds',
      from: rollup,
      sql: `select shipment_date, ${MEASURES}, ${TARGET} as target_pct,
          if(2 * sum(open_count) <= sum(shipment_count), service_level_pct, null) as settled_pct
        from data where dimension = 'all' group by shipment_date order by shipment_date`,
      view: {
        kind: 'trend',
        x: date('shipment_date', 'Ship date'),
        series: [
          percent('settled_pct', 'Service level', { mark: 'line' }),
          percent('target_pct', 'Target', { mark: 'guide' }),
        ],
      },
      extra: [shipmentCount, count('open_count', 'Open'), count('failed_count', 'Failed'), unknownCount, spend],
      drill: toLedger({ day: 'shipment_date' }),
    },
    {
      id: 'outcomes',
      title: 'Outcomes',
      width: 'third',
      from: rollup,
      sql: `select * from (
          select value, label, place, ${outcomeCount} as shipment_count,
            ${outcomeTone('value')} as tone
          from (${totals}), ${OUTCOME_ROWS}
        ) where shipment_count > 0 order by place`,
      view: { kind: 'ranking', name: text('label', 'Outcome'), value: { ...shipmentCount, tone: 'tone' } },
      drill: toLedger({ outcome: 'value' }),
    },
    { ...scorecard('carrier', 'Carriers', text('carrier_name', 'Carrier'), 'carrier_id'), section: 'Scorecards' },
    scorecard('lane', 'Lanes', text('member', 'Lane'), LANE),
    scorecard('customer', 'Customers', text('member', 'Customer'), 'customer_id'),
    shipmentList(
      {
        id: 'overdue',
        section: 'Shipments to chase',
        title: 'Overdue',
        subtitle: 'Past their due date and not delivered, the longest first',
        empty: 'No shipment is overdue.',
        from: troubled,
        drill: toShipment,
      },
      'days_past_due desc',
      `outcome = 'OVERDUE'`,
    ),
    shipmentList(
      {
        id: 'failed',
        title: 'Failed or returned',
        subtitle: 'The latest first',
        empty: 'No shipment has failed.',
        from: troubled,
        drill: toShipment,
      },
      'shipment_date desc',
      `outcome = 'FAILED'`,
    ),
  ],
};
