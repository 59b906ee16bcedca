import type { IncomingMessage } from 'node:http';
import pLimit from 'p-limit';
import { z } from 'zod';
import { UsageError } from '../../../base/errors.js';
import type { Engine } from '../../../catalog/engine.js';
import { PROJECT } from '../../../catalog/project/project.js';
import type { RunRecord } from '../../../steps/run-record.js';
import type { Dashboard } from '../dashboard.js';
import type { EditedMapping, Outcome } from '../layout/edit-protocol.js';
import type { EntryForm } from '../layout/page.js';
import type { Site, Tool } from '../layout/protocol.js';
import { NotFoundError, byId } from '../request.js';
import type { Change } from './change.js';
import { fileListing, rejectListing, rejectedRow, replayRow, withdrawFile } from './corrections.js';
import { draftImport } from './draft.js';
import { recordEntry, subjectListing } from './entries.js';
import { loadImport } from './load.js';
import { reopen } from './saved-mapping.js';
import { Uploads } from './uploads.js';

const text = z.string();
const texts = z.record(text, text);
const search = text.default('');
/** The engine judges the rest of it, and says what is wrong. */
const mapping = z.looseObject({ source: text }).optional() as z.ZodType<EditedMapping | undefined>;

function fieldsIn<Shape extends z.ZodRawShape>(body: unknown, shape: Shape): z.output<z.ZodObject<Shape>> {
  const { data, error } = z.object(shape).safeParse(body);
  if (error) throw new UsageError(`Please correct the request:\n${z.prettifyError(error)}`);
  return data;
}

/** What `serve --edit` can do. Each request sees the settings and the project as a command started now would. */
export class Editor {
  private readonly uploads = new Uploads();
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly engine: Engine,
    private readonly dashboard: Dashboard,
    private readonly config?: string,
  ) {}

  private get forms(): EntryForm[] {
    const { declared, pages } = this.dashboard;
    return declared.flatMap(({ domain, forms = [] }) => (pages.some((page) => page.domain === domain) ? forms : []));
  }

  /** A project's page keeps its own path. */
  private pathOf(id: string): string {
    return this.dashboard.pages.some((page) => page.id === id) ? `edit-${id}` : id;
  }

  /** The site with the editing pages in its menu. */
  extend(site: Site): Site {
    const entry = (id: string, title: string, tool: Tool, isEmpty = false): Site['pages'][number] => ({
      ...{ id: this.pathOf(id), title, group: 'Edit', isEmpty, tool },
    });
    const forms = this.forms.map(({ id, title, page, description, subject, about, inputs, action }) => {
      const isEmpty = site.pages.find((each) => each.id === page)?.isEmpty;
      return entry(id, title, { kind: 'form', id, description, subject, about, inputs, action }, isEmpty);
    });
    const tools = [
      entry('import', 'Import', { kind: 'import' }),
      entry('files', 'Files', { kind: 'files' }),
      entry('rejects', 'Rejected rows', { kind: 'rejects' }),
    ];
    return { ...site, pages: [...site.pages, ...tools, ...forms] };
  }

  async receive(request: IncomingMessage, name: string): Promise<{ upload: string }> {
    const { settings } = await reopen(this.engine, this.config);
    return { upload: await this.uploads.receive(request, name, settings.limits.maxFileBytes) };
  }

  /** The requests that leave the lake and the settings as they are. */
  async answer(route: string, body: unknown): Promise<unknown> {
    if (route === 'check') return {};
    if (route === 'discard') return this.uploads.discard(fieldsIn(body, { upload: text }).upload) ?? {};
    const engine = await reopen(this.engine, this.config);
    switch (route) {
      case 'draft': {
        const request = fieldsIn(body, { upload: text, mapping, source: text.optional(), table: text.optional() });
        return draftImport(engine, this.uploads.get(request.upload), request);
      }
      case 'files':
        return fileListing(engine, fieldsIn(body, { search }).search);
      case 'rejects':
        return rejectListing(engine, fieldsIn(body, { search }).search);
      case 'reject':
        return rejectedRow(engine, fieldsIn(body, { id: text }).id);
      case 'subjects': {
        const request = fieldsIn(body, { form: text, search });
        return subjectListing(engine, byId(this.forms, request.form, 'form'), request.search);
      }
      default:
        throw new NotFoundError(`There is no action "${route}".`);
    }
  }

  /** The change that a request asks for, if it does. Changes go one at a time, so that none saves over another. */
  changeFor(route: string, body: unknown): ((report: Change['report']) => Promise<Outcome>) | undefined {
    const inTurn = (report: Change['report'], work: (change: Change) => Promise<Outcome>): Promise<Outcome> =>
      this.inTurn(async () => work({ engine: await reopen(this.engine, this.config), report }));
    switch (route) {
      case 'load': {
        const request = fieldsIn(body, { upload: text, mapping });
        return (report) =>
          this.uploads.consume(request.upload, ({ file }) =>
            inTurn(report, (change) => {
              const linksFor = this.linksAfter.bind(this, change.engine);
              return loadImport(change, { file, mapping: request.mapping, config: this.config, linksFor });
            }),
          );
      }
      case 'withdraw': {
        const { id, undo } = fieldsIn(body, { id: z.int(), undo: z.boolean().default(false) });
        return (report) => inTurn(report, (change) => withdrawFile(change, id, undo));
      }
      case 'replay': {
        const { id, cells } = fieldsIn(body, { id: text, cells: texts });
        return (report) => inTurn(report, (change) => replayRow(change, id, cells));
      }
      case 'record': {
        const { form, values } = fieldsIn(body, { form: text, values: texts });
        return (report) => inTurn(report, (change) => recordEntry(change, byId(this.forms, form, 'form'), values));
      }
      default:
        return undefined;
    }
  }

  close(): void {
    this.uploads.discardAll();
  }

  private linksAfter({ catalog }: Engine, source: string, { balances, fileCounts }: RunRecord): Outcome['links'] {
    const hasRejects = balances.some(({ change }) => change.rejected > 0);
    const { pages } = this.dashboard;
    const { domain } = catalog.table(`bronze.${source}`);
    const page = pages.find((each) => (domain === PROJECT ? each.group === 'Project' : each.domain === domain));
    return [
      page ? { label: `See the scorecard: ${page.title}`, page: page.id } : { label: 'Overview', page: 'overview' },
      ...(hasRejects ? [{ label: 'Correct the rejected rows', page: this.pathOf('rejects') }] : []),
      ...(fileCounts.DUPLICATE > 0 ? [{ label: 'See the earlier file', page: this.pathOf('files') }] : []),
    ];
  }
}
