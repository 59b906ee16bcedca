import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { firstBytes } from '../input/bytes.js';
import { checkLimit } from '../input/limits.js';
import type { InputFile } from '../input/types.js';
import { ZIP_SIGNATURE } from '../input/zip.js';
import { isBlank, textOf, type Cell } from './format.js';
import { MERGED_RANGE, MergedRanges, columnIndex, type SheetRow, type Sheets } from './workbook-merges.js';
import { numberCell, numberStyle, unescapeText, type NumberStyle } from './workbook-cells.js';
import { WorkbookPackage, type Attributes, type XmlHandlers } from './workbook-package.js';

// Shared text and styles are the only parts held in memory.
const MAX_HELD_BYTES = 256 * 2 ** 20;

/** Gathers the text of a cell or shared string, without its phonetic hints. */
class TextGatherer {
  private text = '';
  private listening = false;
  private phonetic = false;

  constructor(private readonly limits: Limits) {}

  handlers({ open, close }: XmlHandlers): XmlHandlers {
    return {
      open: (name, attributes) => {
        this.phonetic ||= name === 'rPh';
        this.listening = (name === 't' || name === 'v') && !this.phonetic;
        open?.(name, attributes);
      },
      text: (text) => {
        if (this.listening) checkLimit(this.limits, 'maxRowBytes', (this.text += text).length);
      },
      close: (name) => {
        this.listening = false;
        this.phonetic &&= name !== 'rPh';
        close?.(name);
      },
    };
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.includes('_x') ? unescapeText(text) : text;
  }
}

class Workbook implements Sheets {
  readonly sheets = new Map<string, { part: string; isHidden: boolean }>();
  private readonly strings: string[] = [];
  private readonly styles: NumberStyle[] = [];
  private from1904 = false;

  constructor(
    private readonly archive: WorkbookPackage,
    private readonly limits: Limits,
  ) {}

  async load(): Promise<void> {
    const main =
      (await this.archive.relationships('')).find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
    if (!main.endsWith('.xml') || this.archive.sizeOf(main) === undefined)
      throw new RefusedFileError(
        'The file is a zip archive, and no xlsx workbook. Unpack it, or save it as xlsx or CSV.',
      );
    const related = await this.archive.relationships(main);
    await this.archive.read(main, {
      open: (name, attributes) => {
        if (name === 'workbookPr') this.from1904 = ['1', 'true'].includes(attributes.date1904 ?? '');
        if (name !== 'sheet') return;
        const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
        const sheet = related.find((each) => each.id === id && each.kind === 'worksheet');
        if (sheet)
          this.sheets.set(attributes.name ?? '', {
            part: sheet.part,
            isHidden: (attributes.state ?? 'visible') !== 'visible',
          });
      },
    });
    for (const [wanted, handlers] of [
      ['sharedStrings', this.stringHandlers()],
      ['styles', this.styleHandlers()],
    ] as const) {
      const part = related.find(({ kind }) => kind === wanted)?.part ?? '';
      const size = this.archive.sizeOf(part);
      if (size === undefined) continue;
      if (size > MAX_HELD_BYTES)
        throw new RefusedFileError('The workbook has more than 256 MB of text, the limit for xlsx. Save it as CSV.');
      await this.archive.read(part, handlers);
    }
  }

  private stringHandlers(): XmlHandlers {
    const text = new TextGatherer(this.limits);
    return text.handlers({ close: (name) => name === 'si' && this.strings.push(text.take()) });
  }

  private styleHandlers(): XmlHandlers {
    const codes = new Map<number, string | undefined>();
    let inCellStyles = false;
    return {
      open: (name, { numFmtId, formatCode }) => {
        const id = Number(numFmtId);
        inCellStyles ||= name === 'cellXfs';
        if (name === 'numFmt') codes.set(id, formatCode);
        if (name === 'xf' && inCellStyles) this.styles.push(numberStyle(id, codes.get(id)));
      },
      close: (name) => (inCellStyles &&= name !== 'cellXfs'),
    };
  }

  private cell({ t: type = 'n', s: style = '0' }: Attributes, stored: string): Cell {
    if (stored === '') return null;
    if (type === 'n') return numberCell(stored, this.styles[Number(style)], this.from1904);
    if (type === 'b') return stored === '0' ? 'FALSE' : 'TRUE';
    const text = type === 's' ? this.strings[Number(stored)] : stored;
    if (text === undefined) throw new Error('a cell points to text that is missing');
    return text;
  }

  async *rows(sheet: string): AsyncGenerator<SheetRow[]> {
    const text = new TextGatherer(this.limits);
    const part = this.sheets.get(sheet)?.part ?? sheet;
    // They are listed after the rows.
    const merges = new MergedRanges(await this.archive.search(part, MERGED_RANGE, 200), this.limits.maxColumns);
    const finished: SheetRow[] = [];
    let row: SheetRow = { number: 0, cells: [] };
    let attributes: Attributes = {};
    let column = -1;
    let rowBytes = 0;
    const handlers = text.handlers({
      open: (name, found) => {
        if (name === 'row') [row, column, rowBytes] = [{ number: Number(found.r) || row.number + 1, cells: [] }, -1, 0];
        if (name === 'c') [attributes, column] = [found, found.r ? columnIndex(found.r) : column + 1];
      },
      close: (name) => {
        if (name === 'row' && !row.cells.every(isBlank)) finished.push(merges.filled(row));
        const cell = name === 'c' ? this.cell(attributes, text.take()) : null;
        if (cell === null) return;
        if (!(column >= 0)) throw new Error('a cell has no valid address');
        checkLimit(this.limits, 'maxColumns', column + 1);
        checkLimit(this.limits, 'maxRowBytes', (rowBytes += Buffer.byteLength(textOf(cell))));
        row.cells[column] = cell;
      },
    });
    const chunks = this.archive.stream(part, handlers);
    try {
      while (!(await chunks.next()).done) yield finished.splice(0);
    } finally {
      await chunks.return(undefined);
    }
  }
}

export async function* withWorkbook<T>(
  file: InputFile,
  limits: Limits,
  use: (workbook: Sheets) => AsyncGenerator<T>,
): AsyncGenerator<T> {
  if ((await firstBytes(file, 4)).toString('hex') !== ZIP_SIGNATURE)
    return yield* use(await (await import('./workbook-markup.js')).MarkupWorkbook.open(file, limits));
  const archive = await WorkbookPackage.open(await file.localPath(), limits);
  try {
    const workbook = new Workbook(archive, limits);
    await workbook.load();
    yield* use(workbook);
  } finally {
    archive.close();
  }
}
