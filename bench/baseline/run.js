// node run.js PLAN.json: copies the files, then runs each stage's statements two at a time.
import { copyFile, readFile } from 'node:fs/promises';
import { DuckDBInstance } from '@duckdb/node-api';

const { copies, stages } = JSON.parse(await readFile(process.argv[2], 'utf8'));
const instance = await DuckDBInstance.create(':memory:', {
  memory_limit: '1GB',
  block_allocator_memory: '400MB',
  allocator_background_threads: 'true',
});
const connections = [await instance.connect(), await instance.connect()];

await Promise.all(copies.map(([from, to]) => copyFile(from, to)));
for (const statements of stages) {
  await Promise.all(
    connections.map(async (connection) => {
      while (statements.length > 0) await connection.run(statements.shift());
    }),
  );
}
const totals = await connections[0].runAndReadAll(
  'select sum(shipment_count)::double as shipments, sum(total_cost)::double as cost, sum(on_time_count)::double as on_time from gold.agg_carrier_perf',
);
console.log(JSON.stringify(totals.getRowObjects()));
