import { strToU8, zipSync } from 'fflate';

/** A string is shared text. An object is a stored value with its attributes, or a cell's whole inner XML. */
export type SheetCell =
  string | number | boolean | null | { value?: string | number; attributes: string; xml?: string };

export interface Sheet {
  name?: string;
  state?: string;
  rows: SheetCell[][];
  merged?: string[];
}

const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/>
  <numFmt numFmtId="165" formatCode="000"/><numFmt numFmtId="166" formatCode="[Red]#,##0.00&quot; days&quot;"/>
  <numFmt numFmtId="167" formatCode="_(&quot;$&quot;* #,##0.00_)"/><numFmt numFmtId="168" formatCode="#,##0.00\\ [$€-407]"/>
  <numFmt numFmtId="169" formatCode="[$-407]#,##0.00\\ _€"/></numFmts>
  <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/>
  <xf numFmtId="167"/><xf numFmtId="168"/><xf numFmtId="169"/></cellXfs></styleSheet>`;
const STYLE_NAMES = ['date', 'time', 'padded', 'red', 'dollars', 'euros', 'signless'] as const;

export const styled = (style: (typeof STYLE_NAMES)[number], value: number): SheetCell => ({
  value,
  attributes: `s="${STYLE_NAMES.indexOf(style) + 1}"`,
});

const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('\r', '_x000D_');
const relationship = (id: string, kind: string, target: string) =>
  `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${kind}" Target="${target}"/>`;

export function workbook(sheets: Sheet[], { from1904 = false } = {}): Uint8Array {
  const strings: string[] = [];
  const cellXml = (cell: SheetCell, at: string) => {
    if (cell === null) return '';
    if (typeof cell === 'object') return `<c r="${at}" ${cell.attributes}>${cell.xml ?? `<v>${cell.value}</v>`}</c>`;
    if (typeof cell === 'string') return `<c r="${at}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    return `<c r="${at}" t="${typeof cell === 'boolean' ? 'b' : 'n'}"><v>${Number(cell)}</v></c>`;
  };
  const rowXml = (row: SheetCell[], i: number) =>
    `<row r="${i + 1}">${row.map((cell, j) => cellXml(cell, String.fromCharCode(65 + j) + (i + 1))).join('')}</row>`;
  const list = sheets.map(
    ({ name, state = 'visible' }, i) => `<sheet name="${name ?? `Sheet${i + 1}`}" state="${state}" r:id="s${i}"/>`,
  );
  const parts = {
    ...Object.fromEntries(
      sheets.map(({ rows, merged = [] }, i) => [
        `xl/worksheets/${i}.xml`,
        `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData>${merged.map((range) => `<mergeCell ref="${range}"/>`).join('')}</worksheet>`,
      ]),
    ),
    '_rels/.rels': `<Relationships>${relationship('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr date1904="${from1904}"/><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${sheets.map((_, i) => relationship(`s${i}`, 'worksheet', `worksheets/${i}.xml`)).join('')}
      ${relationship('t', 'sharedStrings', '/xl/sharedStrings.xml')}${relationship('u', 'styles', 'styles.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': STYLES,
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { level: 1, mtime: '2026-01-02' });
}
