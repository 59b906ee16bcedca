import { shipments } from '../../domains/shipments/index.js';
import { openEngine } from '../../shared/catalog/engine.js';
import { feedTables, steadyFeed } from '../../tests/domains/shipments/steady-feed.js';
import { evaluate } from '../../tests/domains/shipments/support.js';
import type { Bench } from '../harness.js';

export const description = 'false alarms on ten years of steady shipments, and how many planted faults are found';

const DAYS = 3650;
/** Prime, so that the faults fall on every weekday. */
const FAULT_EVERY = 37;
const FAULTS = Math.floor(DAYS / FAULT_EVERY);
const IS_FAULTY = `day % ${FAULT_EVERY} = ${FAULT_EVERY - 1}`;

export async function run(bench: Bench): Promise<void> {
  const engine = await openEngine({ domains: [shipments], lake: bench.folder('lake'), config: {} });
  const daysListed = async (rows: string, where: string): Promise<unknown> => {
    const listed = `select distinct shipment_date - date '2016-01-04' as day from gold.feed_anomalies`;
    return (await evaluate(engine, feedTables(rows), `select count(*) from (${listed}) where ${where}`))[0]?.[0];
  };
  try {
    for (const [perDay, swing] of [
      [20, 0],
      [200, 0],
      [200, 0.1],
      [1000, 0.05],
      [1000, 0.2],
    ] as const) {
      const feed = steadyFeed({ perDay, swing, days: DAYS });
      const halved = `from (${feed}) where not (${IS_FAULTY} and n % 2 = 0)`;
      const inCents = `select * replace (if(${IS_FAULTY}, 100, 1) * spend as spend) from (${feed})`;
      bench.report(
        `${perDay} a day, swinging by ${100 * swing}%`,
        `${String(await daysListed(feed, 'true'))} false alarms in ${DAYS} days; of ${FAULTS}, found ` +
          `${String(await daysListed(halved, IS_FAULTY))} half files and ${String(await daysListed(inCents, IS_FAULTY))} in cents`,
      );
    }
  } finally {
    await engine.lake.close();
  }
}
