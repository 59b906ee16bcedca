/*
description: Every decision on a shipment or a logger.
kind: latest
grain: [subject_id, decided_at]
columns:
  decision: RELEASE or REJECT
*/
with judged as (
  select
    *,
    if(
      status_code(decision) in ('RELEASE', 'REJECT'),
      null,
      ['BUSINESS_RULE_VIOLATION', 'decision is neither RELEASE nor REJECT: ' || decision]
    ) as fault
  from source.temperature_decisions
)

select subject_id, decided_at, status_code(decision) as decision, decided_by, note, {{ verdict }}, {{ provenance }}
from judged
