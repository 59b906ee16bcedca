import { BlobServiceClient } from '@azure/storage-blob';
import { expect, it, onTestFinished } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import type { Domain } from '../../../shared/catalog/models/domain.js';
import { PRIVATE_FOLDER } from '../../../shared/lake/storage/paths.js';
import { expectEveryKindOfWrite, strikeEachWrite } from '../../run/faults/each-write.js';
import { repairsDamage, survivesLostLease } from '../../run/faults/mishaps.js';
import { survivesProcesses } from '../../run/faults/processes.js';
import { connectionStringFor, startAzurite } from '../../support/azurite.js';
import { testLake } from '../../support/lake.js';
import { DEPOTS, parcels, parcelsDomain } from '../../support/parcels.js';
import { startProxy } from '../../support/proxy.js';

async function emulator(domain: Domain = parcelsDomain()) {
  const azurite = await startAzurite();
  onTestFinished(() => azurite.stop());
  return { azurite, open: (env = azurite.env) => testLake({}, { domains: [domain], lake: 'azurite', env }) };
}

it('reaches the clean result after a fault at any write', async () => {
  const { open } = await emulator();
  expectEveryKindOfWrite(await strikeEachWrite(await open()));
});

it('survives SIGKILL, and two runs with maintenance at once', async () => {
  const { azurite, open } = await emulator(shipments);
  const lock = BlobServiceClient.fromConnectionString(azurite.connectionString)
    .getContainerClient('control')
    .getBlobClient(`${PRIVATE_FOLDER}/leases/run.lock`);
  const lapse = async () => void (await lock.getBlobLeaseClient().breakLease(0));
  await survivesProcesses({ lake: await open(), env: { ...azurite.env, FREIGHTLAKE_LAKE: 'azurite' }, lapse });
});

it('doubles no row when a run loses its lease, and repairs lost files by a rebuild', async () => {
  const { open } = await emulator();
  await survivesLostLease(await open());
  await repairsDamage(open, ['missing', 'overwritten']);
});

it('names throttling, publishes nothing by halves, and catches up when it ends', async () => {
  const { azurite, open } = await emulator();
  const proxy = await startProxy(azurite.ports.Blob);
  onTestFinished(() => proxy.stop());
  const lake = await open({
    AZURE_STORAGE_CONNECTION_STRING: connectionStringFor({ ...azurite.ports, Blob: proxy.port }),
  });
  await lake.run({ ...DEPOTS, 'a.csv': parcels('P1,2026-01-05,D1,1,1') });

  proxy.intercept = ({ request, response, url }) => {
    if (request.method !== 'PUT' || !url.pathname.includes('/silver/parcels/_delta_log')) return false;
    request.resume();
    return Boolean(response.writeHead(503, { 'x-ms-error-code': 'ServerBusy' }).end());
  };
  const { failures } = await lake.attempt({ 'b.csv': parcels('P1,2026-01-06,D1,5,2', 'P2,2026-01-06,D1,2,1') });
  expect(failures).toMatchObject([{ step: 'silver.parcels', error: expect.stringContaining('throttling') }]);
  expect(await lake.values('select parcel_id, kg from silver.parcels')).toEqual([['P1', 1]]);

  proxy.intercept = () => false;
  await lake.run();
  expect(await lake.values('from gold.total_weight')).toEqual([[7]]);
});
