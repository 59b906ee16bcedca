import { identifier, identifiers, literal } from '../../lake/sql/text.js';
import { ROW_ID } from '../sources/bronze.js';
import type { History } from './scd2-history.js';
import { REJECT_DECISIONS } from './system-tables.js';

/** The tracked columns as one text that is never null. */
function stateSql({ tracks }: History): string {
  return `to_json(struct_pack(${identifiers(tracks)}))::varchar`;
}

export function touchedByDecisionsSql({ key, updates, source }: History): string {
  return `
    select ${identifier(key)} from ${updates}
    semi join changed on source_table = ${literal(source)} and arrival = _arrival and source_row = _source_row`;
}

/**
 * The updates that stay out of the history. The files of one run share `_ingested_at` and make one batch. An update is
 * late if, in the history that earlier batches left, a version starts after it and its own state did not hold at its
 * time. A held update is no part of that history, so batches are judged in turn; but only those that hold an update
 * older than one before it, which are few.
 */
export function heldUpdatesSql(history: History, updatesSql: string): string {
  const [key, time] = [identifier(history.key), identifier(history.time)];
  return `
    with recursive decided as (
      select arrival as _arrival, source_row as _source_row, status, keeps_out, decided_at
      from ${REJECT_DECISIONS.name}
      where source_table = ${literal(history.source)} and rejection_reason = 'LATE_ARRIVAL'
      qualify row_number() over (partition by record_id order by decided_at desc) = 1
    ),
    updates as materialized (
      select
        id, changed_at, state, ${ROW_ID},
        coalesce(keeps_out, false) as is_barred,
        coalesce(status = 'REPROCESSED', false) as is_replayed,
        greatest(
          came_at,
          -- A replayed update joins the history when it is replayed, and cannot make late what came before that.
          if(is_replayed, decided_at, null),
          -- One that waited for its key joins it with the row that brought the key.
          min(came_at) filter (_mode is distinct from 'update') over (partition by id)
        ) as batch
      from (
        select
          ${key} as id, ${time} as changed_at, ${stateSql(history)} as state, ${ROW_ID},
          -- A file that new settings had read again is stamped anew, but came no later than those after it.
          min(_ingested_at) over (partition by ${key} order by _arrival desc) as came_at
        from (${updatesSql})
      )
      left join decided using (${ROW_ID})
      -- A table of updates need not pass the mode through.
      left join (
        select ${ROW_ID}, _mode from (from ${history.updates} union all by name select null::varchar as _mode where false)
      ) using (${ROW_ID})
    ),
    suspects as materialized (
      select *, dense_rank() over (partition by id order by batch) as turn
      from (
        from updates
        where ${literal(history.late === 'hold')} and not is_barred
        qualify changed_at < max(changed_at) over (
          partition by id order by epoch_us(batch) range between unbounded preceding and 1 preceding
        )
      )
      where not is_replayed
    ),
    turns(id, turn, held) as (
      select distinct id, 0::bigint, []::bigint[][] from suspects
      union all
      select id, turn, list_concat(any_value(held), list(row_id) filter (is_late))
      from (
        select
          suspect.id,
          suspect.turn,
          [suspect._arrival, suspect._source_row] as row_id,
          any_value(turns.held) as held,
          arg_max(known.state, (known.changed_at, known._arrival, known._source_row))
            filter (known.changed_at <= suspect.changed_at) as state_then,
          list(distinct known.state) filter (known.changed_at > suspect.changed_at) as states_since,
          state_then is distinct from suspect.state and states_since <> [coalesce(state_then, '')] as is_late
        from turns
        join suspects as suspect on suspect.id = turns.id and suspect.turn = turns.turn + 1
        join updates as known on known.id = suspect.id and known.batch < suspect.batch
        where not known.is_barred and not list_contains(turns.held, [known._arrival, known._source_row])
        group by suspect.id, suspect.turn, suspect.state, row_id
      )
      group by id, turn
    )
    select
      id as ${key},
      changed_at as ${time},
      ${ROW_ID},
      'LATE_ARRIVAL' as _reject_reason,
      concat('The update of ', id, ' at ', changed_at, ' is older than the version that was current') as _reject_detail
    from updates
    where is_barred or [${ROW_ID}] in (select unnest(held) from turns)
  `;
}

/**
 * One row for each run of updates with the same state: it starts with the first, and has the values of the last.
 * A deletion ends it too.
 */
export function versionsSql(history: History, updatesSql: string, heldTable: string): string {
  const [key, time] = [identifier(history.key), identifier(history.time)];
  const inOrder = `partition by ${key} order by ${time}, _tie, ${ROW_ID}`;
  return `
    with marks as (
      -- The table of a source without a key has neither column.
      select ${ROW_ID}, _rank as _tie, _deleted_at as _gone_at
      from (from ${history.updates} union all by name select null::bigint as _rank, null::timestamptz as _deleted_at where false)
    ),
    applied as (
      select *, ${stateSql(history)} as _state
      from (${updatesSql}) join marks using (${ROW_ID}) anti join ${heldTable} using (${ROW_ID})
    ),
    marked as (
      select
        *,
        _state is distinct from lag(_state) over (${inOrder}) or lag(_gone_at) over (${inOrder}) is not null as _opens,
        _state is distinct from lead(_state) over (${inOrder}) or _gone_at is not null as _closes,
        least(lead(${time}) over (${inOrder}), if(_gone_at < ${time}, ${time}, _gone_at)) as _next_time
      from applied
    ),
    closing as (
      select
        *,
        count(*) filter (_opens) over so_far as _version,
        max(if(_opens, ${time}, null)) over so_far as _start,
        last_value(if(_opens, (_arrival << 32) + _source_row, null) ignore nulls) over so_far as _opened_by
      from marked
      window so_far as (${inOrder} rows unbounded preceding)
      qualify _closes
    )
    select
      _opened_by::bigint as ${identifier(history.surrogate)},
      * exclude (_tie, _gone_at, _state, _opens, _closes, _next_time, _version, _start, _opened_by, _ingested_at, _source_file, ${ROW_ID}),
      _version::integer as version,
      _start as effective_start_timestamp,
      _next_time as effective_end_timestamp,
      _next_time is null as is_current,
      _gone_at is not null as ended_by_deletion,
      (row_number() over (partition by ${key}, _start order by _version))::integer as change_sequence,
      _source_file,
      ${ROW_ID}
    from closing
  `;
}

/** Versions that leave a gap without a deletion, overlap, are misnumbered, or are current without being the last. */
export function unbrokenHistorySql({ key }: History): string {
  return `
    select ${identifier(key)}, version from this
    window versions as (partition by ${identifier(key)} order by version)
    qualify version <> row_number() over versions
      or if(
        ended_by_deletion,
        effective_end_timestamp > lead(effective_start_timestamp) over versions,
        effective_end_timestamp is distinct from lead(effective_start_timestamp) over versions
      )
      or effective_end_timestamp < effective_start_timestamp
      or is_current <> (lead(version) over versions is null and not ended_by_deletion)`;
}
