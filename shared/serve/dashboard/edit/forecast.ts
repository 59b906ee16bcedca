import { sum } from '../../../base/batches.js';
import type { Engine } from '../../../catalog/engine.js';
import { withMapping } from '../../../catalog/save-mapping.js';
import { takesName } from '../../../catalog/settings/reading.js';
import { mappingSchema } from '../../../catalog/sources/mapping.js';
import { previewIntake } from '../../../ingest/intake/preview.js';
import type { LocalFile } from '../../../ingest/landing/local-files.js';
import { PLACEHOLDER } from '../../../reading/inspect/columns.js';
import { inspectUnder } from '../../../reading/inspect/inspect.js';
import type { Preview, SourceInspection } from '../../../reading/inspect/preview.js';
import { quoteAll } from '../../../reading/headers.js';
import type { EditedMapping, Forecast } from '../layout/edit-protocol.js';
import type { DataRow } from '../layout/protocol.js';

export const ROWS_SHOWN = 6;

export interface Trial {
  forecast: Forecast;
  /** How the file reads as the mapping's source. */
  read?: SourceInspection;
  /** Those that a run would log: its own, or a zip's members'. */
  names: string[];
}

function obstacleOf(name: string, preview: Preview, sources: readonly SourceInspection[]): string | undefined {
  if (preview.status === 'refused') return preview.reason;
  if (sources.every(({ rows }) => rows === 0)) return `${name} has no rows.`;
  return sources.some(({ loadedRows }) => loadedRows > 0) ? undefined : 'No row would load.';
}

function trialOf(name: string, preview: Preview, source?: string): Trial {
  const sources = preview.status === 'readable' ? preview.sources : [];
  const read = sources.find((each) => each.source === source) ?? sources[0];
  const total = (count: (each: SourceInspection) => number): number => sum(sources.map(count));
  const reasons = new Set(sources.flatMap(({ rejectedFor }) => Object.keys(rejectedFor)));
  const filled = read?.columns.filter(({ isFilled }) => isFilled) ?? [];
  const fed = [...new Set(sources.map((each) => each.source))];
  const forecast: Forecast = {
    obstacle: obstacleOf(name, preview, sources),
    counts: {
      loaded: total((each) => each.loadedRows),
      filtered: total((each) => each.filteredRows),
      combined: total((each) => each.combinedRows),
      rejected: total((each) => each.rejectedRows),
    },
    rejectedFor: Object.fromEntries([...reasons].map((key) => [key, total((each) => each.rejectedFor[key] ?? 0)])),
    firstRejects: sources.flatMap(({ firstRejects }) => firstRejects),
    firstRows: (read?.firstRows ?? []).map(
      (row) => Object.fromEntries(filled.map((column) => [column.name, row[column.name]])) as DataRow,
    ),
    warnings: [
      ...(fed.length > 1 ? [`The file feeds ${fed.join(' and ')}, and the counts are of all together.`] : []),
      ...sources.flatMap(({ warnings }) => warnings),
    ],
  };
  return { forecast, read, names: [name] };
}

/** What the file's rows cannot show: that the lake has them already, or that the mapping takes other files too. */
async function withLakeInView(engine: Engine, file: LocalFile, forecast: Forecast): Promise<Forecast> {
  const plans = await previewIntake(engine, { files: [file] });
  const own = plans.findLast(({ name }) => name === file.name);
  const others = plans.filter(({ action, name }) => action === 'read again' && name !== file.name);
  const names = quoteAll([...new Set(others.map(({ name }) => name))], 5);
  if (own?.action === 'refuse') return { ...forecast, obstacle: own.reason ?? 'It would be refused.' };
  const notes = [own?.reason, others.length > 0 && `Earlier files will be read again, under these settings: ${names}.`];
  return { ...forecast, warnings: [...notes.filter((note) => typeof note === 'string'), ...forecast.warnings] };
}

/** Reads the whole file as a run would, with the mapping added to the settings. It writes nothing. */
export async function tryImport(engine: Engine, file: LocalFile, mapping?: EditedMapping): Promise<Trial> {
  const blocked = (reason: string): Trial => trialOf(file.name, { status: 'refused', reason });
  const open = Object.entries(mapping?.columns ?? {}).flatMap(([name, form]) => (form === PLACEHOLDER ? name : []));
  if (open.length > 0) return blocked(`Choose where ${open.join(' and ')} ${open.length > 1 ? 'come' : 'comes'} from.`);
  const parsed = mappingSchema.safeParse(mapping).data;
  if (parsed && !takesName(parsed, file.name))
    return blocked(`The pattern ${parsed.files} does not match ${file.name}. In it, * stands for any text.`);

  const inspection = await inspectUnder(engine, file, { mapping, rows: ROWS_SHOWN });
  const { forecast, read } = trialOf(file.name, (mapping && inspection.draft?.preview) ?? inspection, mapping?.source);
  const names = (inspection.members ?? [inspection]).map((each) => each.file);
  if (forecast.obstacle && inspection.members)
    forecast.obstacle += ' To map a file here, unpack the zip and drop that file.';
  if (forecast.obstacle) return { forecast, read, names };
  const mappings = parsed ? withMapping(engine.settings.mappings, parsed) : engine.settings.mappings;
  const saved = { ...engine, settings: { ...engine.settings, mappings } };
  return { forecast: await withLakeInView(saved, file, forecast), read, names };
}
