import type { Engine } from '../catalog/engine.js';
import type { Domain } from '../catalog/models/domain.js';
import type { Header } from '../catalog/models/header.js';
import { PROJECT } from '../catalog/project/project.js';
import type { Source } from '../catalog/sources/source.js';
import { INSTANT } from '../lake/sql/text.js';
import { describeTables } from '../steps/relations.js';

type Table = Awaited<ReturnType<typeof describeTables>>[number];

const CONVENTIONS = `- A \`_pct\` column runs from 0 to 100. A ratio with nothing to divide by is null. Aggregates keep the sums and counts
  behind their ratios, so that a report can roll them up.
- A name in camelCase is a setting.
- \`TIMESTAMPTZ\` is an instant, in UTC microseconds.
- \`bronze.<source>\` holds a source's columns as text. Columns that start with \`_\` say where a row came from, and are
  left out below: \`_source_file\`, \`_source_row\` (from 1) and \`_arrival\` (the file's number) are in bronze and silver.`;

const REQUIRED = { header: 'in the header', value: 'in every row' };

const code = (name: string): string => `\`${name}\``;
const codes = (names: readonly string[]): string => names.map(code).join(', ');
const anchor = (heading: string): string =>
  `#${heading
    .toLowerCase()
    .replaceAll(' ', '-')
    .replace(/[^\w-]/g, '')}`;
const link = (name: string): string => `[${name}](${anchor(name)})`;

function markdownTable(header: string[], rows: string[][]): string {
  const cell = (text: string): string =>
    text
      .trim()
      .replace(/\s+/g, ' ')
      .replace(/[|*]|<(?=[a-z/])/gi, '\\$&');
  return [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
}

function lineage(tables: readonly Table[]): string {
  const node = (name: string): string => `${name.replace('.', '_')}[${name}]`;
  const edges = tables.flatMap(({ name, inputs }) => inputs.map((input) => `  ${node(input)} --> ${node(name)}`));
  return ['```mermaid', 'flowchart LR', ...edges, '```'].join('\n');
}

function sourceSection({ name, description, exampleFile, columns }: Source): string[] {
  const rows = columns.map((column) => [
    code(column.name) + (column.aliases ? ` (also ${codes(column.aliases)})` : ''),
    column.type,
    column.required ? REQUIRED[column.required] : '',
  ]);
  return [
    `### bronze.${name}`,
    `${description} A typical file is ${code(exampleFile)}.`,
    markdownTable(['Column', 'Read as', 'Required'], rows),
  ];
}

function buildFacts(header: Header, inputs: readonly string[]): (string | false)[] {
  const checks = [
    ...Object.keys(header.audits).map(code),
    header.sameRowsAs && `as many rows as ${code(header.sameRowsAs)}`,
  ];
  return [
    `Kind: ${header.kind}${header.kind === 'incremental' ? ` by ${code(header.by)}` : ''}`,
    header.partition.length > 0 && `Partitions: ${codes(header.partition)}`,
    `Reads: ${inputs.map(link).join(', ') || 'nothing'}`,
    checks.some(Boolean) && `Checks: ${checks.filter(Boolean).join(', ')}`,
  ];
}

function tableSection({ name, description, grain, inputs, columns, model }: Table): string[] {
  const notes = model?.header.columns ?? {};
  const strays = Object.keys(notes).filter((noted) => !columns.some((column) => column.name === noted));
  if (strays.length > 0)
    throw new Error(`The header of ${name} describes columns that it lacks: ${strays.join(', ')}.`);

  const facts = [`Grain: ${codes(grain) || 'no key'}`, ...(model ? buildFacts(model.header, inputs) : [])];
  const rows = columns
    .filter((column) => !column.name.startsWith('_') || notes[column.name])
    .map((column) => [code(column.name), column.type.replace(INSTANT, 'TIMESTAMPTZ'), notes[column.name] ?? '']);
  return [
    `### ${name}`,
    description,
    facts.flatMap((fact) => (fact ? [`- ${fact}`] : [])).join('\n'),
    markdownTable(['Column', 'Type', 'Meaning'], rows),
  ];
}

function domainSection(
  domain: Pick<Domain, 'name' | 'title' | 'description' | 'sources'>,
  all: readonly Table[],
): string[] {
  const models = all.filter((table) => table.domain === domain.name && table.model);
  const inLayer = (layer: string): Table[] =>
    models.filter(({ name }) => name.startsWith(layer)).sort((a, b) => (a.name < b.name ? -1 : 1));
  const contents = inLayer('gold.').map(({ name, grain }) => [link(name), codes(grain)]);
  return [
    `## ${domain.title}`,
    domain.description,
    markdownTable(['Gold table', 'Grain'], contents),
    lineage(models),
    ...[...inLayer('gold.'), ...inLayer('silver.')].flatMap(tableSection),
    ...domain.sources.flatMap(sourceSection),
  ];
}

/** Markdown on every table in use. `origin` says how to write it anew. */
export async function tableReference(engine: Engine, origin: string): Promise<string> {
  const { catalog, project } = engine;
  const own = project && {
    name: PROJECT,
    title: 'Project',
    description: "The project's own tables.",
    sources: project.sources,
  };
  const domains = [...(own ? [own] : []), ...catalog.domainsInUse];
  const tables = await describeTables(engine);
  const blocks = [
    '# Tables',
    origin,
    CONVENTIONS,
    [...domains.map(({ title }) => title), 'Operations'].map(link).join(' · '),
    ...domains.flatMap((domain) => domainSection(domain, tables)),
    '## Operations',
    'The tables that the engine fills itself.',
    ...tables.filter(({ domain }) => domain === undefined).flatMap(tableSection),
  ];
  return `${blocks.join('\n\n')}\n`;
}
