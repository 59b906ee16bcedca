import { headersOf, partOf, type Mapping, type UnitForm } from '../catalog/sources/mapping.js';
import type { Source } from '../catalog/sources/source.js';

/** Letters and digits only, in lower case: `Shipment ID`, `shipmentId` and `SHIPMENT_ID` all give `shipmentid`. */
export function plainName(header: string): string {
  return header
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, '');
}

/** A column that a header can fill. Of several headers for one column, the lowest rank wins. */
export interface Claim {
  column: string;
  rank: number;
  /** What the mapping says that this header is in. */
  unit?: UnitForm;
}

export type Match = Claim & { position: number };

const RANK = { perListEntry: 4, nameInRecord: 1e6, name: 2e6 };

const spaced = (text: string): string => text.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

function matchesStars([first = '', ...others]: readonly string[], text: string): boolean {
  const last = others.pop() ?? '';
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of others) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.slice(at).endsWith(last);
}

/** A header as a mapping names it, where `*` stands for any text. */
export class HeaderPattern {
  private readonly plain: string;
  private readonly parts: string[];

  constructor(readonly written: string) {
    this.plain = plainName(written);
    this.parts = spaced(written).split('*');
  }

  /** From 0 for the very same text to 3. Undefined where it does not match. */
  distanceTo(header: string, plain = plainName(header)): number | undefined {
    if (header.trim() === this.written.trim()) return 0;
    const isAlike = plain !== '' && plain === this.plain;
    if (this.parts.length > 1 && matchesStars(this.parts, spaced(header))) return isAlike ? 1 : 2;
    return isAlike ? 3 : undefined;
  }

  /** The positions that match best. Failing any, `column_3` is the third, whatever its header. */
  findIn(header: readonly string[]): number[] {
    const distances = header.map((name) => this.distanceTo(name) ?? Infinity);
    const least = Math.min(...distances);
    const numbered = Number(/^column_(\d+)$/i.exec(this.written)?.[1]) - 1;
    return distances.flatMap((distance, i) => ((least < Infinity ? distance === least : i === numbered) ? [i] : []));
  }
}

/** Matches a file's headers to one source's columns, under a mapping's `columns`. */
export class HeaderMatcher {
  private static readonly unmapped = new WeakMap<Source, HeaderMatcher>();
  private readonly byName = new Map<string, Claim[]>();
  private readonly named: (Claim & { pattern: HeaderPattern })[] = [];
  private readonly placed: Match[] = [];

  private constructor(
    readonly source: Source,
    private readonly forms: Mapping['columns'],
    recordPath: string | undefined,
  ) {
    const taken = new Set(
      Object.values(forms).flatMap((form) => headersOf(form).map(({ header }) => plainName(header))),
    );
    for (const { name: column, aliases = [] } of source.columns) {
      const form = forms[column];
      const [headers, position] = [headersOf(form), partOf(form, 'position')];
      if (position) this.placed.push({ column, rank: 0, position: position - 1, unit: partOf(form, 'unit') });
      headers.forEach(({ header, unit }, i) =>
        this.named.push({ column, rank: i * RANK.perListEntry, unit, pattern: new HeaderPattern(header) }),
      );
      if (form !== undefined && headers.length === 0) continue;
      // A header that the mapping gives to one column does not also fill the column of its own name.
      const claim = (name: string, rank: number): void => {
        const [key, claims] = [plainName(name), this.byName.get(plainName(name)) ?? []];
        if (key !== '' && !taken.has(key) && !claims.some((each) => each.column === column))
          this.byName.set(key, [...claims, { column, rank }]);
      };
      [column, ...aliases].forEach((name, i) => {
        if (recordPath) claim(`${recordPath}.${name}`, RANK.nameInRecord + i);
        claim(name, RANK.name + i);
      });
    }
  }

  /** With `recordPath`, a JSON record's own keys match by name as well as by their full paths. */
  static of(source: Source, forms: Mapping['columns'] = {}, recordPath?: string): HeaderMatcher {
    if (Object.keys(forms).length > 0 || recordPath) return new HeaderMatcher(source, forms, recordPath);
    const matcher = this.unmapped.get(source) ?? new HeaderMatcher(source, {}, undefined);
    this.unmapped.set(source, matcher);
    return matcher;
  }

  claimsOf(header: string, plain = plainName(header)): Claim[] {
    const own = this.byName.get(plain) ?? [];
    if (this.named.length === 0) return own;
    const named = this.named.flatMap(({ pattern, ...claim }) => {
      const distance = pattern.distanceTo(header, plain);
      return distance === undefined ? [] : [{ ...claim, rank: claim.rank + distance }];
    });
    const claims = [...named, ...own].sort((a, b) => a.rank - b.rank);
    return claims.filter(({ column }, i) => claims.findIndex((each) => each.column === column) === i);
  }

  /** For each column that the header has, the positions that can fill it, best first. */
  match(header: readonly string[], plain = header.map(plainName)): Map<string, Match[]> {
    const matches = new Map<string, Match[]>();
    const add = (match: Match): unknown =>
      matches.set(
        match.column,
        [...(matches.get(match.column) ?? []), match].sort((a, b) => a.rank - b.rank),
      );
    const placed = this.placed.filter(({ position }) => position < header.length);
    placed.forEach(add);
    header.forEach((name, position) => {
      const isPlaced = placed.some((each) => each.position === position);
      for (const claim of this.claimsOf(name, plain[position]))
        if (!isPlaced || claim.rank < RANK.nameInRecord) add({ ...claim, position });
    });
    return matches;
  }

  /** How a column is asked for in a message. */
  describe(column: string): string {
    const form = this.forms[column];
    const [position, pattern] = [partOf(form, 'position'), partOf(form, 'fileName') ?? partOf(form, 'preamble')];
    if (position) return `${column} (mapped to position ${position})`;
    if (pattern)
      return `${column} (${partOf(form, 'fileName') ? 'its name' : 'the text above its rows'} does not match ${pattern})`;
    const headers = headersOf(form).map(({ header }) => `"${header}"`);
    return headers.length > 0 ? `${column} (mapped to ${headers.join(' or ')})` : column;
  }
}

/** Headers for a message, which stays short and on one line whatever they hold. */
export function quoteAll(texts: readonly string[], most = 8): string {
  const quoted = texts.slice(0, most).map((text) => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text));
  return quoted.join(', ') + (texts.length > most ? ` and ${texts.length - most} more` : '');
}
