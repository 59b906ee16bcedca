const DATA_FILE = /\.(?:(?:csv|tsv|tab|psv|txt|json|jsonl|ndjson)(?:\.gz)?|xlsx|xlsm|xls|parquet|zip)$/i;
// Hidden files, and the lock files of Office (~$) and LibreOffice (.~lock).
const NOT_MEANT_AS_DATA = /^(?:\.|~\$)/;

/** Whether a file found in a folder or zip is taken. `name` is without folders. */
export function isDataFileName(name: string): boolean {
  return DATA_FILE.test(name) && !NOT_MEANT_AS_DATA.test(name);
}

export function isHiddenFolder(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules';
}

/** Orders names the same way on every machine, with `batch2` before `batch10`. */
export const byName = new Intl.Collator('en', { numeric: true }).compare;
