import { RefusedFileError } from '../base/errors.js';
import type { Limits } from '../catalog/settings/reading.js';
import { PROVENANCE_COLUMNS, statedList } from '../catalog/sources/bronze.js';
import type { SourceColumn, ValueType } from '../catalog/sources/source.js';
import { literal } from '../lake/sql/text.js';
import { Figure, isBlank, textOf, type BulkQuery, type Fields } from './formats/format.js';
import { quoteAll, type HeaderMatcher } from './headers.js';
import { checkLimit } from './input/limits.js';
import { fullMatch } from './values/sql-parts.js';
import { isNumeric, isTemporal } from './values/typed-value.js';

const MAX_NAME_LENGTH = 60;
const MAX_CACHED_PLANS = 1000;

/** For each bronze column, the positions in a record that may fill it, best first. */
type Plan = { column: string; positions: number[]; type: ValueType }[];

export function snakeCase(header: string): string {
  return header
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .slice(0, MAX_NAME_LENGTH)
    .replace(/^_|_$/g, '');
}

/** Which bronze column each of one file's headers fills. A JSON file shows its keys little by little. */
export class Layout {
  /** The header of each unknown column, by its bronze name. */
  readonly unknown = new Map<string, string>();
  /** The headers that fill each contract column. */
  readonly matched = new Map<string, Set<string>>();
  readonly figureColumns = new Set<string>();
  private readonly contract: Map<string, SourceColumn>;
  private readonly unknownNames = new Map<string, string>();
  private readonly keysSeen = new Set<string>();
  private readonly plans = new Map<string, Plan>();
  private readonly statedLists = new WeakMap<Plan, string>();
  private last?: { keys: string[]; plan: Plan };

  constructor(
    private readonly matcher: HeaderMatcher,
    private readonly limits: Limits,
    /** JSON records may each spell a key their own way. A table has one header. */
    private readonly isJson: boolean,
  ) {
    this.contract = new Map(matcher.source.columns.map((column) => [column.name, column]));
  }

  planFor(keys: string[]): Plan {
    if (this.last?.keys === keys) return this.last.plan;
    const id = JSON.stringify(keys);
    const plan = this.plans.get(id) ?? this.makePlan(keys);
    if (this.plans.size < MAX_CACHED_PLANS) this.plans.set(id, plan);
    this.last = { keys, plan };
    return plan;
  }

  private makePlan(keys: string[]): Plan {
    for (const key of keys) this.keysSeen.add(key);
    checkLimit(this.limits, 'maxColumns', Math.max(keys.length, this.keysSeen.size));
    const plan: Plan = [];
    const used = new Set<number>();
    for (const [column, claims] of this.matcher.match(keys)) {
      const positions = claims.filter(({ rank }) => rank === claims[0]?.rank).map(({ position }) => position);
      const headers = positions.map((position) => keys[position] ?? '');
      if (positions.length > 1 && !this.isJson) {
        throw new RefusedFileError(
          `The headers ${quoteAll(headers)} both stand for ${column}. Rename one, or name the right one in a mapping's columns.`,
        );
      }
      for (const position of positions) used.add(position);
      this.matched.set(column, new Set([...(this.matched.get(column) ?? []), ...headers]));
      plan.push({ column, positions, type: this.contract.get(column)?.type ?? 'text' });
    }
    const repeats = new Map<string, number>();
    keys.forEach((key, position) => {
      if (used.has(position)) return;
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      const column = this.nameUnknown(key, repeats.get(key) ?? 1, position);
      plan.push({ column, positions: [position], type: 'text' });
    });
    return plan;
  }

  private nameUnknown(header: string, repeat: number, position: number): string {
    const id = `${repeat} ${header}`;
    const known = this.unknownNames.get(id);
    if (known !== undefined) return known;
    const base = (snakeCase(header) || String(position + 1)).replace(/^\d/, 'column_$&');
    const isTaken = (name: string): boolean =>
      this.contract.has(name) || this.unknown.has(name) || PROVENANCE_COLUMNS.some((column) => column.name === name);
    let name = base;
    for (let suffix = 2; isTaken(name); suffix++) name = `${base}_${suffix}`;
    this.unknownNames.set(id, name);
    this.unknown.set(name, header);
    return name;
  }

  /** Hands over a record's values by bronze column. Returns the name of a column for which it has two. */
  place({ keys, cells }: Fields, put: (column: string, text: string) => void): string | undefined {
    for (const { column, positions, type } of this.planFor(keys)) {
      let cell = cells[positions[0] ?? 0];
      if (positions.length > 1) {
        const filled = positions.map((position) => cells[position]).filter((each) => !isBlank(each));
        if (new Set(filled.map(textOf)).size > 1) return column;
        cell = filled[0];
      }
      const text = (cell instanceof Figure && isTemporal(type) && cell.asDate?.()) || textOf(cell);
      if (isNumeric(type) && cell instanceof Figure && text.includes('.')) this.figureColumns.add(column);
      if (text !== '') put(column, text);
    }
    return undefined;
  }

  /**
   * The select list that `place` would give, over a bulk query. Undefined where a column has several keys, which is
   * decided record by record.
   */
  selectList({ keys }: BulkQuery): Map<string, string> | undefined {
    if (this.isJson && [...this.matcher.match(keys).values()].some((claims) => claims.length > 1)) return undefined;
    return new Map(
      this.planFor(keys).map(({ column, positions, type }) => {
        const value = `c${positions[0]}`;
        // DuckDB respells JSON's fractions, which an identifier must not suffer, and cannot tell "1.234" from 1.234.
        const isText = this.contract.get(column)?.type === 'text';
        const doubtful = isNumeric(type)
          ? `contains(${value}, ',')`
          : isText && fullMatch(value, String.raw`-?\d+[.e][-\de]+`);
        return [column, this.isJson && doubtful ? `if(${doubtful}, error('irregular record'), ${value})` : value];
      }),
    );
  }

  /** The `_stated` of a record with these keys. */
  stated(keys: string[]): string {
    const plan = this.planFor(keys);
    const list =
      this.statedLists.get(plan) ??
      statedList([...this.contract.keys()].filter((name) => plan.some(({ column }) => column === name)));
    this.statedLists.set(plan, list);
    return list;
  }

  /** The same, as SQL over a bulk query. */
  statedSql({ keys, presence }: BulkQuery): string {
    if (!presence?.size) return literal(this.stated(keys));
    const plan = this.planFor(keys);
    const parts = [...this.contract.keys()].flatMap((name) => {
      const position = plan.find(({ column }) => column === name)?.positions[0];
      return position === undefined ? [] : [`if(${presence.get(position) ?? true}, ${literal(`${name},`)}, '')`];
    });
    return `concat(${["','", ...parts].join(', ')})`;
  }

  noteFigures({ keys, figures }: BulkQuery): void {
    for (const { column, positions, type } of this.planFor(keys))
      if (isNumeric(type) && figures.includes(positions[0] ?? -1)) this.figureColumns.add(column);
  }
}
