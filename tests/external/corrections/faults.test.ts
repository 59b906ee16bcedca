import { it } from 'vitest';
import { strikeEachWithdrawal } from '../../run/faults/each-withdrawal.js';
import { parcelsLake } from '../../support/parcels.js';

it('withdraws a file wholly or not at all, after a fault at any write', async () => {
  await strikeEachWithdrawal(await parcelsLake());
});
