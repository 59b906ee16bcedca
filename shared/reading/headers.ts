import { headersOf, type Mapping } from '../catalog/sources/mapping.js';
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
}

const RANK = { mappedAsWritten: 0, mapped: 1, name: 2 };

/** Matches a file's headers to one source's columns, under a mapping's `columns`. */
export class HeaderMatcher {
  private static readonly unmapped = new WeakMap<Source, HeaderMatcher>();
  private readonly claims = new Map<string, Claim[]>();

  private constructor(
    readonly source: Source,
    private readonly mapped: Record<string, string>,
  ) {
    const taken = new Set(Object.values(mapped).map(plainName));
    for (const { name: column, aliases = [] } of source.columns) {
      const header = mapped[column];
      if (header !== undefined) this.claim(header, { column, rank: RANK.mapped });
      // A header that the mapping gives to one column does not also fill the column of its own name.
      [column, ...aliases].forEach((name, i) => {
        if (!taken.has(plainName(name))) this.claim(name, { column, rank: RANK.name + i });
      });
    }
  }

  static of(source: Source, columns: Mapping['columns'] = {}): HeaderMatcher {
    const mapped = Object.fromEntries(
      Object.entries(columns).flatMap(([name, form]) => headersOf(form).map(({ header }) => [name, header])),
    );
    if (Object.keys(mapped).length > 0) return new HeaderMatcher(source, mapped);
    const matcher = this.unmapped.get(source) ?? new HeaderMatcher(source, {});
    this.unmapped.set(source, matcher);
    return matcher;
  }

  private claim(header: string, claim: Claim): void {
    const key = plainName(header) || header.trim();
    const claims = this.claims.get(key) ?? [];
    if (!claims.some(({ column }) => column === claim.column)) this.claims.set(key, [...claims, claim]);
  }

  claimsOf(header: string, plain = plainName(header)): Claim[] {
    return (this.claims.get(plain || header.trim()) ?? []).map((claim) =>
      this.mapped[claim.column]?.trim() === header.trim() ? { ...claim, rank: RANK.mappedAsWritten } : claim,
    );
  }

  /** For each column that the header has, the positions that can fill it, best first. */
  match(header: readonly string[], plain = header.map(plainName)): Map<string, { position: number; rank: number }[]> {
    const matches = new Map<string, { position: number; rank: number }[]>();
    header.forEach((name, position) => {
      for (const { column, rank } of this.claimsOf(name, plain[position]))
        matches.set(
          column,
          [...(matches.get(column) ?? []), { position, rank }].sort((a, b) => a.rank - b.rank),
        );
    });
    return matches;
  }

  /** How a column is asked for in a message. */
  describe(column: string): string {
    const header = this.mapped[column];
    return header === undefined ? column : `${column} (mapped to "${header}")`;
  }
}

/** Headers for a message, which stays short and on one line whatever they hold. */
export function quoteAll(texts: readonly string[], most = 8): string {
  const quoted = texts.slice(0, most).map((text) => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text));
  return quoted.join(', ') + (texts.length > most ? ` and ${texts.length - most} more` : '');
}
