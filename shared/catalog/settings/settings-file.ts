import { readFile } from 'node:fs/promises';
import { UsageError, messageOf } from '../../base/errors.js';
import type { Storage } from '../../lake/storage/storage.js';

const STORED_COPY = 'control/settings.json';

/** Settings as someone wrote them, before validation. */
export interface WrittenSettings {
  value: unknown;
  origin: string;
}

function parse(bytes: Buffer, origin: string): WrittenSettings {
  // Windows PowerShell writes UTF-16. TextDecoder drops either byte-order mark.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  try {
    return { value: JSON.parse(text), origin };
  } catch (error) {
    throw new UsageError(`Please correct ${origin}, which is not valid JSON: ${messageOf(error)}`);
  }
}

export async function readSettingsFile(path: string): Promise<WrittenSettings> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read the settings file: ${messageOf(error)}`);
  });
  return parse(bytes, path);
}

export async function readStoredSettings(storage: Storage): Promise<WrittenSettings> {
  return parse((await storage.read(STORED_COPY)) ?? Buffer.from('{}'), `the lake's ${STORED_COPY}`);
}

/** Keeps the settings with the lake, for later commands and for the function app. */
export async function storeSettings(storage: Storage, value: unknown): Promise<void> {
  const text = `${JSON.stringify(value, null, 2)}\n`;
  if ((await storage.read(STORED_COPY))?.toString() !== text) await storage.write(STORED_COPY, text);
}
