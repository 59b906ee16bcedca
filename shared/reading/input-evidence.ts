import type { SourceColumn } from '../catalog/sources/source.js';
import { foldCase } from '../lake/sql/syntax-tree.js';
import { identifier } from '../lake/sql/text.js';
import type { Layout } from './layout.js';
import type { Expression } from './mapping/expression.js';
import type { Input, SourceMapping } from './source-mapping.js';

/** A header that as_date, as_instant or as_number reads. It tells of the file's conventions as a typed column does. */
export interface ReadInput extends SourceColumn {
  input: Input;
  /** By `where`, which also sees the lines that it filters. */
  isTested: boolean;
  /** A column is made of its value, so text that cannot be read is a loss. */
  isCounted: boolean;
}

export function readInputsOf({ inputs, allExpressions, where }: SourceMapping): ReadInput[] {
  return inputs.flatMap((input) =>
    (['dateHeaders', 'numberHeaders'] as const).flatMap((kind): ReadInput[] => {
      const { written } = input.pattern;
      const reads = (expression: Expression): boolean => expression[kind].map(foldCase).includes(foldCase(written));
      if (!allExpressions.some(reads)) return [];
      const type =
        kind === 'dateHeaders' ? 'date' : input.feeds.some((column) => column.type === 'money') ? 'money' : 'number';
      // No column of a source has such a name.
      const name = `${type === 'date' ? 'as_date' : 'as_number'}("${written}")`;
      const isTested = where !== undefined && reads(where);
      const isWhole = allExpressions.some(
        (each) => reads(each) && each.wholeHeaders.map(foldCase).includes(foldCase(written)),
      );
      return [{ name, type, input, isTested, isCounted: isWhole && !isTested }];
    }),
  );
}

/** SQL for its text in the bronze rows of these files. */
export function inputText({ input, isTested }: ReadInput, layouts: readonly Layout[]): string {
  const columns = new Set(layouts.flatMap(({ inputColumns }) => [...(inputColumns.get(input) ?? [])]));
  const text = `coalesce(${[...[...columns].map(identifier), 'null::varchar'].join(', ')})`;
  return isTested ? text : `if(_left_out is null, ${text}, null)`;
}
