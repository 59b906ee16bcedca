import { DATABASE, SCHEMA, hexTwinOf, servedDescription, viewName, type ServedTable } from '../synapse/views.js';
import { FORMATS, parseField, type DomainReport, type Hierarchy, type Measure } from './report.js';

const SERVER_PLACEHOLDER = 'your-workspace-ondemand.sql.azuresynapse.net';

const DATA_TYPES: Record<string, string> = {
  string: 'string',
  boolean: 'boolean',
  byte: 'int64',
  short: 'int64',
  integer: 'int64',
  long: 'int64',
  date: 'dateTime',
  timestamp: 'dateTime',
};
const COLUMN_FORMATS: Record<string, string> = { date: 'yyyy-mm-dd', timestamp: 'yyyy-mm-dd hh:nn:ss' };

const quoted = (name: string): string => (/^\w+$/.test(name) ? name : `'${name.replaceAll("'", "''")}'`);

/** A TMDL object: its first line, and its properties and children one tab in. */
function block(head: string, ...body: (string | false | undefined)[]): string {
  const lines = body.flatMap((part) => (part ? part.split('\n') : []));
  return [head, ...lines.map((line) => line && `\t${line}`)].join('\n');
}

function dataTypeOf(deltaType: string): string {
  // Power BI's fixed decimal has four places.
  const scale = /^decimal\(\d+,(\d+)\)$/.exec(deltaType)?.[1];
  return DATA_TYPES[deltaType] ?? (scale !== undefined && Number(scale) <= 4 ? 'decimal' : 'double');
}

/** The hexadecimal twin of each text id that a relationship joins on, by the id's reference. */
type Twins = ReadonlyMap<string, string>;

function twinsOf({ relationships }: DomainReport, tables: ServedTable[]): Twins {
  const joined = new Set<string>(relationships.flatMap(({ from, to }) => [from, to]));
  return new Map(
    tables.flatMap(({ name, columns }) =>
      columns.flatMap((column) => {
        const [field, twin] = [`${name}[${column.name}]`, hexTwinOf(column)];
        return twin && joined.has(field) ? [[field, twin] as const] : [];
      }),
    ),
  );
}

function twinTmdl(name: string): string {
  return block(`column ${quoted(name)}`, 'dataType: string', 'isHidden', 'summarizeBy: none', `sourceColumn: ${name}`);
}

function columnTmdl({ name, type }: ServedTable['columns'][number], twin: string | undefined): string {
  const dataType = dataTypeOf(type);
  const format = COLUMN_FORMATS[type] ?? (['decimal', 'double'].includes(dataType) && '#,0.00##');
  return block(
    `column ${quoted(name)}`,
    `dataType: ${dataType}`,
    format && `formatString: ${format}`,
    name.endsWith('_sk') && 'isHidden',
    // Adding up a mean or a percentage gives a wrong figure, so totals come from measures alone.
    'summarizeBy: none',
    `sourceColumn: ${name}`,
    // Or a visual would show two ids that differ by case as one row.
    twin && block('relatedColumnDetails', `groupByColumn: ${quoted(twin)}`),
  );
}

function measureTmdl({ name, dax, format }: Measure): string {
  return block(
    `measure ${quoted(name)} = ${dax.replace(/\s*\n\s*/g, ' ')}`,
    FORMATS[format] && `formatString: ${FORMATS[format]}`,
  );
}

function hierarchyTmdl({ name, levels }: Hierarchy): string {
  const children = levels.map((level) => block(`level ${quoted(level)}`, `column: ${quoted(level)}`));
  return block(`hierarchy ${quoted(name)}`, ...children);
}

function tableTmdl(served: ServedTable, report: DomainReport, twins: Twins): string {
  const { name, columns } = served;
  const twinOf = (column: { name: string }): string | undefined => twins.get(`${name}[${column.name}]`);
  const source = `Sql.Database(Server, Database){[Schema = "${SCHEMA}", Item = "${viewName(name)}"]}[Data]`;
  const children = [
    ...report.measures.filter(({ table }) => table === name).map(measureTmdl),
    ...columns.map((column) => columnTmdl(column, twinOf(column))),
    ...columns.flatMap((column) => twinOf(column) ?? []).map(twinTmdl),
    ...report.hierarchies.filter(({ table }) => table === name).map(hierarchyTmdl),
    block(`partition ${name} = m`, 'mode: directQuery', `source = ${source}`),
  ];
  return `/// ${servedDescription(served)}\n${block(`table ${name}`, ...children.map((child) => `\n${child}`))}`;
}

function relationshipTmdl(relationship: DomainReport['relationships'][number], twins: Twins): string {
  const [from, to] = [parseField(relationship.from), parseField(relationship.to)];
  return block(
    `relationship ${from.table}_${from.name}`,
    `fromColumn: ${from.table}.${quoted(twins.get(relationship.from) ?? from.name)}`,
    `toColumn: ${to.table}.${quoted(twins.get(relationship.to) ?? to.name)}`,
  );
}

function parameterTmdl(name: string, value: string): string {
  return `expression ${name} = "${value}" meta [IsParameterQuery = true, Type = "Text", IsParameterQueryRequired = true]`;
}

/** The TMDL files of a semantic model, by their paths under `definition/`. */
export function modelFiles(report: DomainReport, tables: ServedTable[]): Record<string, string> {
  const twins = twinsOf(report, tables);
  const files: Record<string, string[]> = {
    'database.tmdl': [block('database', 'compatibilityLevel: 1567')],
    'model.tmdl': [
      block(
        'model Model',
        'culture: en-US',
        'defaultPowerBIDataSourceVersion: powerBI_V3',
        'sourceQueryCulture: en-US',
      ),
      tables.map(({ name }) => `ref table ${name}`).join('\n'),
    ],
    'expressions.tmdl': [parameterTmdl('Server', SERVER_PLACEHOLDER), parameterTmdl('Database', DATABASE)],
    'relationships.tmdl': report.relationships.map((relationship) => relationshipTmdl(relationship, twins)),
    ...Object.fromEntries(tables.map((table) => [`tables/${table.name}.tmdl`, [tableTmdl(table, report, twins)]])),
  };
  return Object.fromEntries(Object.entries(files).map(([path, blocks]) => [path, `${blocks.join('\n\n')}\n`]));
}
