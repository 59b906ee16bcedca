import { deliveryForecast } from '../../../domains/marketplace/forecast/model.js';
import type { Engine } from '../../../shared/catalog/engine.js';
import { bindTables } from '../../../shared/query/query.js';

const LATER_EVENTS = ['order_approved_at', 'order_delivered_carrier_date', 'order_delivered_customer_date'];

/**
 * Forecasts again from the lake as it would have been at a time: later orders are gone, with their items, payments and
 * customers, and what happened later to the others is blank. Counts the forecasts, and those that differ from the stored.
 */
export function forecastAgainAt(engine: Engine, cut: Date) {
  const time = `timestamptz '${cut.toISOString()}'`;
  const blanked = LATER_EVENTS.map((column) => `if(${column} < ${time}, ${column}, null) as ${column}`);
  const ofOrders = (table: string, key: string) => `from ${table} semi join silver.olist_orders using (${key})`;
  const known = {
    'silver.olist_orders': `
      select * replace (${blanked}, if(order_delivered_customer_date < ${time}, order_status, 'created') as order_status)
      from silver.olist_orders where order_purchase_timestamp < ${time} order by hash(order_id, ${time})`,
    'silver.olist_order_items': ofOrders('silver.olist_order_items', 'order_id'),
    'silver.olist_order_payments': ofOrders('silver.olist_order_payments', 'order_id'),
    'gold.dim_customer': ofOrders('gold.dim_customer', 'customer_id'),
  };
  return engine.lake.database.withSession(async (session) => {
    await bindTables(engine, session, [deliveryForecast.name, ...deliveryForecast.inputs].join(' '));
    for (const [i, [table, sql]] of Object.entries(known).entries()) {
      await session.defineTable(`known_${i}`, sql);
      await session.defineView(table, `from known_${i}`);
    }
    await session.defineTable('again', (await deliveryForecast.compute(session, engine.settings)).sql);
    return {
      forecasts: await session.count('again where predicted_days is not null'),
      changed: await session.count(`(from again except from ${deliveryForecast.name})`),
    };
  });
}
