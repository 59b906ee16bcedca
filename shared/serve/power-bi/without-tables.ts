import { parseField, type DomainReport, type Visual } from './report.js';

/** A report less the measures, cards and visuals of these tables, and less the pages that this leaves bare. */
export function withoutTables(report: DomainReport, tables: ReadonlySet<string>): DomainReport {
  const homes = new Map(report.measures.map(({ name, table }) => [`[${name}]`, table]));
  const isKept = (field: string): boolean => !tables.has(homes.get(field) ?? parseField(field).table);
  const isShown = (visual: Visual): boolean => (visual.kind === 'table' ? visual.fields : visual.values).every(isKept);
  return {
    relationships: report.relationships.filter(({ from, to }) => isKept(from) && isKept(to)),
    hierarchies: report.hierarchies.filter(({ table }) => !tables.has(table)),
    measures: report.measures.filter(({ table }) => !tables.has(table)),
    pages: report.pages
      .map((page) => ({
        ...page,
        slicers: page.slicers.filter(isKept),
        cards: page.cards.filter(isKept),
        visuals: page.visuals.filter(isShown),
      }))
      .filter(({ cards, visuals }) => cards.length + visuals.length > 0),
  };
}
