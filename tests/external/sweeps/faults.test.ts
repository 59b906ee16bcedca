import { it } from 'vitest';
import { expectEveryKindOfWrite, strikeEachWrite } from '../../run/faults/each-write.js';
import { parcelsLake } from '../../support/parcels.js';

it('reaches the clean result after a fault at any write to a folder', async () => {
  expectEveryKindOfWrite(await strikeEachWrite(await parcelsLake()));
});
