import { RefusedFileError } from '../base/errors.js';
import type { Limits } from '../catalog/settings/reading.js';
import { PROVENANCE_COLUMNS, statedList } from '../catalog/sources/bronze.js';
import type { SourceColumn } from '../catalog/sources/source.js';
import { quantityOf } from '../catalog/sources/units.js';
import { literal } from '../lake/sql/text.js';
import { ColumnUnits } from './column-units.js';
import { Figure, Merged, isBlank, textOf, type BulkQuery, type Cell, type Fields } from './formats/format.js';
import { plainName, quoteAll, type Match } from './headers.js';
import { checkLimit } from './input/limits.js';
import type { StatedValues } from './mapping/stated-values.js';
import type { Input, SourceMapping } from './source-mapping.js';
import { fullMatch } from './values/sql-parts.js';
import { isNumeric, isTemporal } from './values/typed-value.js';

const MAX_NAME_LENGTH = 60;
const MAX_CACHED_PLANS = 1000;

/** A bronze column or an expression's input, and the positions in a record that may fill it. */
interface Target {
  column: string;
  positions: number[];
  /** The source's columns that its text ends in. None for an unknown column. */
  feeds: SourceColumn[];
  isInput?: boolean;
}

interface Plan {
  targets: Target[];
  /** For each column that the record states, the positions of which it needs one. None for a constant. */
  stating: [column: string, positions: number[]][];
  stated: string;
}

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

function isAmount({ type, unit }: SourceColumn): boolean {
  return type === 'money' || (unit !== undefined && ['weight', 'distance'].includes(quantityOf(unit)));
}

/** Which bronze column each of one file's headers fills. A JSON file shows its keys little by little. */
export class Layout {
  /** The header of each unknown column, by its bronze name. */
  readonly unknown = new Map<string, string>();
  /** The headers that fill each contract column. */
  readonly matched = new Map<string, Set<string>>();
  /** The bronze columns that keep the text of each input that the file has. */
  readonly inputColumns = new Map<Input, Set<string>>();
  /** Contract columns and inputs' slots. */
  readonly figureColumns = new Set<string>();
  readonly units: ColumnUnits;
  readonly constants: Record<string, string>;
  private readonly contract: Map<string, SourceColumn>;
  private readonly unknownNames = new Map<string, string>();
  private readonly keysSeen = new Set<string>();
  private readonly plans = new Map<string, Plan>();
  private last?: { keys: string[]; plan: Plan };

  constructor(
    private readonly mapping: SourceMapping,
    stated: StatedValues | undefined,
    private readonly limits: Limits,
    /** JSON records may each spell a key their own way. A table has one header. */
    private readonly isJson: boolean,
  ) {
    this.contract = new Map(mapping.source.columns.map((column) => [column.name, column]));
    this.constants = mapping.constants(stated);
    this.units = new ColumnUnits(stated);
  }

  planFor(keys: string[]): Plan {
    if (this.last?.keys === keys) return this.last.plan;
    const id = JSON.stringify(keys);
    const plan = this.plans.get(id) ?? this.makePlan(keys);
    if (this.plans.size < MAX_CACHED_PLANS) this.plans.set(id, plan);
    this.last = { keys, plan };
    return plan;
  }

  private refuseSeveral(headers: readonly string[], wanted: string): void {
    if (headers.length < 2 || (this.isJson && new Set(headers.map(plainName)).size === 1)) return;
    throw new RefusedFileError(
      `The headers ${quoteAll(headers)} ${headers.length > 2 ? 'all' : 'both'} stand for ${wanted}. ` +
        `Name the right one in a mapping, by its whole text or its position, which in an expression is such as "column_3".`,
    );
  }

  private contractTarget(keys: string[], column: SourceColumn, matches: Match[]): Target {
    const positions = matches.filter(({ rank }) => rank === matches[0]?.rank).map(({ position }) => position);
    const headers = positions.map((position) => keys[position] ?? '');
    this.refuseSeveral(headers, column.name);
    this.matched.set(column.name, new Set([...(this.matched.get(column.name) ?? []), ...headers]));
    this.units.note(column, headers[0], matches[0]?.unit);
    return { column: column.name, positions, feeds: [column] };
  }

  private makePlan(keys: string[]): Plan {
    for (const key of keys) this.keysSeen.add(key);
    checkLimit(this.limits, 'maxColumns', Math.max(keys.length, this.keysSeen.size));
    const { matcher, inputs, expressions, source, rules } = this.mapping;
    const matches = matcher.match(keys);
    const targets = source.columns.flatMap((column) => {
      const found = matches.get(column.name);
      if (expressions.has(column.name)) this.units.noteExpression(column, rules.columns[column.name]);
      return found ? [this.contractTarget(keys, column, found)] : [];
    });
    const used = new Set(targets.flatMap(({ positions }) => positions));
    const repeats = new Map<string, number>();
    keys.forEach((key, position) => {
      if (used.has(position)) return;
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      targets.push({
        column: this.nameUnknown(key, repeats.get(key) ?? 1, position),
        positions: [position],
        feeds: [],
      });
    });
    for (const input of inputs) {
      const positions = [...new Set([input.pattern, ...input.twins].flatMap((pattern) => pattern.findIn(keys)))];
      this.refuseSeveral(
        positions.map((position) => keys[position] ?? ''),
        `"${input.pattern.written}" in an expression`,
      );
      const keeper = targets.find((target) => target.positions.includes(positions[0] ?? -1));
      if (!keeper) continue;
      this.inputColumns.set(input, (this.inputColumns.get(input) ?? new Set<string>()).add(keeper.column));
      targets.push({ column: input.slot, positions, feeds: input.feeds, isInput: true });
    }

    const stating = source.columns.flatMap((column): Plan['stating'] => {
      const positions = targets.flatMap((target) => (target.feeds.includes(column) ? target.positions : []));
      const isConstant = column.name in this.constants || expressions.get(column.name)?.headers.length === 0;
      return positions.length > 0 || isConstant ? [[column.name, positions]] : [];
    });
    return { targets, stating, stated: statedList(stating.map(([column]) => column)) };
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

  /**
   * A merged amount counts once, in its first row. But rows under one merged key are one thing, of which the last row
   * is kept unless `combine` adds them up, so there it stays.
   */
  private unmerged(cell: Merged, { feeds, isInput }: Target, { keys, cells }: Fields): Cell {
    if (!feeds.some(isAmount) || (isInput && !(cell.value instanceof Figure))) return cell.value;
    const { source, rules } = this.mapping;
    const keyCells = this.planFor(keys)
      .targets.filter((target) => target.feeds.some(({ name }) => source.key?.includes(name)))
      .map(({ positions }) => cells[positions[0] ?? 0]);
    const isOneThing =
      keyCells.length > 0 && keyCells.every((each) => each instanceof Merged && each.firstRow <= cell.firstRow);
    return isOneThing && !rules.combine ? cell.value : null;
  }

  /** Hands over a record's values by bronze column and slot. Returns the name of a column for which it has two. */
  place(record: Fields, put: (column: string, text: string) => void, inputsOnly = false): string | undefined {
    const { keys, cells } = record;
    for (const target of this.planFor(keys).targets) {
      const { column, positions, feeds, isInput } = target;
      if (inputsOnly && !isInput) continue;
      let cell = cells[positions[0] ?? 0];
      if (positions.length > 1) {
        const filled = positions.map((position) => cells[position]).filter((each) => !isBlank(each));
        if (new Set(filled.map(textOf)).size > 1) return isInput ? keys[positions[0] ?? 0] : column;
        cell = filled[0];
      }
      if (cell instanceof Merged) cell = this.unmerged(cell, target, record);
      const type = (!isInput && feeds[0]?.type) || 'text';
      const text = (cell instanceof Figure && isTemporal(type) && cell.asDate?.()) || textOf(cell);
      if (cell instanceof Figure && (isInput || isNumeric(type)) && text.includes('.')) this.figureColumns.add(column);
      // An amount keeps the sign that its cell shows, as it would in a CSV file.
      const sign = (type === 'money' && cell instanceof Figure && cell.sign) || '';
      if (text !== '') put(column, sign + text);
    }
    return undefined;
  }

  /**
   * The select list that `place` would give, over a bulk query. Undefined where a column has several keys, which is
   * decided record by record.
   */
  selectList({ keys }: BulkQuery): Map<string, string> | undefined {
    const { matcher, inputs } = this.mapping;
    const hasSeveral = (): boolean =>
      [...matcher.match(keys).values()].some((matches) => matches.length > 1) ||
      inputs.some(({ pattern }) => keys.filter((key) => pattern.distanceTo(key) !== undefined).length > 1);
    if (this.isJson && hasSeveral()) return undefined;
    return new Map(
      this.planFor(keys).targets.map(({ column, positions, feeds }) => {
        const value = `c${positions[0]}`;
        // DuckDB respells JSON's fractions, which an identifier must not suffer, and cannot tell "1.234" from 1.234.
        const doubts = [
          feeds.some(({ type }) => isNumeric(type)) && `contains(${value}, ',')`,
          feeds.some(({ type }) => type === 'text') && fullMatch(value, String.raw`-?\d+[.e][-\de]+`),
        ].filter(Boolean);
        return [
          column,
          this.isJson && doubts.length > 0 ? `if(${doubts.join(' or ')}, error('irregular record'), ${value})` : value,
        ];
      }),
    );
  }

  /** The `_stated` of a bulk query's rows. */
  statedSql({ keys, presence }: BulkQuery): string {
    const { stating, stated } = this.planFor(keys);
    if (!presence?.size) return literal(stated);
    const parts = stating.map(([column, positions]) => {
      const isStated = positions.map((position) => presence.get(position) ?? 'true').join(' or ') || 'true';
      return `if(${isStated}, ${literal(`${column},`)}, '')`;
    });
    return `concat(${["','", ...parts].join(', ')})`;
  }

  noteFigures({ keys, figures }: BulkQuery): void {
    for (const { column, positions, feeds, isInput } of this.planFor(keys).targets) {
      const isNumber = isInput || feeds.some(({ type }) => isNumeric(type));
      if (isNumber && figures.includes(positions[0] ?? -1)) this.figureColumns.add(column);
    }
  }

  /** The header of each bronze column that holds the file's own text. */
  headers(): Record<string, string> {
    const matched = [...this.matched].map(([column, [header = '']]) => [column, header] as const);
    return Object.fromEntries([...matched, ...this.unknown]);
  }
}
