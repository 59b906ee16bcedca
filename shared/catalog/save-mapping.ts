import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { UsageError, messageOf } from '../base/errors.js';
import type { Engine } from './engine.js';
import { compileMappings } from './settings/mapping-problems.js';
import { readSettingsFile, readStoredSettings } from './settings/settings-file.js';
import { parseSettings, type Settings } from './settings/settings.js';
import type { WrittenMapping } from './sources/mapping.js';

type Scope = Pick<WrittenMapping, 'files' | 'contains' | 'source'>;

/** Adds a mapping last, so that it wins. It takes the place of one for the same files and source. */
export function withMapping<T extends Scope>(mappings: readonly T[], added: T): T[] {
  const isSame = ({ files, contains, source }: Scope): boolean =>
    files === added.files && contains === added.contains && source === added.source;
  return [...mappings.filter((mapping) => !isSame(mapping)), added];
}

/**
 * Writes a mapping into a settings file, unless the settings would then be wrong. A new file starts from the lake's
 * stored settings, since the next run stores the file in their place. An engine must be opened anew to use it.
 */
export async function saveMapping(
  engine: Engine,
  path: string,
  mapping: WrittenMapping,
): Promise<{ replaced: boolean }> {
  const exists = existsSync(path);
  const written = exists ? await readSettingsFile(path) : await readStoredSettings(engine.lake.storage);
  if (written.problem) throw new UsageError(`Please correct ${written.origin}. ${written.problem}`);
  const check = (settings: unknown, origin: string): Settings =>
    parseSettings(engine.catalog.domains, settings, origin, engine.project?.sources);
  check(written.value, written.origin);
  const { mappings: before = [] } = written.value as { mappings?: WrittenMapping[] };
  const value = { ...(written.value as object), mappings: withMapping(before, mapping) };
  const settings = check(value, 'the mapping');
  const faults = await engine.lake.database.withSession((session) => compileMappings(session, settings));
  if (faults.length > 0) throw new UsageError(`Please correct the mapping:\n  ${faults.join('\n  ')}`);

  const target = exists ? await realpath(path) : path;
  const unfinished = `${target}.${randomUUID()}.tmp`;
  try {
    await writeFile(unfinished, `${JSON.stringify(value, null, 2)}\n`, {
      mode: exists ? (await stat(target)).mode : undefined,
    });
    await rename(unfinished, target);
  } catch (error) {
    await rm(unfinished, { force: true });
    throw new UsageError(`Cannot write ${path}: ${messageOf(error)}`);
  }
  return { replaced: value.mappings.length === before.length };
}
