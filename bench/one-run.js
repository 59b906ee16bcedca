// node one-run.js LAKE FILE…: a run that prints how many bytes it moved to and from storage.
import { domains } from '../dist/domains/index.js';
import { openEngine } from '../dist/shared/catalog/engine.js';
import { findLocalFiles } from '../dist/shared/ingest/landing/local-files.js';
import { Lake } from '../dist/shared/lake/lake.js';
import { runLocally } from '../dist/shared/run/run-locally.js';
import { openStorage } from '../dist/shared/lake/open-storage.js';

const [location, ...paths] = process.argv.slice(2);
const { storage, records, traffic } = await openStorage(location);
const lake = await Lake.over(storage, records);
const { failures } = await runLocally(await openEngine({ domains, lake }), {
  landing: { files: await findLocalFiles(paths) },
});
await lake.close();
if (failures.length > 0) throw new Error(failures[0].error);
console.log(traffic.bytesRead + traffic.bytesWritten);
