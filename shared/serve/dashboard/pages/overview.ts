import { countText, text } from '../layout/fields.js';
import type { DomainPages, Page } from '../layout/page.js';

const LAKE_FINDINGS = [
  `select 'bad' as tone, 'The last run failed' as finding, concat_ws(': ', failed_step, error) as detail, 'pipeline' as page
   from (from ops.pipeline_runs where status <> 'running' order by started_at desc limit 1) where status = 'failed'`,
  `select 'warn' as tone, 'Daily files are missing' as finding,
     entity || ' has no file for ' || missing_day_count || if(missing_day_count = 1, ' day', ' days') as detail,
     'pipeline' as page
   from ops.watermarks where missing_day_count > 0`,
  `select 'warn' as tone, 'Files were refused' as finding,
     ${countText('count(*)')} || ' in all, the latest ' || arg_max(file_name, arrival) as detail, 'quality' as page
   from (
     from ops.processed_files_log
     qualify status = 'REFUSED' and arrival = max(arrival) over (partition by file_name, raw_folder)
   ) having count(*) > 0`,
  `select 'warn' as tone, 'Rejected or logged rows await a decision' as finding,
     ${countText('count(*)')} || ' in all, most often ' || lower(replace(mode(rejection_reason), '_', ' ')) as detail,
     'quality' as page
   from bronze.rejected_records where reprocessing_status = 'PENDING' having count(*) > 0`,
];

export function overviewPage(domains: readonly DomainPages[]): Page {
  const findings = [...domains.flatMap((each) => each.findings), ...LAKE_FINDINGS];
  return {
    id: 'overview',
    title: 'Overview',
    description: 'What needs attention, and the main figures of each area.',
    filters: [],
    panels: [
      {
        id: 'findings',
        title: 'Needs attention',
        subtitle: 'Missed targets and cost spikes of the latest month with data, and open alerts',
        width: 'full',
        empty: 'Nothing needs attention.',
        from: {
          sql: findings
            .map((sql, i) => `select tone, finding, detail, page, ${i} as place from (${sql})`)
            .join(' union all '),
        },
        sql: `select *, if(tone = 'bad', 'Act', 'Watch') as urgency from data order by tone, place, detail`,
        view: {
          kind: 'table',
          fields: [text('finding', 'Finding'), text('urgency', 'Urgency', { tone: 'tone' }), text('detail', 'Detail')],
        },
        rowLink: 'page',
      },
      ...domains.flatMap(({ domain, headline, pages }) =>
        headline ? [{ ...headline, id: domain, domain, link: pages[0]?.id }] : [],
      ),
    ],
  };
}
