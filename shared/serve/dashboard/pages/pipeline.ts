import { count, date, dateRange, instant, number, text } from '../layout/fields.js';
import { LINEAGE } from '../layout/lineage.js';
import type { Dataset, Drill, Page } from '../layout/page.js';

const runs: Dataset = { sql: 'from ops.pipeline_runs', filters: { date: 'started_at', status: 'status' } };

const steps: Dataset = {
  sql: `select steps.*, runs.started_at as run_started_at, runs.status
    from ops.pipeline_steps as steps join ops.pipeline_runs as runs using (run_id)`,
  filters: { date: 'run_started_at', status: 'status', run: 'run_id' },
};

const seconds = number('duration_seconds', 'Time', { unit: 's', digits: 2 });

const runDetail: Drill = {
  title: 'Run',
  keys: { run: 'run_id' },
  panels: [
    {
      id: 'steps',
      title: 'Steps',
      width: 'full',
      from: steps,
      sql: `select *, case outcome when 'failed' then 'bad' when 'blocked' then 'warn' end as tone from data order by started_at`,
      view: {
        kind: 'table',
        fields: [
          text('step', 'Step'),
          text('outcome', 'Outcome', { tone: 'tone' }),
          count('row_count', 'Rows'),
          seconds,
        ],
      },
    },
  ],
};

export const pipelinePage: Page = {
  id: 'pipeline',
  title: 'Pipeline',
  description: 'Runs, how far each source has come, and what each table is built from.',
  dates: dateRange('Run date', 'ops.pipeline_runs', 'started_at'),
  filters: [
    {
      key: 'status',
      label: 'Run status',
      options: 'select distinct status as value, status as label from ops.pipeline_runs order by 1',
    },
    {
      key: 'domain',
      label: 'Lineage of',
      isParameter: true,
      options: `select domain as value, domain as label from (select *, row_number() over () as place from ${LINEAGE})
        group by domain order by min(place)`,
    },
  ],
  panels: [
    {
      id: 'totals',
      title: 'Runs',
      from: runs,
      sql: `select count(*) as runs, count(*) filter (status = 'failed') as failed, if(failed > 0, 'bad', null) as tone,
          sum(files_loaded) as files, sum(rows_received) as received, median(duration_seconds) as duration_seconds,
          'Last: ' || strftime(max(started_at), '%-d %b, %H:%M UTC') as latest
        from data`,
      view: {
        kind: 'tiles',
        fields: [
          count('runs', 'Runs', { note: 'latest' }),
          count('failed', 'Failed', { tone: 'tone' }),
          count('files', 'Files loaded'),
          count('received', 'Rows received'),
          { ...seconds, label: 'Median run time', digits: 1 },
        ],
      },
    },
    {
      id: 'runs',
      title: 'Runs',
      subtitle: 'The latest first',
      width: 'full',
      from: runs,
      sql: `select *, case status when 'failed' then 'bad' when 'succeeded' then 'good' else 'warn' end as tone,
          nullif(concat_ws(': ', failed_step, error), '') as failure
        from data order by started_at desc`,
      view: {
        kind: 'table',
        fields: [
          instant('started_at', 'Started'),
          text('status', 'Status', { tone: 'tone' }),
          text('trigger', 'Trigger'),
          seconds,
          count('files_loaded', 'Files'),
          count('files_refused', 'Refused'),
          count('rows_received', 'Rows'),
          count('tables_published', 'Tables'),
          text('failure', 'Failure'),
        ],
      },
      drill: runDetail,
    },
    {
      id: 'steps',
      title: 'Slowest steps',
      subtitle: 'Mean seconds a run',
      width: 'third',
      from: steps,
      sql: `select step, avg(duration_seconds) as duration_seconds, count(*) as runs
        from data group by step order by 2 desc, step limit 12`,
      view: { kind: 'ranking', name: text('step', 'Step'), value: seconds },
      extra: [count('runs', 'Runs')],
    },
    {
      id: 'watermarks',
      title: 'Watermarks and missing days',
      subtitle: 'How far each source has come, and what its last load added',
      width: 'two-thirds',
      from: { sql: 'from ops.watermarks' },
      sql: `select *, if(missing_day_count > 0, 'warn', null) as tone from data order by missing_day_count desc, entity`,
      view: {
        kind: 'table',
        fields: [
          text('entity', 'Source'),
          date('last_successful_date', 'Data up to'),
          instant('last_update_ts', 'Last loaded'),
          count('files_added', 'Files'),
          count('rows_added', 'Rows'),
          text('missing_days', 'Missing days', { tone: 'tone' }),
        ],
      },
    },
    {
      id: 'lineage',
      title: 'Lineage',
      subtitle: 'From bronze through silver to gold. Point at a table to trace it',
      width: 'full',
      from: { sql: `from ${LINEAGE}` },
      sql: 'from data where domain = $domain',
      view: { kind: 'flow', source: text('input', 'Input'), target: text('table_name', 'Table') },
      extra: [text('description', 'Content')],
    },
  ],
};
