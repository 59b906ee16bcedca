/*
description: Parcels and money by verdict.
kind: full
grain: [verdict]
summary: >
  select string_agg(lower(verdict) || ' ' || parcel_count || coalesce(' (' || difference || ')', ''), ', ' order by verdict) as text
  from gold.audit_summary
*/
select verdict, {{ verdict_totals }}
from gold.parcel_audit
group by all
