import type { FunctionModel } from '../../../shared/catalog/models/domain.js';
import type { Session } from '../../../shared/lake/sql/session.js';
import { FEWEST_DELIVERIES, Forecaster } from './forecaster.js';
import { INPUTS, ordersSql } from './orders-sql.js';

/** Only this many orders, and those on their way, are in JavaScript at a time. */
const BATCH_ROWS = 20_000;

type OrderRow = [
  boughtAt: number,
  deliveredAt: number | null,
  promisedDay: number | null,
  region: number,
  ...keys: number[],
];

/** Fills the table `forecasts` from the table `orders`. */
async function replay(session: Session): Promise<void> {
  await session.run('create table forecasts (place double, history double, predicted double, p90 double, risk double)');
  const forecaster = new Forecaster();
  const total = await session.count('orders');
  const appender = await session.connection.createAppender('forecasts');
  try {
    for (let place = 0; place < total;) {
      const batch = await session.connection.runAndReadAll(
        `select * exclude (place, order_id, purchase_date) from orders
         where place between ${place + 1} and ${place + BATCH_ROWS} order by place`,
      );
      for (const [boughtAt, deliveredAt, promisedDay, region, ...keys] of batch.getRows() as OrderRow[]) {
        const made = forecaster.next({ boughtAt, deliveredAt, promisedDay, region, keys });
        for (const value of [++place, forecaster.deliveries, made?.predictedDays, made?.p90Days, made?.lateRisk]) {
          if (typeof value === 'number') appender.appendDouble(value);
          else appender.appendNull();
        }
        appender.endRow();
      }
    }
  } finally {
    appender.closeSync();
  }
}

export const deliveryForecast: FunctionModel = {
  name: 'gold.marketplace_delivery_forecast',
  header: {
    kind: 'full',
    description:
      'How long each order will take, as known at the start of its purchase day. ' +
      `The forecast is null until ${FEWEST_DELIVERIES} orders have been delivered.`,
    grain: ['order_id'],
    sameRowsAs: 'silver.olist_orders',
    columns: {
      predicted_days: 'Half of such orders arrive within this many days of the purchase',
      p90_days: 'Nine in ten do',
      late_risk: 'The chance, from 0 to 1, of delivery on a later day than the estimate; null without an estimate',
      history_count: 'Orders delivered before purchase_date',
    },
  },
  inputs: INPUTS,
  columns: [
    { name: 'order_id', type: 'VARCHAR' },
    ...['predicted_days', 'p90_days', 'late_risk'].map((name) => ({ name, type: 'DOUBLE' })),
    { name: 'purchase_date', type: 'DATE' },
    { name: 'history_count', type: 'BIGINT' },
  ],
  settings: ['timeZone'],
  revision: 1,
  async compute(session, { timeZone }) {
    await session.defineTable('orders', ordersSql(timeZone));
    await replay(session);
    return {
      sql: `
        select order_id, round(predicted, 2) as predicted_days, round(p90, 2) as p90_days, round(risk, 5) as late_risk,
          purchase_date, history as history_count
        from orders join forecasts using (place)`,
    };
  },
};
