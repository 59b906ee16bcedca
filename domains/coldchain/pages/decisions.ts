import { text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { EntryForm } from '../../../shared/serve/dashboard/layout/page.js';
import { SUBJECTS_SQL, VERDICT_RANK, decision, verdict } from './shipment.js';

export const decisionForm: EntryForm = {
  id: 'decisions',
  title: 'Temperature decisions',
  description:
    'Choose a shipment or a logger to record whether its cargo is released. Those that wait for a decision come first. ' +
    'A decision leaves the verdict as it is, and is no electronic signature.',
  page: 'coldchain',
  sql: `select subject_id, verdict, tone, reason, decided, decision_tone, decided_by,
      row_number() over (
        order by (decision is not null and not is_decision_stale) or verdict = 'PASS', ${VERDICT_RANK}, ended_at desc, subject_id
      ) as rank
    from (${SUBJECTS_SQL})`,
  fields: [
    text('subject_id', 'Shipment or logger'),
    verdict,
    text('reason', 'Reason'),
    decision,
    text('decided_by', 'By'),
  ],
  source: 'temperature_decisions',
  subject: 'subject_id',
  about: 'reason',
  stamp: 'decided_at',
  inputs: [
    { key: 'decision', label: 'Decision', options: ['RELEASE', 'REJECT'] },
    { key: 'decided_by', label: 'Your name' },
    { key: 'note', label: 'Note', isOptional: true },
  ],
  action: 'Record the decision',
};
