import { Parser, type Handler } from 'htmlparser2';
import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { contentOf, firstBytes, take } from '../input/bytes.js';
import { checkLimit } from '../input/limits.js';
import { detectEncoding, utf8Of, type TextForm } from '../input/text.js';
import type { InputFile } from '../input/types.js';
import { Merged, isBlank, type Cell } from './format.js';
import { numberCell } from './workbook-cells.js';
import type { SheetRow, Sheets } from './workbook-merges.js';

const HEAD_BYTES = 64 * 1024;
const HTML_SHEET = 'Sheet1';
const UNSEEN = ['head', 'style', 'script', 'comment', 'worksheetoptions'];

type Attributes = Record<string, string | undefined>;

const whole = (text: string | undefined, otherwise: number): number =>
  /^\d{1,9}$/.test(text ?? '') ? Number(text) : otherwise;
const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Lays cells out in rows, around the ranges that earlier rows have merged into them. */
class Grid {
  readonly finished: SheetRow[] = [];
  private row: SheetRow = { number: 0, cells: [] };
  private column = 0;
  private spans: { first: number; last: number; lastRow: number; cell: Cell }[] = [];

  constructor(private readonly limits: Limits) {}

  startRow(number = this.row.number + 1): void {
    this.endRow();
    [this.row, this.column] = [{ number, cells: [] }, 0];
    this.spans = this.spans.filter(({ lastRow }) => lastRow >= number);
  }

  endRow(): void {
    const { number, cells } = this.row;
    this.row = { number, cells: [] };
    if (cells.every(isBlank)) return;
    for (const { first, cell } of this.spans) cells[first] ??= cell;
    this.finished.push({ number, cells });
  }

  add(value: Exclude<Cell, Merged>, { at = this.column, columns = 1, rows = 1 }): void {
    this.column = at;
    for (const { first, last } of this.spans.toSorted((a, b) => a.first - b.first))
      if (this.column >= first && this.column <= last) this.column = last + 1;
    const [first, last] = [this.column, Math.min(this.column + columns, this.limits.maxColumns) - 1];
    this.column += columns;
    const { number, cells } = this.row;
    const isFilled = value !== null && !isBlank(value);
    if (isFilled) checkLimit(this.limits, 'maxColumns', first + 1);
    if (isFilled) [cells[last], cells[first]] = ['', value];
    if (rows > 1)
      this.spans.push({ first, last, lastRow: number + rows - 1, cell: isFilled ? new Merged(value, number) : null });
  }
}

/** What many systems save as `.xls`: a web page of tables, which is one sheet, or an Excel 2003 XML workbook. */
export class MarkupWorkbook implements Sheets {
  readonly sheets = new Map<string, { isHidden: boolean }>();

  private constructor(
    private readonly file: InputFile,
    private readonly limits: Limits,
    private readonly form: TextForm,
    private readonly isXml: boolean,
  ) {}

  static async open(file: InputFile, limits: Limits): Promise<MarkupWorkbook> {
    const gzip = (await firstBytes(file, 2)).toString('hex') === '1f8b';
    const form = { gzip, encoding: detectEncoding(await take(contentOf(file, gzip, limits), HEAD_BYTES)) };
    const head = (await take(utf8Of(file, form, limits), HEAD_BYTES)).toString();
    const workbook = new MarkupWorkbook(
      file,
      limits,
      form,
      /<(?:\w+:)?Workbook\b/.test(head) && !/<html\b/i.test(head),
    );
    await workbook.findSheets();
    return workbook;
  }

  private async *parse(handler: Partial<Handler>): AsyncGenerator<void> {
    const parser = new Parser(handler, { xmlMode: this.isXml, lowerCaseTags: true, lowerCaseAttributeNames: true });
    for await (const chunk of utf8Of(this.file, this.form, this.limits)) yield parser.write(chunk.toString());
  }

  private async findSheets(): Promise<void> {
    let [sheet, tag, open] = [{ isHidden: false }, '', 0];
    const chunks = this.parse({
      onopentag: (name, attributes: Attributes) => {
        tag = localName(name);
        if (tag === 'worksheet' && this.isXml)
          this.sheets.set(attributes['ss:name'] ?? '', (sheet = { isHidden: false }));
        if (tag === 'table' && !this.isXml) this.sheets.set(HTML_SHEET, sheet);
        if (tag === (this.isXml ? 'workbook' : 'table')) open++;
      },
      ontext: (text) => (sheet.isHidden ||= tag === 'visible' && text.includes('Hidden')),
      onclosetag: (name) => localName(name) === (this.isXml ? 'workbook' : 'table') && open--,
    });
    while (!(await chunks.next()).done);
    if (this.sheets.size === 0)
      throw new RefusedFileError('The file is a web page or XML without a table. Export it as xlsx or CSV.');
    if (open > 0) throw new RefusedFileError('The table is cut off.');
  }

  async *rows(sheet: string): AsyncGenerator<SheetRow[]> {
    const grid = new Grid(this.limits);
    let [isWanted, isAboveRows, unseen, text, isNumber] = [!this.isXml, !this.isXml, 0, '', false];
    let cell: Attributes | undefined;
    const endCell = (): void => {
      const shown = this.isXml ? text : text.replace(/[ \t\r\n]+/g, ' ').trim();
      if (cell) {
        const { colspan, rowspan, 'ss:index': index, 'ss:mergeacross': across, 'ss:mergedown': down } = cell;
        grid.add(isNumber ? (numberCell(shown, undefined, false) as Exclude<Cell, Merged>) : shown, {
          at: index ? Math.max(whole(index, 1), 1) - 1 : undefined,
          columns: whole(colspan, whole(across, 0) + 1) || 1,
          rows: whole(rowspan, whole(down, 0) + 1),
        });
      } else if (isAboveRows && shown !== '') {
        // A heading above the table is its preamble.
        grid.startRow();
        grid.add(shown, {});
      }
      [cell, text, isNumber] = [undefined, '', false];
    };
    const chunks = this.parse({
      onopentag: (name, attributes: Attributes) => {
        const tag = localName(name);
        if (tag === 'worksheet') isWanted = !this.isXml || attributes['ss:name'] === sheet;
        if (UNSEEN.includes(tag)) unseen++;
        if (!isWanted || unseen > 0) return;
        const [isRow, isCell] = [['tr', 'row'].includes(tag), ['td', 'th', 'cell'].includes(tag)];
        if (isRow || isCell || (!cell && /^(?:h\d|p|div|br)$/.test(tag))) endCell();
        isAboveRows &&= !isRow;
        if (isRow) grid.startRow(attributes['ss:index'] ? whole(attributes['ss:index'], 1) : undefined);
        if (isCell) cell = attributes;
        if (tag === 'data') [text, isNumber] = ['', attributes['ss:type'] === 'Number'];
        if (['br', 'p', 'div'].includes(tag)) text += ' ';
      },
      ontext: (more) => {
        if (isWanted && unseen === 0 && (cell ?? isAboveRows))
          checkLimit(this.limits, 'maxRowBytes', (text += more).length);
      },
      onclosetag: (name) => {
        const tag = localName(name);
        if (UNSEEN.includes(tag)) unseen--;
        else if (isWanted && unseen === 0 && ['td', 'th', 'cell', 'data'].includes(tag)) endCell();
        else if (isWanted && ['tr', 'row', 'table'].includes(tag)) grid.endRow();
      },
    });
    try {
      while (!(await chunks.next()).done) yield grid.finished.splice(0);
    } finally {
      await chunks.return(undefined);
    }
  }
}
