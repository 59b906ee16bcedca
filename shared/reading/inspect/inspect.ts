import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { RefusedFileError, UsageError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { withMapping } from '../../catalog/save-mapping.js';
import { compileMappings, mappingProblems } from '../../catalog/settings/mapping-problems.js';
import { mappingSchema, type Mapping, type WrittenMapping } from '../../catalog/sources/mapping.js';
import { readVocabularies, type Vocabulary } from '../../catalog/sources/vocabulary.js';
import { Database } from '../../lake/sql/database.js';
import type { Session } from '../../lake/sql/session.js';
import { FolderStorage } from '../../lake/storage/folder-storage.js';
import { sourceOfFolder } from '../choose-source.js';
import type { InputFile } from '../input/types.js';
import { withZipMembers } from '../input/zip.js';
import { mappingsAt, ownMappings } from '../mapping/applicable.js';
import { draftMapping } from './draft-mapping.js';
import type { Guess } from './guess.js';
import { previewFile, type Preview, type PreviewOptions, type SourceInspection } from './preview.js';
import { revised } from './revise.js';
import { sampleTables } from './sample.js';
import type { SampleTable } from './table.js';

export interface InspectOptions extends PreviewOptions {
  /** By source. Without one, a source's columns are known only by their names. */
  vocabularies?: Record<string, Vocabulary>;
  /** A mapping to try, in place of a drafted one. */
  mapping?: unknown;
}

/** What there is to say of an inspection's `mapping`. */
export interface Draft {
  origin: 'drafted' | 'built-in' | 'given';
  guesses: Guess[];
  /** The file's own header and first rows, as text. */
  header: string[];
  firstRecords: string[][];
  /** What a run would make of the file, with the mapping in the settings. */
  preview: Preview;
}

/** What a run would make of a file as the settings are, and a mapping for it if one would read it, or read more of it. */
export type Inspection = Preview & {
  file: string;
  mapping?: WrittenMapping;
  draft?: Draft;
  /** Of a zip, which counts as refused if one of them is. */
  members?: Inspection[];
};

type Proposal = Pick<Inspection, 'mapping' | 'draft'>;

/** One file on its way through an inspection. */
class Inspector {
  constructor(
    private readonly session: Session,
    private readonly file: InputFile,
    private readonly options: InspectOptions,
  ) {}

  async inspect(): Promise<Inspection> {
    const { mapping } = this.options;
    const given = mapping === undefined ? undefined : await this.checked(mapping);
    const asItIs = await previewFile(this.session, this.file, this.options);
    const proposal = given ? await this.tried(given) : await this.proposed(asItIs);
    return { file: this.file.name, ...asItIs, ...proposal };
  }

  private async checked(written: unknown): Promise<Mapping> {
    const { data, error } = mappingSchema.safeParse(written);
    if (!data) throw new UsageError(`Please correct the mapping:\n${z.prettifyError(error)}`);
    const alone = { ...this.options.settings, mappings: [data] };
    const problems = [...mappingProblems(alone, this.options.sources), ...(await compileMappings(this.session, alone))];
    if (problems.length === 0) return data;
    throw new UsageError(`Please correct the mapping:\n  ${problems.join('\n  ').replaceAll('mappings[0].', '')}`);
  }

  private previewUnder(mapping: Mapping): Promise<Preview> {
    const settings = { ...this.options.settings, mappings: withMapping(this.options.settings.mappings, mapping) };
    return previewFile(this.session, this.file, { ...this.options, settings });
  }

  private async tables(given?: Mapping): Promise<SampleTable[]> {
    const { session, file, options } = this;
    const own = [...ownMappings(file.name, options.settings).map(({ mapping }) => mapping), given];
    const encoding = own.findLast((mapping) => mapping?.encoding)?.encoding;
    return sampleTables({ session, file, limits: options.settings.limits }, encoding).catch((error: unknown) => {
      if (error instanceof RefusedFileError) return [];
      throw error;
    });
  }

  private startOf(table: SampleTable | undefined): Pick<Draft, 'header' | 'firstRecords'> {
    return { header: table?.header ?? [], firstRecords: table?.rows.slice(0, this.options.rows) ?? [] };
  }

  private async tried(mapping: Mapping): Promise<Proposal> {
    const tables = await this.tables(mapping);
    const table = tables.find(
      ({ place }) => place.sheet === mapping.sheet && (place.records ?? '') === (mapping.records ?? ''),
    );
    const preview = await this.previewUnder(mapping);
    return { mapping, draft: { origin: 'given', guesses: [], ...this.startOf(table ?? tables[0]), preview } };
  }

  private async proposed(asItIs: Preview): Promise<Proposal> {
    if (asItIs.status === 'empty') return {};
    const { sources, settings } = this.options;
    const [read, second] = asItIs.status === 'readable' ? asItIs.sources : [];
    const source = sources.find(({ name }) => name === read?.source);
    if (!read?.mappings?.length || !source) return second ? {} : this.drafted(read);
    const [mapping] = mappingsAt(read.mappings, source, settings);
    if (!mapping || settings.mappings.includes(mapping)) return {};
    const [table] = await this.tables();
    return { mapping, draft: { origin: 'built-in', guesses: [], ...this.startOf(table), preview: asItIs } };
  }

  private async drafted(read: SourceInspection | undefined): Promise<Proposal> {
    const { sources, settings, hints, vocabularies = {} } = this.options;
    const meant = ownMappings(this.file.name, settings).findLast(
      ({ mapping }) => mapping.contains === undefined,
    )?.mapping;
    const isSettled = read?.unknownColumns.length === 0;
    const named =
      hints.forcedSource ??
      meant?.source ??
      sourceOfFolder(hints.folder, sources) ??
      (isSettled ? read.source : undefined);
    const drafted = draftMapping({
      fileName: this.file.name,
      tables: await this.tables(),
      sources: sources.filter(({ name }) => name === (named ?? name)),
      vocabularies,
      settings,
      recognised: read?.source,
    });
    if (!drafted) return {};
    const { mapping, guesses, table } = meant?.source === drafted.mapping.source ? revised(meant, drafted) : drafted;
    const { columns = {}, values, where, combine } = mapping;
    const addsSomething = Object.keys(columns).length > 0 || [values, where, combine].some(Boolean);
    if (read?.source === mapping.source && !addsSomething) return {};
    const preview = await this.previewUnder(mappingSchema.parse(mapping));
    // A file that loads as it is gets no draft that would stop it.
    if (read && preview.status !== 'readable') return {};
    return { mapping, draft: { origin: 'drafted', guesses, ...this.startOf(table), preview } };
  }
}

function zipOf(file: string, members: Inspection[]): Inspection {
  const reasons = members.flatMap((member) => (member.status === 'refused' ? `${member.file}: ${member.reason}` : []));
  if (reasons.length > 0) return { file, status: 'refused', reason: reasons.join(' '), members };
  const sources = members.flatMap((member) => (member.status === 'readable' ? member.sources : []));
  return { file, status: 'readable', sources, members };
}

async function inspectIn(session: Session, file: InputFile, options: InspectOptions): Promise<Inspection> {
  const place = { limits: options.settings.limits, scratchPath: () => session.scratchPath('.member') };
  try {
    const zip = await withZipMembers(file, place, async (files) => {
      const members: Inspection[] = [];
      for (const member of files) members.push(await new Inspector(session, member, options).inspect());
      return zipOf(file.name, members);
    });
    return zip ?? (await new Inspector(session, file, options).inspect());
  } catch (error) {
    if (error instanceof RefusedFileError) return { file: file.name, status: 'refused', reason: error.message };
    throw error;
  }
}

/** Shows how a file would be read, and drafts a mapping for it. It writes only to a temporary folder. */
export async function inspectFile(file: InputFile, options: InspectOptions): Promise<Inspection> {
  const folder = await mkdtemp(join(tmpdir(), 'freightlake-inspect-'));
  try {
    const database = await Database.open(new FolderStorage(folder));
    return await database.withSession((session) => inspectIn(session, file, options)).finally(() => database.close());
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export interface InspectRequest {
  /** Reads the file as this source, instead of recognising it. */
  source?: string;
  /** How many rows to show. */
  rows?: number;
  /** A mapping to try, in place of a drafted one. */
  mapping?: unknown;
}

/** As inspectFile, under an engine's sources and settings. `folder` is the file's, below raw/. */
export function inspectUnder(
  { catalog, settings }: Engine,
  file: InputFile,
  request: InspectRequest & { folder?: string } = {},
): Promise<Inspection> {
  const { source, folder, rows = 5, mapping } = request;
  const hints = { forcedSource: source && catalog.sourceInUse(source).name, folder };
  const vocabularies = readVocabularies(catalog.domainsInUse);
  return inspectFile(file, { sources: catalog.sources, settings, hints, rows, mapping, vocabularies });
}
