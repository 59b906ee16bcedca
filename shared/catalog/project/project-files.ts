import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { decodeText } from '../settings/settings-file.js';
import type { ProjectFiles } from './project.js';

const SQL = /\.sql$/i;
const YAML = /\.ya?ml$/i;

/** A leading comment is taken for a header once it has one of the fields that every header needs. */
const HEADER = /^\s*\/\*(?:(?!\*\/)[\s\S])*?\b(?:description|kind|grain)["']?\s*:/;

function readFolder(root: string, folder: string, pattern: RegExp, recursive = false): [string, string][] {
  const path = join(root, folder);
  if (!existsSync(path) || !statSync(path).isDirectory()) return [];
  return (
    readdirSync(path, { recursive, encoding: 'utf8' })
      .map((name) => posix.join(folder, name.replaceAll('\\', '/')))
      .filter((file) => pattern.test(file) && !file.includes('/.'))
      .filter((file) => statSync(join(root, file), { throwIfNoEntry: false })?.isFile())
      .sort()
      // Git may change line ends, which must not make it another project.
      .map((file) => [file, decodeText(readFileSync(join(root, file))).replaceAll('\r\n', '\n')])
  );
}

export const isFragment = (file: string): boolean => /^(models\/)?fragments\//.test(file);

/** A file's name without its folder and extension. */
export const stemOf = (file: string): string => posix.parse(file).name;

export function filesIn(files: ProjectFiles, folder: string): [file: string, text: string][] {
  return Object.entries(files).filter(([file]) => file.startsWith(`${folder}/`) && !isFragment(file));
}

/** `files` is absent if the folder declares nothing. `skipped` are SQL files without a header, such as dbt's. */
export function readProjectFolder(root: string): { files?: ProjectFiles; skipped: string[] } {
  const sql = [...readFolder(root, 'models', SQL, true), ...readFolder(root, 'fragments', SQL)];
  const skipped = sql.filter(([file, text]) => !isFragment(file) && !HEADER.test(text)).map(([file]) => file);
  const entries = [
    ...readFolder(root, 'sources', YAML),
    ...sql.filter(([file]) => !skipped.includes(file)),
    ...readFolder(root, 'pages', YAML),
  ];
  return { files: entries.some(([file]) => !isFragment(file)) ? Object.fromEntries(entries) : undefined, skipped };
}

/** Tests are never stored with the lake. */
export function readTestFiles(root: string): ProjectFiles {
  return Object.fromEntries(readFolder(root, 'tests', YAML));
}
