// node one-run.js LAKE FILE… [--without TABLE]…: a run that prints how many bytes it moved to and from storage.
// It leaves out those tables, and all that they feed.
import { parseArgs } from 'node:util';
import { domains } from '../dist/domains/index.js';
import { openEngine } from '../dist/shared/catalog/engine.js';
import { findLocalFiles } from '../dist/shared/ingest/landing/local-files.js';
import { Lake } from '../dist/shared/lake/lake.js';
import { openStorage } from '../dist/shared/lake/open-storage.js';
import { runLocally } from '../dist/shared/run/run-locally.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { without: { type: 'string', multiple: true, default: [] } },
});
const [location, ...paths] = positionals;
const { storage, records, traffic } = await openStorage(location);
const engine = await openEngine({ domains, lake: await Lake.over(storage, records) });
const { catalog } = engine;
const unwanted = [...values.without.map((name) => catalog.table(name).name), ...catalog.downstreamOf(values.without)];
catalog.models.splice(0, Infinity, ...catalog.models.filter(({ name }) => !unwanted.includes(name)));
const { failures } = await runLocally(engine, { landing: { files: await findLocalFiles(paths) } });
await engine.lake.close();
if (failures.length > 0) throw new Error(failures[0].error);
console.log(traffic.bytesRead + traffic.bytesWritten);
