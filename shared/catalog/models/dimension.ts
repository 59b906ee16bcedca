import { identifier, identifiers, type Column } from '../../lake/sql/text.js';
import type { DimensionHeader } from './header.js';

export function dimensionColumns({ surrogate }: DimensionHeader, queried: Column[]): Column[] {
  return [{ name: surrogate, type: 'BIGINT' }, ...queried.filter((column) => column.name !== surrogate)];
}

/**
 * Gives the rows of the relation `members` their keys. A member of `previous` keeps its key, and stays even if the
 * query no longer yields it, so that no key is ever given twice.
 */
export function keyedMembersSql(header: DimensionHeader, queried: Column[], previous: Column[]): string {
  const key = identifier(header.surrogate);
  const sameMember = header.grain
    .map((name) => `members.${identifier(name)} is not distinct from previous.${identifier(name)}`)
    .join(' and ');
  const attributes = queried.filter(({ name }) => name !== header.surrogate);
  const fixedKey = attributes.length < queried.length ? `members.${key}` : 'null';
  const names = attributes.map(({ name }) => name);
  const retired = attributes.map(({ name, type }) =>
    previous.some((column) => column.name === name) ? `try_cast(${identifier(name)} as ${type})` : `null::${type}`,
  );
  return `
    with matched as (
      select coalesce(${fixedKey}, previous.${key}) as ${key}, ${names.map((name) => `members.${identifier(name)}`).join(', ')}
      from members left join previous on ${sameMember}
    )
    select
      coalesce(
        ${key},
        (select greatest(max(${key}), ${header.firstKey - 1}) from previous)
          + row_number() over (partition by ${key} is null order by ${header.numberBy ?? identifiers(header.grain)})
      )::bigint as ${key},
      ${identifiers(names)}
    from matched
    union all
    select ${key}, ${retired.join(', ')} from previous anti join members on ${sameMember}`;
}
