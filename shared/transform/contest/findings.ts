import { counted } from '../../base/words.js';
import { ROW_ID } from '../../catalog/sources/bronze.js';
import type { Session } from '../../lake/sql/session.js';
import type { Fates } from '../../steps/run-record.js';
import type { Subject } from './subject.js';

/** Something about one file that its sender should hear. */
export interface Remark {
  kind: 'ignored' | 'conflicting' | 'uncombined' | 'clashing';
  file: string;
  rows: number;
  /** A key that it holds for. */
  example: string;
}

export interface Findings {
  fates: Fates;
  remarks: Remark[];
}

const MAX_REMARKS = 20;

/** Rows that replace one from another mapping and move its required date, as when two systems use the same ids. */
function clashesSql({ source, keying }: Subject): string {
  const dates = source.columns.filter(
    ({ name, type, required }) =>
      required === 'value' &&
      (type === 'date' || type === 'instant') &&
      !source.key?.includes(name) &&
      name !== 'updated_at',
  );
  if (dates.length === 0 || keying.shape !== 'latest') return '';
  const moved = dates.map(({ name }) => `own."${name}" <> earlier."${name}"`);
  return `
    select own._source_file as file, earlier._source_file as earlier, count(*) as rows, min(example) as example
    from news
    join merged as own using (_key_id, _rank)
    join merged as earlier on earlier._key_id = news._key_id and earlier._rank = news._rank - 1
    where fate = 'replaced' and own._arrival <> earlier._arrival and (${moved.join(' or ')})
    group by all`;
}

/** How the rows that are news fared in a contest. `mappingOf` names the mapping that reads a file. */
export async function findingsOf(
  session: Session,
  subject: Subject,
  isNews: string,
  mappingOf: (file: string) => string,
): Promise<Findings> {
  const hasTime = subject.source.columns.some(({ name }) => name === 'updated_at');
  await session.defineTable(
    'news',
    `select outcome.*, _source_file as file, concat_ws(', ', ${subject.keyList}) as example, ${hasTime ? 'updated_at' : 'null'} as version
     from outcome join members using (${ROW_ID}) join entrants using (${ROW_ID})
     where fate is not null and ${isNews}`,
  );
  const counts = await session.rows<{ fate: string; n: number }>('select fate, count(*) as n from news group by all');
  const count = (fate: string): number => counts.find((each) => each.fate === fate)?.n ?? 0;
  const remarks = await session.rows<Remark>(
    `select fate as kind, file, count(*) as rows, min(example) as example from news
     where fate in ('ignored', 'conflicting') group by all
     union all
     select 'uncombined', file, sum(lines), min(example) from (
       select file, example, count(*) as lines from news
       where ${subject.keying.shape === 'latest'} and not is_deletion
       group by _arrival, _key_id, version, file, example having min(_values) <> max(_values)
     ) group by all`,
  );
  const clashes = count('replaced') > 0 && clashesSql(subject);
  for (const { earlier, ...clash } of clashes ? await session.rows<Remark & { earlier: string }>(clashes) : []) {
    if (mappingOf(earlier) !== mappingOf(clash.file)) remarks.push({ ...clash, kind: 'clashing' });
  }
  const fates = {
    new: count('new'),
    repeated: count('repeated'),
    replaced: count('replaced'),
    ignored: count('ignored') + count('conflicting'),
  };
  return { fates, remarks };
}

function sentence({ source }: Subject, { kind, file, rows, example }: Remark): string {
  const key = source.key ?? [];
  const spareKey = source.columns.find(({ name, required }) => key.includes(name) && !required)?.name ?? key[0];
  const those = `${counted(rows, 'row')} (such as ${example})`;
  return {
    ignored:
      `${file}: ${those} ignored as older than what ${source.name} has. ` +
      'Rows rank by updated_at, then by the date in the file name; see docs/corrections.md.',
    conflicting:
      `${file}: ${those} in conflict with an earlier row, which stays. If the file is a corrected one, load it ` +
      `with --replace under the name of the first. If the rows are from a second device, give each its ${spareKey ?? 'key'}.`,
    uncombined:
      `${file}: ${those} share a key but differ, and only the last of each counts. ` +
      'If they are parts of one, set "combine" in a mapping.',
    clashing:
      `${file}: ${those} replaced rows that came through another mapping, and changed their date. That is a likely ` +
      'clash: if two systems use the same ids, give each a prefix with "sql" in its mapping.',
  }[kind];
}

/** One warning for each file and kind, however many contests spoke of it. */
export function warningsOf(subject: Subject, remarks: readonly Remark[]): string[] {
  const totals = new Map<string, Remark>();
  for (const remark of remarks) {
    const known = totals.get(`${remark.kind}/${remark.file}`);
    totals.set(`${remark.kind}/${remark.file}`, known ? { ...known, rows: known.rows + remark.rows } : remark);
  }
  const all = [...totals.values()].sort(
    (a, b) => a.file.localeCompare(b.file, 'en') || a.kind.localeCompare(b.kind, 'en'),
  );
  const more = all.length - MAX_REMARKS;
  return [
    ...all.slice(0, MAX_REMARKS).map((remark) => sentence(subject, remark)),
    ...(more > 0 ? [`${subject.source.name}: ${counted(more, 'more warning')} of these kinds.`] : []),
  ];
}
