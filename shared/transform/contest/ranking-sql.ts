import type { WholeFile } from '../../catalog/sources/arrival-marks.js';
import { ROW_ID } from '../../catalog/sources/bronze.js';
import { INSTANT, identifier, rowsSql } from '../../lake/sql/text.js';
import type { Subject } from './subject.js';

/** What ranks the rows of a key, as SQL over a typed row and the model's `_order_<n>`: before the file's date, and after. */
function measuresOf({ source, model }: Subject): { before: string[]; after: string[] } {
  const own = (name: string): string[] => (source.columns.some((column) => column.name === name) ? [name] : []);
  return {
    before: [...model.header.order.map((_name, i) => `_order_${i}`), ...own('updated_at')],
    after: own('created_ts'),
  };
}

export function snapshotsSql(snapshots: readonly WholeFile[]): string {
  const types = { _arrival: 'BIGINT', _file_date: 'DATE', _ingested_at: INSTANT };
  return rowsSql(
    Object.entries(types).map(([name, type]) => ({ name, type })),
    snapshots,
  );
}

/** Whether `snapshot` can bear on rows from this run and date on. An earlier one loses to them all, and lends them nothing. */
export function mayOutrankSql(ingestedAt: string, fileDate: string): string {
  return `(snapshot._ingested_at >= ${ingestedAt} or snapshot._file_date >= coalesce(${fileDate}, '-infinity'))`;
}

/** A deletion for each snapshot that lacks a key. A rejected row is among `members`, so its key is not lacking. */
function absencesSql(snapshots: readonly WholeFile[]): string {
  return `
    select _key_id, snapshot.*, 0 as _source_row, 0 as _slot, true as is_deletion, false as is_update
    from (
      select _key_id, min(_ingested_at) as first_run, if(count(_file_date) = count(*), min(_file_date), null) as first_date
      from valid group by all
    )
    join (${snapshotsSql(snapshots)}) as snapshot on ${mayOutrankSql('first_run', 'first_date')}
    anti join members using (_key_id, _arrival)`;
}

/** One number that sorts by run, then by place in the run, then by file and row. */
function turnSql(run: string, place: string): string {
  return `((${run})::hugeint << 80) + ((${place})::hugeint << 77) + (_arrival::hugeint << 40) + _source_row`;
}

/**
 * Ranks the relation `entrants`, less `refused`, within each `_key_id`: the winner has the greatest `_rank`. What a
 * row does not state counts as the newest that its key has had so far.
 */
export function rankingSql(subject: Subject, snapshots: readonly WholeFile[]): string {
  const { before, after } = measuresOf(subject);
  const measures = [...before, ...after];
  const each = (sql: (name: string) => string): string => measures.map((name) => `${sql(name)},`).join('\n');
  const counted = (name: string): string => identifier(`counted_${name}`);
  const order = [...before.map(counted), 'day', ...after.map(counted), 'turn'];
  const { shape } = subject.keying;
  const isFull = 'not is_update and not is_deletion';
  const deletedAt = before.includes('updated_at')
    ? `coalesce(try_cast(updated_at as timestamptz), greatest(try_cast(${counted('updated_at')} as timestamptz), known_at))`
    : 'known_at';

  return `
    with valid as (
      select
        _key_id, ${ROW_ID}, _file_date, _ingested_at, _slot, ${each((name) => name)}
        ${subject.isDeletion} as is_deletion, ${subject.isUpdate} and not is_deletion as is_update
      from entrants anti join refused using (${ROW_ID})
    ),
    entries as (from valid ${snapshots.length > 0 ? `union all by name ${absencesSql(snapshots)}` : ''}),
    in_runs as (
      select
        *,
        -- The first release stamped a file anew when it read it again, but it came no later than those after it.
        epoch_ms(min(_ingested_at) over (partition by _key_id order by _arrival desc)) as run,
        -- Within a run, dated files count as coming last.
        if(_file_date is null, 0, 2) as place,
        ${turnSql('run', 'place')} as own_turn
      from entries
    ),
    in_turn as (
      -- An update that had to wait counts as coming just after the row that brought its key.
      select
        in_runs.*,
        case
          when not is_update or own_turn > first_turn or first_turn is null then own_turn
          when run < first_run then ${turnSql('first_run', '4')}
          else ${turnSql('run', 'place + 1')}
        end as turn
      from in_runs
      left join (
        select _key_id, min(own_turn) as first_turn, min(run) as first_run from in_runs
        where ${isFull} and _key_id in (select _key_id from valid where is_update) group by all
      ) using (_key_id)
    ),
    dated as (
      select
        *,
        ${each((name) => `max(${name}) over so_far as ${identifier(`earlier_${name}`)}`)}
        coalesce(_file_date, max(_file_date) over so_far) as day,
        -- Nothing else of its key has come later, or states a later time.
        ${['turn', '_file_date', ...measures]
          .map(
            (name) => `${name} is not distinct from max(${name}) filter (_source_row > 0) over (partition by _key_id)`,
          )
          .join(' and ')} as is_newest
      from in_turn
      window so_far as (partition by _key_id order by turn rows unbounded preceding)
    ),
    measured as (
      select
        *,
        ${each(
          (name) => `coalesce(${name}, if(
            _file_date is null,
            ${identifier(`earlier_${name}`)},
            greatest(max(${name}) over to_this_row, max(${name}) filter (_file_date is not null) over to_this_day)
          )) as ${counted(name)}`,
        )}
        coalesce(_file_date::timestamptz, _ingested_at) as known_at
      from dated
      window
        to_this_row as (partition by _key_id order by day nulls first, turn rows unbounded preceding),
        to_this_day as (partition by _key_id order by day nulls first)
    ),
    in_order as (
      select
        _key_id, ${ROW_ID}, _file_date, _ingested_at, _slot, is_deletion, is_update, is_newest,
        ${['0', ...measures.map((name) => `(${name} is not null)::int`)].join(' + ')} as times_stated,
        if(is_deletion, ${deletedAt}, null) as deleted_at,
        row_number() over ranking as _rank,
        is_update and not bool_or(${isFull}) over ${shape === 'history' ? 'beneath' : '(partition by _key_id)'} as is_waiting,
        count(*) filter (is_deletion) over beneath as life
      from measured
      window
        ranking as (partition by _key_id order by ${order.map((name) => `${name} nulls first`).join(', ')}),
        beneath as (ranking rows unbounded preceding)
    )
    select
      *,
      ${
        shape === 'first'
          ? `if(${isFull}, nullif(first_value(_rank) over (partition by _key_id, life, ${isFull} order by ${ROW_ID}), _rank), null)`
          : 'null::bigint'
      } as repeats_rank
    from in_order`;
}
