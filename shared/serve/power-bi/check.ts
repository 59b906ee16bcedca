import { hexTwinOf, type ServedTable } from '../synapse/views.js';
import { levelsOf, parseField, type DomainReport, type Page, type Visual } from './report.js';

function fieldsOf(visual: Visual): string[] {
  if (visual.kind === 'table') return [...visual.fields, ...(visual.descendingBy ? [visual.descendingBy] : [])];
  return [...(typeof visual.axis === 'string' ? [visual.axis] : levelsOf(visual.axis)), ...visual.values];
}

/** Power BI would load most of these faults, and then show an error or a wrong figure in one visual. */
export function faultsOf(report: DomainReport, tables: ServedTable[]): string[] {
  const faults: string[] = [];
  const types = new Map<string, string>(
    tables.flatMap((table) => table.columns.map(({ name, type }) => [`${table.name}[${name}]`, type] as const)),
  );
  const homes = new Map(report.measures.map(({ name, table }) => [`[${name}]`, table]));
  const tableOf = (field: string): string => homes.get(field) ?? parseField(field).table;

  const mustExist = (place: string, fields: string[]): void => {
    for (const field of fields) {
      if (!types.has(field) && !homes.has(field)) faults.push(`${place}: ${field} does not exist.`);
    }
  };
  const filters = (one: string, many: string): boolean =>
    one === many || report.relationships.some(({ from, to }) => tableOf(to) === one && filters(tableOf(from), many));
  const mustFilter = (place: string, columns: string[], fields: string[]): void => {
    for (const column of columns) {
      for (const field of fields.filter((other) => !filters(tableOf(column), tableOf(other)))) {
        faults.push(`${place}: no relationship lets ${column} filter ${field}.`);
      }
    }
  };
  const checkPage = ({ title, drillThrough, slicers, note, cards, visuals }: Page): void => {
    const pageFilters = [...slicers, ...(drillThrough ? [drillThrough] : [])];
    const shown = [...cards, ...visuals.flatMap(fieldsOf)];
    const isMeasure = (field: string): boolean => homes.has(field);
    mustExist(`Page "${title}"`, [...pageFilters, ...(note ? [note] : []), ...shown]);
    if (drillThrough) mustFilter(`Page "${title}"`, [drillThrough], shown.filter(isMeasure));
    for (const visual of visuals) {
      const fields = fieldsOf(visual);
      const columns = fields.filter((field) => types.has(field));
      mustFilter(`Visual "${visual.title}"`, columns, fields.filter(isMeasure));
    }
  };

  for (const { from, to } of report.relationships) {
    mustExist('A relationship', [from, to]);
    if (types.get(from) !== types.get(to)) faults.push(`A relationship: ${from} and ${to} differ in type.`);
    for (const field of [from, to].filter((each) => types.get(each) === 'string')) {
      if (hexTwinOf({ name: parseField(field).name, type: 'string' })) continue;
      faults.push(
        `A relationship: Power BI would compare ${field} without case. Join on a number, or on text named *_id.`,
      );
    }
  }
  for (const hierarchy of report.hierarchies) mustExist(`Hierarchy "${hierarchy.name}"`, levelsOf(hierarchy));

  const taken = new Set([...types.keys()].map((column) => column.toLowerCase()));
  for (const { name, table, dax } of report.measures) {
    const place = `Measure "${name}"`;
    const code = dax.replace(/"[^"]*"/g, '');
    mustExist(place, code.match(/\w*\[[^\]]+\]/g) ?? []);
    // DAX functions are written in capitals, so a bare lower-case word is a table.
    for (const named of [table, ...(code.replace(/\w*\[[^\]]+\]/g, '').match(/\b[a-z]\w*/g) ?? [])]) {
      if (!tables.some((served) => served.name === named)) faults.push(`${place}: table ${named} does not exist.`);
    }
    const key = `[${name}]`.toLowerCase();
    if (taken.has(key) || taken.has(table + key)) faults.push(`${place}: the name is taken.`);
    taken.add(key);
  }
  report.pages.forEach(checkPage);
  return faults;
}
