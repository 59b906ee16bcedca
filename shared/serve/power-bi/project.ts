import { PermanentError } from '../../base/errors.js';
import type { ServedTable } from '../synapse/views.js';
import { faultsOf } from './check.js';
import { modelFiles } from './model.js';
import { mergeReports, type DomainReport, type Page } from './report.js';
import { VisualBuilder } from './visuals.js';

const REPORT = 'Freightlake.Report';
const MODEL = 'Freightlake.SemanticModel';

const PAGE_WIDTH = 1280;
const GAP = 12;
const ROW_HEIGHTS = { heading: 64, note: 72, cards: 120, visuals: 260 };

type Files = Record<string, string>;

function json(schema: string, content: object): string {
  const $schema = `https://developer.microsoft.com/json-schemas/fabric/${schema}/schema.json`;
  return `${JSON.stringify({ $schema, ...content }, null, 2)}\n`;
}

/** Fabric's Git integration and deployment tools know an item by this file. The id must be unique in a workspace. */
function platform(type: string, logicalId: string): string {
  return json('gitIntegration/platformProperties/2.0.0', {
    metadata: { type, displayName: 'Freightlake' },
    config: { version: '2.0', logicalId },
  });
}

function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
}

/** Short, because Power BI Desktop is bound by Windows' 260 characters to a path. */
function idOf(title: string): string {
  return title.toLowerCase().replace(/\W+/g, '-').slice(0, 30).replace(/^-|-$/g, '');
}

function rowsOf(page: Page, build: VisualBuilder): { name: string; height: number; cells: object[] }[] {
  const visuals = page.visuals.map((visual) => build.visual(visual));
  const heading = [build.heading(page.title), ...page.slicers.map((field) => build.slicer(field))];
  return [
    { name: 'heading', height: ROW_HEIGHTS.heading, cells: heading },
    ...(page.note ? [{ name: 'note', height: ROW_HEIGHTS.note, cells: [build.cards([page.note], 11)] }] : []),
    { name: 'card', height: ROW_HEIGHTS.cards, cells: page.cards.length > 0 ? [build.cards(page.cards)] : [] },
    ...Array.from({ length: Math.ceil(visuals.length / 2) }, (_, row) => ({
      name: `row-${row + 1}`,
      height: ROW_HEIGHTS.visuals,
      cells: visuals.slice(2 * row, 2 * row + 2),
    })),
  ];
}

function drillThroughOf(id: string, field: object): object {
  const filter = `${id}-filter`;
  return {
    visibility: 'HiddenInViewMode',
    filterConfig: { filters: [{ name: filter, field, type: 'Categorical', howCreated: 'Drillthrough' }] },
    pageBinding: {
      name: `${id}-binding`,
      type: 'Drillthrough',
      parameters: [{ name: `${id}-parameter`, boundFilter: filter, fieldExpr: field }],
    },
  };
}

function pageFiles(page: Page, build: VisualBuilder): Files {
  const id = idOf(page.title);
  const files: Files = {};
  let y = GAP;
  for (const { name: row, height, cells } of rowsOf(page, build)) {
    const step = Math.floor((PAGE_WIDTH - GAP) / cells.length);
    cells.forEach((visual, index) => {
      const name = `${row}-${index + 1}`;
      const position = { x: GAP + index * step, y, width: step - GAP, height, tabOrder: Object.keys(files).length };
      const container = { name, position, visual };
      files[`visuals/${name}/visual.json`] = json('item/report/definition/visualContainer/2.0.0', container);
    });
    y += height + GAP;
  }
  files['page.json'] = json('item/report/definition/page/2.0.0', {
    name: id,
    displayName: page.title,
    displayOption: 'FitToWidth',
    width: PAGE_WIDTH,
    height: y,
    ...(page.drillThrough && drillThroughOf(id, build.projection(page.drillThrough).field)),
  });
  return under(`pages/${id}`, files);
}

function reportFiles({ pages, measures }: DomainReport): Files {
  const build = new VisualBuilder(measures);
  const pageOrder = pages.map(({ title }) => idOf(title));
  const reportVersionAtImport = { visual: '2.0.0', page: '2.0.0', report: '3.0.0' };
  return {
    'version.json': json('item/report/definition/versionMetadata/1.0.0', { version: '2.0.0' }),
    'report.json': json('item/report/definition/report/3.0.0', {
      themeCollection: { baseTheme: { name: 'CY24SU10', reportVersionAtImport, type: 'SharedResources' } },
    }),
    'pages/pages.json': json('item/report/definition/pagesMetadata/1.0.0', { pageOrder, activePageName: pageOrder[0] }),
    ...Object.fromEntries(pages.flatMap((page) => Object.entries(pageFiles(page, build)))),
  };
}

/** A whole PBIP project, by path. It throws if a report names anything that the views lack. */
export function powerBiProject(reports: DomainReport[], tables: ServedTable[]): Files {
  const report = mergeReports(reports);
  const ids = report.pages.map(({ title }) => idOf(title));
  const repeated = ids.filter((id, index) => ids.indexOf(id) !== index).map((id) => `Two pages are named ${id}.`);
  const faults = [...faultsOf(report, tables), ...repeated];
  if (faults.length > 0) throw new PermanentError(`The Power BI report has faults:\n${faults.join('\n')}`);
  return {
    'Freightlake.pbip': json('pbip/pbipProperties/1.0.0', {
      version: '1.0',
      artifacts: [{ report: { path: REPORT } }],
    }),
    [`${MODEL}/.platform`]: platform('SemanticModel', '97978923-546d-4d86-bc7f-579fad30e274'),
    [`${REPORT}/.platform`]: platform('Report', '66b7c398-b6eb-4c20-be15-09e7ee58ebb1'),
    [`${MODEL}/definition.pbism`]: json('item/semanticModel/definitionProperties/1.0.0', { version: '4.2' }),
    ...under(`${MODEL}/definition`, modelFiles(report, tables)),
    [`${REPORT}/definition.pbir`]: json('item/report/definitionProperties/2.0.0', {
      version: '4.0',
      datasetReference: { byPath: { path: `../${MODEL}` } },
    }),
    ...under(`${REPORT}/definition`, reportFiles(report)),
  };
}
