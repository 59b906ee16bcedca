import { RefusedFileError } from '../base/errors.js';
import { partOf, type ColumnForm, type UnitForm } from '../catalog/sources/mapping.js';
import type { SourceColumn } from '../catalog/sources/source.js';
import { unitsLike, type Unit } from '../catalog/sources/units.js';
import { plainName, quoteAll } from './headers.js';
import { unitInHeader } from './mapping/header-units.js';
import type { StatedValues } from './mapping/stated-values.js';

/** In JSON a name may come at the end of a path. */
function isOwnName(header: string, { name, aliases = [] }: SourceColumn): boolean {
  const spellings = [header, header.slice(header.lastIndexOf('.') + 1)].map(plainName);
  return [name, ...aliases].some((own) => spellings.includes(plainName(own)));
}

function unitNamedBy(text: string, { name }: SourceColumn, own: Unit, mustName: boolean): Unit {
  const unit = unitInHeader(mustName ? `(${text})` : text, own) ?? (mustName ? 'doubtful' : own);
  if (unit !== 'doubtful') return unit;
  throw new RefusedFileError(
    `${quoteAll([text])} does not say clearly what unit ${name} comes in. ` +
      `Set its "unit" in the mapping to one of ${unitsLike(own).join(', ')}, or convert it with "sql".`,
  );
}

/** The units that one file's columns come in: as the mapping says, else the preamble, else the header. */
export class ColumnUnits {
  /** Those that differ from their columns' own. */
  readonly foreign: Record<string, Unit> = {};
  /** A sentence for each conversion that no mapping asked for. */
  readonly notices = new Set<string>();
  private readonly seen = new Map<string, Unit>();

  constructor(private readonly stated: StatedValues | undefined) {}

  noteExpression(column: SourceColumn, form: ColumnForm | undefined): void {
    this.note(column, undefined, partOf(form, 'unit'));
  }

  note(column: SourceColumn, header: string | undefined, given: UnitForm | undefined): void {
    const { name, unit: own } = column;
    if (!own) return;
    const above = typeof given === 'object' ? this.stated?.units?.[given.preamble] : undefined;
    let unit = typeof given === 'string' ? given : own;
    if (above) unit = unitNamedBy(above, column, own, true);
    else if (typeof given !== 'string' && header !== undefined && !isOwnName(header, column)) {
      unit = unitNamedBy(header, column, own, false);
      if (unit !== own)
        this.notices.add(`${quoteAll([header.trim()])} is in ${unit}, and was converted to ${own} for ${name}.`);
    }
    const earlier = this.seen.get(name) ?? unit;
    if (earlier !== unit)
      throw new RefusedFileError(`${name} comes in both ${earlier} and ${unit}. Convert it with "sql" in the mapping.`);
    this.seen.set(name, unit);
    if (unit !== own) this.foreign[name] = unit;
  }
}
