import { expect, it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { testLake } from '../../support/lake.js';

it('states no service level while no shipment counts towards one', async () => {
  const lake = await testLake({}, { domains: [shipments] });
  const { summaries } = await lake.run({
    'shipments.csv': 'shipment_id,shipment_date,shipment_cost,delivery_status\nA1,2026-01-02,5,DELIVERED\n',
  });
  expect(summaries[0].text).toContain('Service level: none yet. It leaves out 1 UNKNOWN');
});
