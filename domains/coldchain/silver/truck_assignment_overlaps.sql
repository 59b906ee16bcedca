/*
description: Assignments that start while an accepted one still holds their truck, and such ones that were discarded.
kind: incremental
grain: [assignment_id]
by: truck_id
follows: [silver.truck_assignment_rows]
touches:
  ops.reject_decisions: |
    select truck_id from silver.truck_assignment_rows
    semi join changed on source_table = 'truck_assignments' and arrival = _arrival and source_row = _source_row
rejects: truck_assignments
*/
with barred as (
  select arrival as _arrival, source_row as _source_row, rejection_detail as detail
  from ops.reject_decisions
  where source_table = 'truck_assignments'
  qualify row_number() over (partition by record_id order by decided_at desc) = 1 and keeps_out
),

queues as (
  select
    list(
      {
        id: assignment_id,
        starts: start_time,
        ends: coalesce(end_time, 'infinity'),
        clashes: []::struct(assignment_id varchar, holder varchar)[]
      }
      order by start_time, end_time is distinct from start_time, assignment_id
    ) as queue
  from silver.truck_assignment_rows
  anti join barred using (_arrival, _source_row)
  where not is_cancelled and not {{ settings.coldchain.sharedTrucks }}
  group by truck_id
),

-- Each truck's assignments are taken in turn, because a rejected one must not push out a third.
clashes as (
  select unnest(
    list_reduce(queue, lambda holder, following: if(
      following.starts < holder.ends,
      struct_update(holder, clashes := list_append(holder.clashes, { assignment_id: following.id, holder: holder.id })),
      struct_update(following, clashes := holder.clashes)
    )).clashes,
    recursive := true
  )
  from queues
)

select
  assignment_id,
  truck_id,
  _arrival,
  _source_row,
  'BUSINESS_RULE_VIOLATION' as _reject_reason,
  coalesce(detail, 'It overlaps assignment ' || holder || ' of truck ' || truck_id) as _reject_detail
from silver.truck_assignment_rows
left join clashes using (assignment_id)
left join barred using (_arrival, _source_row)
where _reject_detail is not null
