import { counted, formatCount } from '../../shared/base/words.js';
import { LEFT_OUT, type RunRecord, type SourceBalance } from '../../shared/steps/run-record.js';
import { formatTable } from './terminal.js';

const MAX_LISTED = 5;

function skippedLines({ files, fileCounts }: RunRecord): string[] {
  const skipped = files.filter(({ status }) => status === 'DUPLICATE' || status === 'EMPTY').slice(0, MAX_LISTED);
  const more = fileCounts.DUPLICATE + fileCounts.EMPTY - skipped.length;
  return [
    ...skipped.map(({ name, message }) => `Skipped ${name}. ${message}`),
    ...(more > 0 ? [`Skipped ${counted(more, 'more file')} with nothing new.`] : []),
  ];
}

/** The rarer fates of a row get a column only in a run that has some. */
function balanceTable(balances: readonly SourceBalance[]): string {
  const rare = LEFT_OUT.filter((kind) => balances.some(({ change }) => change[kind]));
  const titles = rare.map((kind) => kind.charAt(0).toUpperCase() + kind.slice(1));
  return formatTable(
    ['Source', 'New rows', 'Accepted', 'Repeated or replaced', 'Rejected', ...titles, 'Now in the lake'],
    balances.map(({ source, change, total }) => [
      source,
      change.received,
      change.accepted,
      change.duplicate,
      change.rejected,
      ...rare.map((kind) => change[kind] ?? 0),
      total.accepted,
    ]),
  );
}

function fateLines({ source, fates }: SourceBalance): string[] {
  if (!fates || fates.repeated + fates.replaced + fates.ignored === 0) return [];
  const words = {
    new: 'new',
    repeated: 'repeated unchanged',
    replaced: 'replaced a stored row',
    ignored: 'ignored as older',
  };
  const kinds = (Object.keys(words) as (keyof typeof words)[]).filter((kind) => fates[kind] > 0);
  return [`${source}: ${kinds.map((kind) => `${formatCount(fates[kind])} ${words[kind]}`).join(', ')}.`];
}

/** What came in, what became of it, and what is now up to date. */
export function runSummary(record: RunRecord): string {
  const { fileCounts, rowsReceived, balances, steps, startedAt, finishedAt } = record;
  const updated = steps.filter(({ step, outcome }) => outcome === 'published' && /^(silver|gold)\./.test(step));
  const held = steps.filter(({ outcome }) => outcome === 'failed' || outcome === 'blocked');
  const seconds = ((Date.parse(finishedAt ?? startedAt) - Date.parse(startedAt)) / 1000).toFixed(1);
  const lines: string[] = [];

  if (fileCounts.LOADED > 0)
    lines.push(`Loaded ${counted(rowsReceived, 'row')} from ${counted(fileCounts.LOADED, 'file')}.`);
  if (fileCounts.REFUSED > 0) lines.push(`Refused ${counted(fileCounts.REFUSED, 'file')}.`);
  lines.push(...skippedLines(record));
  if (balances.length > 0) {
    lines.push('', balanceTable(balances), '', ...balances.flatMap(fateLines));
    if (balances.every((balance) => balance.passed)) lines.push('Every row is accounted for.');
  }
  if (updated.length > 0) lines.push(`Updated ${counted(updated.length, 'table')} in ${seconds} s.`);
  if (held.length > 0)
    lines.push(
      `The run failed: ${counted(held.length, 'step')} did not finish. Their tables keep their last good version.`,
    );
  else if (updated.length === 0)
    lines.push(fileCounts.LOADED > 0 ? 'Every table is up to date.' : 'Nothing new. Every table is up to date.');
  lines.push(...(record.summaries ?? []).flatMap(({ text }) => ['', text]));
  return lines.join('\n');
}

export function problemLines({ files, warnings, failures }: RunRecord): string[] {
  return [
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...files.filter(({ status }) => status === 'REFUSED').map(({ name, message }) => `Refused ${name}: ${message}`),
    ...failures.map(({ step, error }) => `Failed at ${step}: ${error}`),
  ];
}
