/** Users' text must not be able to move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Results go to standard output. */
export function print(text = ''): void {
  console.log(printable(text));
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** Progress and warnings go to standard error. */
export function note(text: string): void {
  console.error(printable(text));
}

export type Cell = string | number | boolean | null | undefined | object;

function cellText(value: Cell): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return value.toLocaleString('en-US', { maximumFractionDigits: 4 });
  return (typeof value === 'object' ? JSON.stringify(value) : String(value)).replace(/\s*[\r\n\t]\s*/g, ' ');
}

/** Lines up rows under a header. Columns of numbers are set to the right. */
export function formatTable(header: readonly string[], rows: readonly (readonly Cell[])[], show = cellText): string {
  const lines = [header, ...rows.map((row) => row.map((cell) => show(cell)))];
  const widths = header.map((_name, i) => lines.reduce((width, line) => Math.max(width, line[i]?.length ?? 0), 0));
  const isNumeric = header.map((_name, i) => rows.some((row) => typeof row[i] === 'number'));
  const layOut = (line: readonly string[]): string =>
    line
      .map((text, i) => (isNumeric[i] ? text.padStart(widths[i] ?? 0) : text.padEnd(widths[i] ?? 0)))
      .join('  ')
      .trimEnd();
  return [header, widths.map((width) => '─'.repeat(width)), ...lines.slice(1)].map(layOut).join('\n');
}

/** As formatTable, but numbers stay as they are, since they may be keys or years. */
export function formatExactTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  return formatTable(header, rows, (cell) =>
    typeof cell === 'number' ? String(Number(cell.toPrecision(15))) : cellText(cell),
  );
}
