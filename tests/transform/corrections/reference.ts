/* The rules of docs/corrections.md for the crates source, row by row, with nothing of the engine. */

export type Cells = Record<string, string | number | boolean | null>;

export interface SentFile {
  name: string;
  run: number;
  /** The day in its name. */
  date: number | null;
  mode: 'merge' | 'update' | 'snapshot';
  rows: Cells[];
}

interface Entry {
  cells: Cells;
  file: SentFile;
  /** Its place in the order in which rows count as having come. */
  turn: number[];
}

const NONE = -Infinity;
const compare = (a: number[], b: number[]) =>
  a.map((each, i) => (each === b[i] ? 0 : each < b[i] ? -1 : 1)).find(Boolean) ?? 0;
const deletes = ({ cells }: Entry) => cells.is_deleted === true;
const updates = (entry: Entry) => entry.file.mode === 'update' && !deletes(entry);
const isFull = (entry: Entry) => !deletes(entry) && !updates(entry);
const keyOf = (cells: Cells) => String(cells.crate_id).toUpperCase();

/** The worst first. */
function ranked(entries: Entry[]): Entry[] {
  const [first] = entries.filter(isFull).sort((a, b) => compare(a.turn, b.turn));
  const turnOf = (entry: Entry) => {
    const [run, place, ...rest] = entry.turn;
    if (!updates(entry) || !first || compare(entry.turn, first.turn) > 0) return entry.turn;
    return run < first.turn[0] ? [first.turn[0], 4, ...rest] : [run, place + 1, ...rest];
  };
  const upTo = (entry: Entry) => entries.filter((other) => compare(turnOf(other), turnOf(entry)) <= 0);
  const day = (entry: Entry) => entry.file.date ?? Math.max(...upTo(entry).map(({ file }) => file.date ?? NONE));
  const soFar = (entry: Entry) =>
    entry.file.date === null
      ? upTo(entry)
      : entries.filter(
          (other) =>
            day(other) < day(entry) ||
            (day(other) === day(entry) && (other.file.date !== null || upTo(entry).includes(other))),
        );
  const time = (entry: Entry, name: string) =>
    Number(entry.cells[name] ?? Math.max(...soFar(entry).map(({ cells }) => Number(cells[name] ?? NONE))));
  const rank = (entry: Entry) => [time(entry, 'updated_at'), day(entry), time(entry, 'created_ts'), ...turnOf(entry)];
  return entries.toSorted((a, b) => compare(rank(a), rank(b)));
}

const merged = (entries: Entry[]): Cells => Object.assign({}, ...entries.map(({ cells }) => cells));
const breaksRule = ({ gross = null, tare = null }: Cells) => gross !== null && tare !== null && tare > gross;

function settle(entries: Entry[]): Cells | undefined {
  if (!entries.some(isFull)) return undefined;
  const inOrder = ranked(entries);
  const rows = inOrder.filter((entry) => !deletes(entry));
  const completed = (i: number) => merged(rows.slice(0, i + 1));
  const faulty = rows.filter((_row, i) => breaksRule(completed(i)));
  if (faulty.length === 0) return deletes(inOrder.at(-1)!) ? undefined : merged(rows);
  // The lowest faulty row goes, and with it those that owe nothing to another.
  const ownsAll = (row: Entry) =>
    Object.keys(completed(rows.indexOf(row))).every((name) => name === 'is_deleted' || name in row.cells);
  return settle(entries.filter((entry) => entry !== faulty[0] && !(faulty.includes(entry) && ownsAll(entry))));
}

/** Each crate as its id, day, gross, tare and colour. `files` are in the order of arrival. */
export function expectedCrates(files: SentFile[]) {
  const keys = [...new Set(files.flatMap(({ rows }) => rows.map(keyOf)))].sort();
  return keys.flatMap((key) => {
    const entries = files.flatMap((file, arrival) => {
      const entry = (cells: Cells, row: number): Entry => ({
        cells,
        file,
        turn: [file.run, file.date === null ? 0 : 2, arrival, row],
      });
      const own = file.rows.map(entry).filter(({ cells }) => keyOf(cells) === key);
      if (own.length === 0 && file.mode === 'snapshot') return [entry({ is_deleted: true }, -1)];
      return own.filter((each) => each.cells.packed !== null || deletes(each));
    });
    const crate = settle(entries);
    return crate ? [[key, crate.packed, crate.gross ?? null, crate.tare ?? null, crate.colour ?? null]] : [];
  });
}
