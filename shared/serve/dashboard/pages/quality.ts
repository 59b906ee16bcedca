import { count, dateRange, instant, text } from '../layout/fields.js';
import type { Dataset, DomainPages, Page, Panel } from '../layout/page.js';

const rejects: Dataset = {
  sql: 'from bronze.rejected_records',
  filters: {
    date: 'rejection_timestamp',
    source: 'source_table',
    reason: 'rejection_reason',
    status: 'reprocessing_status',
  },
};

const latestBalance: Dataset = {
  sql: `from ops.dq_metrics
    qualify row_number() over (partition by layer, table_name order by checked_at desc, source_count desc) = 1`,
};

const rejectedRows: Panel = {
  id: 'rows',
  title: 'Rejected rows',
  subtitle: '"freightlake rejects" exports, replays or discards them',
  width: 'full',
  from: rejects,
  sql: 'from data order by arrival desc, source_row',
  view: {
    kind: 'table',
    fields: [
      text('source_file', 'File'),
      count('source_row', 'Row'),
      text('rejection_detail', 'Why'),
      text('reprocessing_status', 'Status'),
      text('raw_payload', 'As received'),
    ],
  },
};

const lakePanels: Panel[] = [
  {
    id: 'totals',
    title: 'All sources',
    from: latestBalance,
    sql: `select sum(source_count) as received, sum(target_count) as accepted, sum(duplicate_count) as duplicates,
        sum(rejected_count) as rejected,
        (select count(*) from bronze.rejected_records where reprocessing_status = 'PENDING') as pending,
        'With outliers and repeats' as pending_note,
        if(bool_and(passed), 'Every row is accounted for', if(count(*) > 0, 'The counts do not add up', null)) as note,
        if(not bool_and(passed), 'bad', null) as tone
      from data semi join ops.watermarks on layer = 'silver' and table_name = entity`,
    view: {
      kind: 'tiles',
      fields: [
        count('received', 'Rows received', { note: 'note', tone: 'tone' }),
        count('accepted', 'Accepted'),
        count('duplicates', 'Repeated or superseded'),
        count('rejected', 'Rejected'),
        count('pending', 'Awaiting a decision', { note: 'pending_note' }),
      ],
    },
  },
  {
    id: 'rejects',
    title: 'Rejected and logged rows',
    subtitle: 'By source and reason. The dates are those of loading',
    width: 'full',
    empty: 'No row has been rejected.',
    from: rejects,
    sql: `select source_table, rejection_reason, reprocessing_status, count(*) as row_count,
        if(reprocessing_status = 'PENDING', 'warn', null) as tone
      from data group by all order by row_count desc, source_table, rejection_reason`,
    view: {
      kind: 'table',
      fields: [
        text('source_table', 'Source'),
        text('rejection_reason', 'Reason'),
        text('reprocessing_status', 'Status', { tone: 'tone' }),
        count('row_count', 'Rows'),
      ],
    },
    drill: {
      title: 'Rejects',
      keys: { source: 'source_table', reason: 'rejection_reason', status: 'reprocessing_status' },
      panels: [rejectedRows],
    },
  },
  {
    id: 'balance',
    title: 'Row reconciliation',
    subtitle: 'Received = accepted + repeated + rejected + left out (filtered, combined, deleted or withdrawn)',
    width: 'full',
    from: latestBalance,
    sql: `select * replace (layer || '.' || table_name as table_name), if(passed, 'Adds up', 'Differs') as result, if(passed, 'good', 'bad') as tone,
        coalesce(filtered_count + combined_count + deleted_count + withdrawn_count, 0) as left_out_count
      from data order by passed, source_count desc, table_name`,
    view: {
      kind: 'table',
      fields: [
        text('table_name', 'Table'),
        count('source_count', 'Received'),
        count('target_count', 'Accepted'),
        count('duplicate_count', 'Repeated'),
        count('rejected_count', 'Rejected'),
        count('left_out_count', 'Left out'),
        text('result', 'Result', { tone: 'tone' }),
      ],
    },
  },
  {
    id: 'refused',
    title: 'Refused files',
    width: 'full',
    empty: 'No file has been refused.',
    from: { sql: `from ops.processed_files_log where status = 'REFUSED'`, filters: { date: 'processing_timestamp' } },
    sql: 'from data order by arrival desc',
    view: {
      kind: 'table',
      fields: [text('file_name', 'File'), instant('processing_timestamp', 'Came'), text('message', 'Why')],
    },
  },
];

export function qualityPage(domains: readonly DomainPages[]): Page {
  const days = domains.flatMap(({ quality }) => quality?.days ?? []);
  return {
    id: 'quality',
    title: 'Data quality',
    description: 'Which rules fail, what is held in quarantine, and what was rejected.',
    dates: dateRange('Date', `(${['select null::date', ...days].join(' union all ')}) as days(day)`, 'day'),
    filters: [],
    panels: [
      ...lakePanels,
      ...domains.flatMap(({ domain, quality }) => quality?.panels.map((each) => ({ ...each, domain })) ?? []),
    ],
  };
}
