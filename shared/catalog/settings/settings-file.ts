import { readFile } from 'node:fs/promises';
import { UsageError, messageOf } from '../../base/errors.js';
import type { Storage } from '../../lake/storage/storage.js';

const STORED_COPY = 'control/settings.json';

/** Settings as someone wrote them, before validation. */
export interface WrittenSettings {
  value: unknown;
  origin: string;
  /** Why they could not be read at all. */
  problem?: string;
}

/** What the lake keeps of a project. */
export interface StoredProject {
  files: Record<string, string>;
  /** Every table that it stores, or once stored. */
  tables: string[];
}

export interface StoredSettings extends WrittenSettings {
  project?: StoredProject;
}

/** Windows PowerShell writes UTF-16. TextDecoder drops either byte-order mark. */
export function decodeText(bytes: Buffer): string {
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
}

function parse(bytes: Buffer, origin: string): WrittenSettings {
  try {
    return { value: JSON.parse(decodeText(bytes)), origin };
  } catch (error) {
    return { value: {}, origin, problem: `It is not valid JSON: ${messageOf(error)}` };
  }
}

export async function readSettingsFile(path: string): Promise<WrittenSettings> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read the settings file: ${messageOf(error)}`);
  });
  return parse(bytes, path);
}

export async function readStoredSettings(storage: Storage): Promise<StoredSettings> {
  const written = parse((await storage.read(STORED_COPY)) ?? Buffer.from('{}'), `the lake's ${STORED_COPY}`);
  const { $project: project, ...value } = Object(written.value) as { $project?: StoredProject };
  return project ? { ...written, value, project } : written;
}

/**
 * Keeps the settings and the project with the lake, for later commands and for the function app. Each may need the
 * other, so they share one file, and no reader ever sees half of a change.
 */
export async function storeSettings(storage: Storage, value: unknown, project?: StoredProject): Promise<void> {
  const text = `${JSON.stringify({ ...Object(value), $project: project }, null, 2)}\n`;
  if ((await storage.read(STORED_COPY))?.toString() !== text) await storage.write(STORED_COPY, text);
}
