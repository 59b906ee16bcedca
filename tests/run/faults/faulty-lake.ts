import { openEngine } from '../../../shared/catalog/engine.js';
import { Lake } from '../../../shared/lake/lake.js';
import { TestLake } from '../../support/lake.js';

/** `fail`: one write fails. `lie`: it succeeds, but reports failure. `crash`: from it on, nothing reaches storage. */
export const FAULTS = ['fail', 'lie', 'crash'] as const;
export type Fault = (typeof FAULTS)[number];

const WRITES = new Set(['write', 'writeIfAbsent', 'moveIn', 'delete', 'deleteFolder', 'update']);

/**
 * Runs `work` as another process would, on the same lake, with a fault at its nth write, or at the first whose path
 * holds a text. Returns that write.
 */
export async function withFault(
  healthy: TestLake,
  fault: Fault,
  at: number | string,
  work: (lake: TestLake) => Promise<unknown>,
) {
  const { lake, catalog, givenSettings } = healthy.engine;
  const leases: [string, string][] = [];
  let writes = 0;
  let struck: string | undefined;

  const faulty = <T extends object>(target: T): T =>
    new Proxy(target, {
      get(_target, name: string) {
        const member = Reflect.get(target, name);
        if (typeof member !== 'function') return member;
        return async (...args: string[]) => {
          if (struck && fault === 'crash') throw new Error('The process is dead.');
          if (name === 'acquireLease') leases.push([args[0], args[1]]);
          if (struck || !WRITES.has(name)) return member.apply(target, args);
          const write = `${name} ${name === 'moveIn' ? args[1] : args[0]}`;
          if (typeof at === 'number' ? ++writes !== at : !write.includes(at)) return member.apply(target, args);
          struck = write;
          if (fault === 'lie') await member.apply(target, args);
          throw new Error('An injected fault.');
        };
      },
    });

  const other = await Lake.over(faulty(lake.storage), faulty(lake.records), lake.database.limits);
  try {
    const engine = await openEngine({
      domains: catalog.domains,
      lake: other,
      config: givenSettings as object,
      env: {},
    });
    await work(new TestLake(engine, healthy.folder)).catch((error) => {
      if (!struck) throw error;
    });
  } finally {
    await other.close();
    // Stands in for the minute in which a dead run's lease lapses.
    if (fault === 'crash' && leases[0]) await lake.storage.releaseLease(...leases[leases.length - 1]);
  }
  return struck;
}
