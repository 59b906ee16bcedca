// One of several processes that use the same folder lake. It prints how many commits it won.
import { randomUUID } from 'node:crypto';
import { openStorage } from '../../../shared/lake/open-storage.js';

const { storage, records } = await openStorage(process.argv[2]);
await storage.write(`control/ready/${process.pid}`, '');
while ((await storage.list('control/ready')).length < 3);

let won = 0;
for (let version = 0; version < 20; version++) {
  if (await storage.writeIfAbsent(`gold/log/${version}`, String(process.pid))) won++;
  await records.update<number>('runs', 'count', (count = 0) => count + 1);
}
await storage.acquireLease('control/lock', randomUUID(), 60);
console.log(won);
