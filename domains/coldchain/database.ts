import type { SourceDatabase } from '../../shared/ingest/postgres/connection.js';
import { coldchain } from './index.js';

/** Parents come before their children, which is the order that the sample is inserted in. */
export const coldchainDatabase: SourceDatabase = {
  domain: coldchain,
  schema: new URL('schema.sql', import.meta.url),
  overlapSetting: 'coldchain.pullOverlapMinutes',
  tables: {
    shipment_types: ['shipment_types'],
    coldchain_customers: ['coldchain_customers', 'customers'],
    coldchain_warehouses: ['coldchain_warehouses', 'warehouses'],
    coldchain_drivers: ['coldchain_drivers', 'drivers'],
    coldchain_vehicles: ['coldchain_vehicles', 'vehicles'],
    coldchain_orders: ['coldchain_orders', 'orders'],
    coldchain_shipments: ['coldchain_shipments', 'shipments'],
    truck_assignments: ['truck_assignments'],
  },
};
