import { ROW_ID, isStatedSql, statedList } from '../../catalog/sources/bronze.js';
import type { Source } from '../../catalog/sources/source.js';
import { identifier, identifiers, literal, type Column } from '../../lake/sql/text.js';

/** The columns that tell a changed row from a repeated one. */
function valueColumns({ columns }: Source): string[] {
  return columns.filter(({ implicit }) => !implicit).map(({ name }) => name);
}

/** SQL for whether the typed row `own` states a value, outside the key, that `other` has otherwise. */
export function differsSql(source: Source, own: string, other: string): string {
  const tests = valueColumns(source)
    .filter((name) => !source.key?.includes(name))
    .map(
      (name) =>
        `(${isStatedSql(name, `${own}._stated`)} and ${isStatedSql(name, `${other}._stated`)}
          and ${own}.${identifier(name)} is distinct from ${other}.${identifier(name)})`,
    );
  return ['false', ...tests].join(' or ');
}

/**
 * The rows of `entrants` that `ranked` has, each completed with the columns that its file lacks, from the best row
 * beneath it that has them. `_suppliers` lists the ranks that gave it a column.
 *
 * @param typed The columns of a typed row.
 * @param lists Every `_stated` among the rows. Where they are all alike there is nothing to complete.
 */
export function mergingSql(source: Source, typed: readonly Column[], lists: readonly (string | null)[]): string {
  const statedBy = (name: string): number => lists.filter((list) => list?.includes(`,${name},`) ?? true).length;
  const names = source.columns.map(({ name }) => name);
  const everywhere = names.filter((name) => statedBy(name) === lists.length);
  const uneven = names.filter((name) => name !== 'is_deleted' && statedBy(name) > 0 && !everywhere.includes(name));
  const withCompanions = (name: string): string[] =>
    [name, `_unreadable_${name}`, `_arrival_of_${name}`].filter((each) => typed.some((column) => column.name === each));
  const best = (name: string): string => identifier(`_best_${name}`);

  const picks = uneven.map(
    (
      name,
    ) => `last_value(if(${isStatedSql(name)}, struct_pack(${identifiers(withCompanions(name))}, _rank), null) ignore nulls)
      over (partition by _key_id, _slot, _stands_alone order by _rank rows unbounded preceding) as ${best(name)}`,
  );
  const replaced = new Map(
    uneven.flatMap((name) =>
      withCompanions(name).map((each) => [
        each,
        `if(${best(name)} is null, ${identifier(each)}, ${best(name)}.${identifier(each)})`,
      ]),
    ),
  );
  const stated = uneven.map((name) => `if(${best(name)} is null, '', ${literal(`${name},`)})`);
  if (uneven.length > 0) replaced.set('_stated', `concat(${literal(statedList(everywhere))}, ${stated.join(', ')})`);
  const outputs = typed.map(({ name }) => `${replaced.get(name) ?? identifier(name)} as ${identifier(name)}`);

  return `
    select *, hash(${identifiers(valueColumns(source))}) as _values
    from (
      select ${outputs.join(', ')}, _key_id, _rank,
        ${uneven.length > 0 ? `list_distinct([_rank, ${uneven.map((name) => `${best(name)}._rank`).join(', ')}])` : '[_rank]'} as _suppliers
      from (
        select ${['*', ...picks].join(', ')}
        from entrants
        join (
          -- A deletion or a repeat neither gives nor takes.
          select ${ROW_ID}, _rank, if(is_deletion or repeats_rank is not null, _rank, 0) as _stands_alone
          from ranked where not is_waiting
        ) using (${ROW_ID})
      )
    )`;
}
