import { coldchain } from '../../../domains/coldchain/index.js';
import { testLake, type TestLake } from '../../support/lake.js';
import { withGold } from '../../support/part-of-domain.js';

export const coldchainLake = (config: Record<string, unknown> = {}) => testLake(config, { domains: [coldchain] });
export const lakeWith = (gold: string[], config: Record<string, unknown> = {}) =>
  testLake(config, { domains: [withGold(coldchain, ...gold)] });

/** `1 08:30` is half past eight on 1 March 2026. */
const withTimes = (row: string) => row.replace(/\b(\d) (\d\d:\d\d)\b/g, '2026-03-0$1 $2:00');
const table =
  (header: string) =>
  (...rows: string[]) =>
    [header, ...rows.map(withTimes)].join('\n');

export const shipments = table('shipment_id,order_id,shipment_type,status,updated_at');
export const assignments = table('assignment_id,shipment_id,truck_id,start_time,end_time,status');
export const readings = table('truck_id,timestamp,temperature,latitude,longitude');
export const orders = (...ids: string[]) =>
  table('order_id,customer_id,total_amount')(...ids.map((id) => `${id},C1,10`));
export const vehicles = (...ids: string[]) => table('vehicle_id,license_plate')(...ids.map((id) => `${id},MH-${id}`));
export const probes = table('truck_id,sensor_id,timestamp,temperature');
export const downloads = table('logger_id,timestamp,temperature');
export const loggerAssignments = table(
  'logger_id,shipment_id,start_time,end_time,shipment_type,min_temperature,max_temperature,status',
);
export const decisions = table('subject_id,decision,decided_by,decided_at');

/** The incidents that a table's `alerts` query finds now. */
export const alertsOf = (lake: TestLake, name: string) =>
  lake.rows(lake.engine.catalog.table(name).model.header.alerts);
