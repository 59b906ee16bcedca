import { randomBytes } from 'node:crypto';
import { groupBy, sum } from '../../base/batches.js';
import { UsageError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { ERASURES } from '../../catalog/models/system-tables.js';
import type { Source } from '../../catalog/sources/source.js';
import { surveyErasure } from '../../ingest/intake/erasure-survey.js';
import { waitingFiles } from '../../ingest/intake/waiting.js';
import { checkLakeFormat, prepareLake } from '../../lake/lake-format.js';
import { identifier } from '../../lake/sql/text.js';
import { leftoversHolding, tablesReached } from '../../run/finish-erasures.js';
import { requireSoundProject } from '../../run/project/keep.js';
import { ErasedKeys, keyHashSql, type ErasedKey } from '../../steps/erased-keys.js';
import { tracesOf } from '../../steps/key-traces.js';
import { SourceKeys } from '../../steps/source-keys.js';
import { writeSystemRows } from '../../steps/system-rows.js';
import { betweenRuns } from '../maintenance/between-runs.js';
import { defineAsked, keyText, parseKey, type KeyCells, type WrittenKey } from './keys.js';

/** What an erasure takes. */
export interface ErasurePlan {
  /** Bronze rows, by source. */
  rows: Record<string, number>;
  /** The names of the kept originals that are deleted. */
  originals: string[];
  /** The paths of the files in raw/ that are deleted. */
  raw: string[];
  /** The tables that lose their earlier versions. */
  tables: string[];
  /** The tables of removed models that are deleted whole. */
  dropped: string[];
  /** Files that no run has taken yet. They are treated as they arrive. */
  waiting: number;
  /** Keys that nothing loaded so far holds. They are erased only if files are waiting. */
  unknown: string[];
  /** Every key had been erased before. */
  isRepeat: boolean;
}

export interface EraseOptions {
  /** Asked before anything is changed. */
  confirm?: (plan: ErasurePlan) => boolean | Promise<boolean>;
  /** Called if a run has the lock, before waiting for it. */
  onWait?: () => void;
}

/** Times and fractions are written in too many ways to be found in broken text. */
function tracedValues({ columns }: Source, cells: KeyCells): string[] {
  const named = columns.filter(({ name }) => typeof cells[name] === 'string');
  const plain = named.filter(({ type }) => type === 'text' || type === 'integer');
  return (plain.length > 0 ? plain : named).map(({ name }) => cells[name] ?? '');
}

function hashKeys(engine: Engine, source: Source, cells: KeyCells[], salt: string): Promise<ErasedKey[]> {
  const keys = new SourceKeys(engine, source.name);
  return engine.lake.database.withSession(async (session) => {
    await defineAsked(engine, session, source, keys, cells);
    const hashed: ErasedKey[] = [];
    for (const [shape, own] of groupBy([...cells.entries()], ([, each]) => Object.keys(each).sort().join())) {
      const hash = keyHashSql(
        salt,
        shape.split(',').map((name) => identifier(keys.columnFor(name) ?? name)),
      );
      const hashes = await session.values<string>(`select ${hash} from asked order by _position`);
      for (const [i, each] of own) {
        const traces = JSON.stringify(tracedValues(source, each).flatMap((value) => tracesOf(salt, value)));
        hashed[i] = { erasure: 0, source: source.name, key_columns: shape, key_hash: hashes[i] ?? '', traces, salt };
      }
    }
    return hashed;
  });
}

async function planFor(
  engine: Engine,
  source: string,
  keys: readonly ErasedKey[],
): Promise<{ plan: Omit<ErasurePlan, 'isRepeat' | 'unknown'>; matched: Set<string>; isEmpty: boolean }> {
  const erased = new ErasedKeys(keys);
  const { log, sifted, checksums, raw, orphans, matched } = await surveyErasure(engine, erased, false);
  const bySource = groupBy(
    sifted.filter(({ rows }) => rows.size > 0),
    ({ feed }) => feed.source,
  );
  const tables: string[] = [];
  for (const name of tablesReached(engine, [...new Set([source, ...bySource.keys()])]))
    if (await engine.lake.table(name).snapshot()) tables.push(name);
  const going = log.filter((entry) => checksums.has(entry.checksum ?? '') && entry.erased_count === null);
  const plan = {
    rows: Object.fromEntries([...bySource].map(([name, own]) => [name, sum(own.map(({ rows }) => rows.size))])),
    originals: [...new Set(going.map((entry) => entry.file_name))],
    raw: raw.map(({ path }) => path),
    tables,
    dropped: await leftoversHolding(engine, erased),
    waiting: (await waitingFiles(engine)).length,
  };
  return {
    plan,
    matched,
    isEmpty: bySource.size + going.length + raw.length + orphans.length + plan.dropped.length === 0,
  };
}

/**
 * Records an erasure, by one commit that holds only hashes. From then on any run carries it out.
 *
 * @returns Undefined if `confirm` declined.
 */
export async function recordErasure(
  engine: Engine,
  name: string,
  written: readonly WrittenKey[],
  { confirm, onWait }: EraseOptions = {},
): Promise<ErasurePlan | undefined> {
  const { lake } = engine;
  const source = engine.catalog.source(name);
  const cells = written.map((each) => parseKey(source, each));
  const empty = written.find((_key, i) => Object.values(cells[i] ?? {}).every((text) => text === null));
  if (written.length === 0 || empty !== undefined) throw new UsageError('Give each key to erase, with a value.');
  if (!(await checkLakeFormat(lake.storage))) throw new UsageError('No file has come to this lake.');
  await requireSoundProject(engine);

  const hashed = async (): Promise<{ keys: ErasedKey[]; known: ErasedKeys }> => {
    const known = await ErasedKeys.read(engine);
    return { known, keys: await hashKeys(engine, source, cells, known.salt ?? randomBytes(16).toString('hex')) };
  };
  const survey = async (): Promise<{ plan: ErasurePlan; isEmpty: boolean }> => {
    const { keys, known } = await hashed();
    const isNew = (key: ErasedKey): boolean =>
      !known.of(name).some((each) => each.key_hash === key.key_hash && each.key_columns === key.key_columns);
    const { plan, matched, isEmpty } = await planFor(engine, name, keys);
    const unknown: string[] = [];
    for (const [i, key] of keys.entries()) {
      if (!isNew(key) || matched.has(key.key_hash)) continue;
      if (isEmpty || (keys.length > 1 && (await planFor(engine, name, [key])).isEmpty))
        unknown.push(keyText(written[i] ?? ''));
    }
    return { plan: { ...plan, unknown, isRepeat: !keys.some(isNew) }, isEmpty };
  };
  // The lock is not held while a person thinks.
  const { plan, isEmpty } = await betweenRuns(engine, survey, onWait);
  // A mistyped key would be kept from loading for ever.
  if (plan.unknown.length > 0 && plan.waiting === 0)
    throw new UsageError(`${name} has no row with the key ${plan.unknown.join(' or ')}. Nothing was changed.`);
  if (plan.isRepeat && isEmpty) return plan;
  if (confirm && !(await confirm(plan))) return undefined;

  const record = async (): Promise<void> => {
    await prepareLake(lake);
    const base = await lake.table(ERASURES.name).snapshot();
    const erasure = (base?.progress.asked ?? 0) + 1;
    const facts = {
      erasure,
      erased_at: new Date().toISOString(),
      row_count: sum(Object.values(plan.rows)),
      file_count: plan.originals.length,
    };
    const rows = (await hashed()).keys.map((key) => ({ ...key, ...facts }));
    await writeSystemRows(lake, ERASURES, base, { rows, progress: { asked: erasure } });
  };
  await betweenRuns(engine, record, onWait);
  return plan;
}
