import { writeFile } from 'node:fs/promises';
import { statedList } from '../catalog/sources/bronze.js';
import { identifier, literal, pathList } from '../lake/sql/text.js';
import type { FileLoad } from './file-load.js';
import type { RawRecord } from './formats/format.js';

/** What every row has beside its file's own columns. */
export const ROW_COLUMNS = ['_arrival', '_source_row', '_stated', '_malformed', '_raw'];
const LINES_PER_CHUNK = 1000;

function quote(text: string): string {
  return `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;
}

/** Records that were split in JavaScript, of one file or many, kept as regular CSV for DuckDB to read at once. */
export class RowBuffer {
  rows = 0;
  bytes = 0;
  private readonly slots = new Map(ROW_COLUMNS.map((name, i) => [name, i]));
  private readonly chunks: Buffer[] = [];
  /** A line holds the number of its `_stated`, which is long and much repeated. */
  private readonly statedNumbers = new Map<string, number>();
  private lines: string[] = [];
  private longestLine = 0;

  get columns(): string[] {
    return [...this.slots.keys()];
  }

  add(load: FileLoad, record: RawRecord): void {
    const split = 'keys' in record ? record : record.fields;
    const stated = split ? load.layout.planFor(split.keys).stated : statedList([]);
    if (!this.statedNumbers.has(stated)) this.statedNumbers.set(stated, this.statedNumbers.size + 1);
    let fields = [String(load.arrived.arrival), String(++load.rows), String(this.statedNumbers.get(stated)), '', ''];
    const put = (column: string, text: string): void => {
      let slot = this.slots.get(column);
      if (slot === undefined) this.slots.set(column, (slot = this.slots.size));
      if (load.layout.unknown.has(column)) load.keptUnknown.add(column);
      fields[slot] = quote(text);
    };
    const doubled = 'keys' in record && load.layout.place(record, put);
    const malformed =
      'malformed' in record ? record.malformed : doubled && `MALFORMED_JSON: the record has two values for ${doubled}`;
    if (malformed) fields = [...fields.slice(0, 3), quote(malformed), quote(record.raw ?? '')];
    if (malformed && split && load.mapping.where) load.layout.place(split, put, true);

    const line = `${fields.join(',')}\n`;
    this.rows++;
    this.bytes += line.length;
    this.longestLine = Math.max(this.longestLine, line.length);
    if (this.lines.push(line) === LINES_PER_CHUNK) this.seal();
  }

  /** Returns a function that takes back every row added since. */
  mark(): () => void {
    this.seal();
    const { rows, bytes } = this;
    const [chunks, columns] = [this.chunks.length, this.slots.size];
    return () => {
      [this.rows, this.bytes, this.chunks.length, this.lines] = [rows, bytes, chunks, []];
      for (const name of [...this.slots.keys()].slice(columns)) this.slots.delete(name);
    };
  }

  private seal(): void {
    if (this.lines.length > 0) this.chunks.push(Buffer.from(this.lines.splice(0).join('')));
  }

  /** Writes the rows out, and returns the query that reads them. Lines from before a column was met are short. */
  async toSql(path: string): Promise<string> {
    this.seal();
    await writeFile(path, Buffer.concat(this.chunks.splice(0)));
    const columns = [...this.slots.keys()].map((name, i) => `${identifier(name)}: '${i < 3 ? 'BIGINT' : 'VARCHAR'}'`);
    const lineBytes = 3 * this.longestLine + 1024;
    const lists = [...this.statedNumbers.keys()].map(literal).join(', ');
    return `select * replace ([${lists}][_stated] as _stated) from read_csv(${pathList([path])}, auto_detect = false, header = false, delim = ',', quote = '"',
      escape = '"', new_line = '\\n', null_padding = true, parallel = false, compression = 'none', hive_partitioning = false,
      max_line_size = ${lineBytes}, buffer_size = ${2 * lineBytes + 2 ** 20}, columns = {${columns.join(', ')}})`;
  }
}
