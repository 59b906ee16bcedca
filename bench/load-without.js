// node load-without.js LAKE INPUT [TABLE…]: one run that leaves out these tables and those that they feed.
import { domains } from '../dist/domains/index.js';
import { openEngine } from '../dist/shared/catalog/engine.js';
import { findLocalFiles } from '../dist/shared/ingest/landing/local-files.js';
import { runLocally } from '../dist/shared/run/run-locally.js';

const [lake, input, ...tables] = process.argv.slice(2);
const engine = await openEngine({ domains, lake });
const { catalog } = engine;
const unwanted = [...tables.map((name) => catalog.table(name).name), ...catalog.downstreamOf(tables)];
catalog.models.splice(0, Infinity, ...catalog.models.filter(({ name }) => !unwanted.includes(name)));
const { failures } = await runLocally(engine, { landing: { files: await findLocalFiles([input]) } });
await engine.lake.close();
if (failures.length > 0) throw new Error(failures[0].error);
