import { takesName, type Mapping, type ReadingSettings } from '../../catalog/settings/reading.js';
import type { FileReport } from '../../steps/run-record.js';
import type { Identified } from '../landing/arrival.js';

const MOST_NAMED = 20;

function describe({ files, contains }: Mapping, number: number): string {
  const patterns = [files !== undefined && `"${files}"`, contains !== undefined && `containing "${contains}"`];
  return `mappings[${number}] (${patterns.filter(Boolean).join(', ')})`;
}

/** A file is often refused because the mapping meant for it has the wrong pattern, so each refusal names those that took no file. */
export function withIdleMappings(
  reports: readonly FileReport[],
  files: readonly Identified[],
  { mappings }: ReadingSettings,
): FileReport[] {
  if (!reports.some(({ status }) => status === 'REFUSED')) return [...reports];
  const readBy = (file: Identified): number[] =>
    file.status === 'recognised'
      ? file.recognitions.flatMap((each) => [each, ...(each.more ?? [])]).flatMap((table) => table.mappings ?? [])
      : [];
  const idle = mappings.flatMap((mapping, number) => {
    const takes = (file: Identified): boolean =>
      takesName(mapping, file.name) &&
      (mapping.contains === undefined || file.status !== 'recognised' || readBy(file).includes(number));
    return files.some((file) => !file.isRevisit && takes(file)) ? [] : [describe(mapping, number)];
  });
  const more = idle.length > MOST_NAMED ? ` and ${idle.length - MOST_NAMED} more` : '';
  const note = ` No file of this run matches ${idle.slice(0, MOST_NAMED).join(', ')}${more}.`;
  return reports.map((report) =>
    report.status === 'REFUSED' && idle.length > 0 ? { ...report, message: `${report.message}${note}` } : report,
  );
}
