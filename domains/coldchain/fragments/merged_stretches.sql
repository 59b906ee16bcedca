-- Gives the rows of `pieces` that touch or overlap, and share a subject and a kind, one stretch_number.
marked as (
  select *, coalesce(started_at > max(ended_at) over earlier, true) as opens_stretch
  from pieces
  window earlier as (partition by subject_type, subject_id, kind order by started_at rows between unbounded preceding and 1 preceding)
),

merged as (
  select *, count(*) filter (opens_stretch) over (partition by subject_type, subject_id, kind order by started_at) as stretch_number
  from marked
)
