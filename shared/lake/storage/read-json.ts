import type { Storage } from './storage.js';

export async function readJson<T>(storage: Storage, path: string): Promise<T | undefined> {
  const bytes = await storage.read(path);
  return bytes && (JSON.parse(bytes.toString()) as T);
}
