import { rulesOf, type FileRules, type Mode, type ReadingSettings } from '../catalog/settings/reading.js';
import { headersOf, partOf } from '../catalog/sources/mapping.js';
import type { Source, SourceColumn } from '../catalog/sources/source.js';
import type { Session } from '../lake/sql/session.js';
import { foldCase } from '../lake/sql/syntax-tree.js';
import { recordPath } from './formats/json-nested.js';
import { HeaderMatcher, HeaderPattern } from './headers.js';
import { mappingsAt } from './mapping/applicable.js';
import { parseExpression, type Expression } from './mapping/expression.js';
import type { StatedValues } from './mapping/stated-values.js';

/** The required columns that a file has not. An update, or a list of deletions that is meant for the source, needs only the key. */
export function missingColumns(
  source: Source,
  has: (column: string) => boolean,
  mode: Mode | undefined,
  isNamed: boolean,
): string[] {
  const keyAlone = (mode === 'update' || (isNamed && has('is_deleted'))) && source.key;
  return source.columns
    .filter(({ name, required }) => required && !has(name) && (!keyAlone || keyAlone.includes(name)))
    .map(({ name }) => name);
}

/** A header that expressions name, and the column that holds its text while they run. */
export interface Input {
  pattern: HeaderPattern;
  /** Its other spellings in them, which differ in case, so that SQL takes them for the same. */
  twins: HeaderPattern[];
  slot: string;
  /** The columns whose expressions name it. */
  feeds: SourceColumn[];
}

const known = new WeakMap<ReadingSettings, WeakMap<Source, Map<string, SourceMapping>>>();

/** What the settings, and any mappings that apply, say of how files become one source's rows. */
export class SourceMapping {
  readonly matcher: HeaderMatcher;
  readonly inputs: Input[];

  private constructor(
    readonly source: Source,
    readonly rules: FileRules,
    /** By column. */
    readonly expressions: ReadonlyMap<string, Expression>,
    readonly where: Expression | undefined,
  ) {
    this.matcher = HeaderMatcher.of(source, rules.columns, rules.records && recordPath(rules.records));
    const names = this.allExpressions.flatMap(({ headers }) => headers);
    this.inputs = [...new Map(names.map((name) => [foldCase(name), name]))].map(([folded, name], i) => ({
      pattern: new HeaderPattern(name),
      twins: [...new Set(names)]
        .filter((other) => other !== name && foldCase(other) === folded)
        .map((other) => new HeaderPattern(other)),
      slot: `_input_${i}`,
      feeds: source.columns.filter((column) => expressions.get(column.name)?.headers.map(foldCase).includes(folded)),
    }));
  }

  static async of(
    session: Session,
    source: Source,
    settings: ReadingSettings,
    numbers: readonly number[] = [],
  ): Promise<SourceMapping> {
    const bySource = known.get(settings) ?? new WeakMap<Source, Map<string, SourceMapping>>();
    const byNumbers = bySource.get(source) ?? new Map<string, SourceMapping>();
    known.set(settings, bySource.set(source, byNumbers));
    const earlier = byNumbers.get(numbers.join());
    if (earlier) return earlier;

    const rules = rulesOf(mappingsAt(numbers, source, settings), settings);
    const expressions = new Map<string, Expression>();
    for (const [column, form] of Object.entries(rules.columns)) {
      const sql = partOf(form, 'sql');
      if (sql !== undefined) expressions.set(column, await parseExpression(session, sql));
    }
    const where = rules.where === undefined ? undefined : await parseExpression(session, rules.where);
    const mapping = new SourceMapping(source, rules, expressions, where);
    byNumbers.set(numbers.join(), mapping);
    return mapping;
  }

  get allExpressions(): Expression[] {
    return [...this.expressions.values(), ...(this.where ? [this.where] : [])];
  }

  /** The columns that have one value for the whole file. */
  constants(stated: StatedValues | undefined): Record<string, string> {
    const given = Object.entries(this.rules.columns).flatMap(([column, form]) => {
      const value = partOf(form, 'value');
      return value === undefined ? [] : [[column, String(value)] as const];
    });
    return { ...Object.fromEntries(given), ...stated?.values };
  }

  /** Whether a column needs no header. With null, one that may be empty is meant to be. */
  gives(column: string): boolean {
    const form = this.rules.columns[column];
    if (form === null)
      return this.source.columns.some(({ name, required }) => name === column && required === 'header');
    return this.expressions.has(column) || partOf(form, 'value') !== undefined || this.isStatedAbove(column);
  }

  /** Whether a column's value is sought in the file's name or preamble. */
  isStatedAbove(column: string): boolean {
    const form = this.rules.columns[column];
    return (partOf(form, 'fileName') ?? partOf(form, 'preamble')) !== undefined;
  }

  /** Whether a column or an expression asks for this header. */
  names(header: string): boolean {
    return (
      this.matcher.claimsOf(header).length > 0 ||
      this.inputs.some(({ pattern }) => pattern.distanceTo(header) !== undefined)
    );
  }

  /** The columns that the mapping looks for in the file, and that `has` denies. A list with null in it allows that. */
  lacking(has: (column: string) => boolean): string[] {
    const isSought = ([, form]: [string, FileRules['columns'][string]]): boolean =>
      form !== null && !(Array.isArray(form) && form.includes(null)) && partOf(form, 'sql') === undefined;
    return Object.entries(this.rules.columns)
      .filter(isSought)
      .flatMap(([column]) => (has(column) ? [] : [column]));
  }

  /** How to name a column's old header beside its new one. */
  listAdvice(column: string): string {
    const named = headersOf(this.rules.columns[column]).map(({ header }) => JSON.stringify(header));
    return named.length > 0
      ? ` If its header has changed, name each in a list: "${column}": [${named.join(', ')}, "the other header"].`
      : '';
  }

  /** Two columns may have one header, and differ only by this. */
  positions(): Record<string, number> | undefined {
    const placed = Object.entries(this.rules.columns).flatMap(([column, form]) => {
      const position = partOf(form, 'position');
      return position === undefined ? [] : [[column, position] as const];
    });
    return placed.length > 0 ? Object.fromEntries(placed) : undefined;
  }

  /** Whether it may name a nested value of JSON. */
  get namesPaths(): boolean {
    const headers = Object.values(this.rules.columns)
      .flatMap(headersOf)
      .map(({ header }) => header);
    return [...headers, ...this.inputs.map(({ pattern }) => pattern.written)].some((header) => header.includes('.'));
  }
}
