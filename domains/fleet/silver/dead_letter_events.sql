/*
description: Always empty. It passes each dead-lettered event on to bronze.rejected_records.
kind: append
grain: []
*/
select
  body,
  {{ provenance }},
  if(dead_letter_reason = 'MALFORMED_JSON', 'MALFORMED_JSON', 'SCHEMA_VALIDATION_FAILED') as _reject_reason,
  dead_letter_detail as _reject_detail
from source.dead_letter_events
