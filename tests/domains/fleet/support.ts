import { fleet } from '../../../domains/fleet/index.js';
import { testLake } from '../../support/lake.js';

export const fleetLake = (config: Record<string, unknown> = {}) => testLake(config, { domains: [fleet] });

export const jsonLines = (...records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export const plan = (delivery_id: string, fields: object = {}) => ({
  delivery_id,
  delivery_status: 'Scheduled',
  pickup_time: '2026-01-10T08:00:00Z',
  ...fields,
});

export const update = (delivery_id: string, delivery_status: string, fields: object = {}) => ({
  delivery_id,
  delivery_status,
  event_type: 'FleetUpdateEvent',
  ...fields,
});

export const reading = (delivery_id: string, minute: number, fields: object = {}) => ({
  delivery_id,
  EventTimestamp: new Date(Date.UTC(2026, 0, 10, 8, minute)).toISOString(),
  ...fields,
});
