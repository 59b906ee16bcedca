import { readFile, readdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { UsageError } from '../../base/errors.js';

export interface Asset {
  type: string;
  body: Buffer;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

function bundleFolder(): string {
  return join(dirname(createRequire(import.meta.url).resolve('freightlake/package.json')), 'dist', 'dashboard');
}

/** The browser's files, by name. They are read once, so no request ever reaches the file system. */
export async function loadAssets(folder = bundleFolder()): Promise<Map<string, Asset>> {
  const names = await readdir(folder).catch((): string[] => []);
  if (!names.includes('index.html')) throw new UsageError(`${folder} has no dashboard. "npm run build" makes it.`);
  const assets = new Map<string, Asset>();
  for (const name of names) {
    const type = `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`;
    assets.set(name, { type, body: await readFile(join(folder, name)) });
  }
  return assets;
}
