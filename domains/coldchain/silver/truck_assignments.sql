/*
description: The latest row of each assignment that broke no rule.
kind: incremental
grain: [assignment_id]
by: truck_id
follows: [silver.truck_assignment_rows, silver.truck_assignment_overlaps]
columns:
  end_time: Null while the assignment is open
  is_cancelled: The status is CANCELLED or CANCELED, so it holds no truck and has no readings
*/
select * from silver.truck_assignment_rows
anti join silver.truck_assignment_overlaps using (assignment_id)
