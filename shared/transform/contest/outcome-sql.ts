import { ROW_ID } from '../../catalog/sources/bronze.js';
import { identifiers } from '../../lake/sql/text.js';
import { differsSql } from './merging-sql.js';
import type { Subject } from './subject.js';

/** Where each ranked row stands among those of its key, from `ranked`, `merged` and, in a history, the model's `judged`. */
export function placingSql({ keying: { shape }, model }: Subject): string {
  const isHistory = shape === 'history';
  const slots = `(select ${ROW_ID}, hash(${identifiers(model.header.grain)}) as _slot from judged)`;
  return `
    with standing as (
      select
        ranked.* ${isHistory ? 'replace (slots._slot as _slot)' : ''}, _values, _suppliers,
        not is_deletion and repeats_rank is null as contends
      from ranked
      left join (select ${ROW_ID}, _values, _suppliers from merged) using (${ROW_ID})
      ${isHistory ? `left join ${slots} as slots using (${ROW_ID})` : ''}
      where not is_waiting
    ),
    keys as (
      select
        _key_id,
        ${!isHistory} and arg_max(is_deletion, _rank) as is_gone,
        coalesce(max(_rank) filter (contends), max(_rank) filter (_source_row > 0)) as last_rank
      from standing group by all
    ),
    winners as (
      select
        _key_id, _slot,
        ${isHistory ? `arg_min(_rank, (${ROW_ID}))` : 'max(_rank)'} as winner_rank,
        min(_rank) as lowest_rank,
        max(_rank) as highest_rank
      from standing where contends group by all
    ),
    -- Rows that something which came before them outranks. Most keys have none, and are spared the window.
    behind as (
      select _key_id, _rank, true as is_behind
      from standing
      semi join (
        select _key_id from standing group by all
        having count(*) > 2 or arg_max(_arrival, _rank) < max(_arrival) or count(_file_date) = 1
      ) using (_key_id)
      window above as (partition by _key_id, _slot order by _rank desc rows unbounded preceding)
      qualify min(_arrival) over above < _arrival
        or (_file_date is null and min(_ingested_at) filter (_file_date is not null) over above <= _ingested_at)
    )
    select
      standing.* exclude (_suppliers), is_gone, last_rank, winner_rank, lowest_rank, highest_rank,
      coalesce(standing._rank = winner_rank, false) as is_winner,
      list_contains(winner._suppliers, standing._rank) as gives,
      -- Such a winner makes the rest of its key's past needless, until a file comes out of order or leaves.
      ${shape === 'latest'} and not is_gone and winner.is_newest and not winner.is_update and len(winner._suppliers) = 1
        and standing.times_stated = winner.times_stated
        and standing._key_id not in (select _key_id from refused where is_by_model) as is_spent,
      behind.is_behind is true as is_behind,
      standing.repeats_rank is not null or (behind.is_behind and standing._values <> winner._values) as may_differ
    from standing
    join keys using (_key_id)
    left join winners using (_key_id, _slot)
    left join behind using (_key_id, _rank)
    left join standing as winner on winner._key_id = standing._key_id and winner._rank = winner_rank`;
}

/** Whether a repeat in a history makes its update the last again, after another file's. */
const OVERTAKES = `_rank = last_rank and lag(_slot) over (partition by _key_id, contends order by _rank) <> _slot
  and lag(_arrival) over (partition by _key_id, contends order by _rank) <> _arrival`;

/**
 * What becomes of each row of `placed`. Values are compared one by one only if some row `may_differ`.
 *
 * - `disposition` is null for a row that the table holds.
 * - `is_kept`: the set-aside list keeps its values.
 * - `fate` tells how it fared against the rows that came before it.
 */
export function outcomeSql({ keying: { shape }, source }: Subject, mayDiffer: boolean): string {
  const isHistory = shape === 'history';
  return `
    with differing as (
      select placed._arrival, placed._source_row, true as differs
      from placed
      join entrants as own using (${ROW_ID})
      join merged as other on other._key_id = placed._key_id and other._rank = coalesce(repeats_rank, winner_rank)
      where ${mayDiffer} and may_differ and (${differsSql(source, 'own', 'other')})
    )
    select
      _key_id, ${ROW_ID}, _rank, _values, is_deletion, deleted_at, lowest_rank, highest_rank,
      case
        when is_deletion or (is_winner and is_gone) then 'deleted'
        when repeats_rank is not null then if(differs, 'conflicting', 'repeated')
        when not is_winner then if(is_spent, 'superseded', 'outranked')
      end as disposition,
      disposition = 'conflicting' or (${shape !== 'events'} and is_gone and _rank = last_rank) as is_kept,
      lag(_values) over (partition by _key_id, _slot, life, contends, is_behind order by _rank) as values_before,
      case
        when is_deletion then if(is_behind and not is_gone and ${!isHistory}, 'ignored', null)
        when repeats_rank is not null then if(differs, 'conflicting', 'repeated')
        when ${isHistory} then case when is_winner then 'new' when ${isHistory && OVERTAKES} then 'replaced' else 'repeated' end
        when is_behind then case when is_gone then 'ignored' when gives then 'replaced' when differs then 'ignored' else 'repeated' end
        when values_before is null then 'new'
        else if(values_before = _values, 'repeated', 'replaced')
      end as fate
    from placed left join differing using (${ROW_ID})`;
}

/**
 * `_rank` and `_deleted_at` of each row that the table holds. A row of a history stands where its best copy does, and a
 * deletion that a mere repeat undid leaves no mark.
 */
export function addedColumnsSql({ keying: { shape } }: Subject): string {
  const position = shape === 'history' ? 'highest_rank' : 'outcome._rank';
  return `
    with deletions as (
      select _key_id, after_rank as highest_rank, min(deleted_at) as _deleted_at
      from (
        select
          *,
          max(if(_rank = highest_rank, _rank, null)) over (partition by _key_id order by _rank) as after_rank,
          first_value(if(is_deletion, null, _rank > lowest_rank) ignore nulls)
            over (partition by _key_id order by _rank rows between current row and unbounded following) as is_undone
        from outcome
      )
      where is_deletion and is_undone is not true
      group by all
    )
    select ${ROW_ID}, row_number() over (partition by _key_id order by ${position}) as _rank, _deleted_at
    from outcome left join deletions using (_key_id, highest_rank)
    where disposition is null`;
}
