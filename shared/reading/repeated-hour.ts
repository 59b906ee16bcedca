import type { Source, SourceColumn } from '../catalog/sources/source.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal } from '../lake/sql/text.js';
import type { Conventions } from './conventions.js';
import { textSql } from './values/sql-parts.js';
import { offsetText, wallTime } from './values/times.js';
import { replacedValue, typedValue } from './values/typed-value.js';

/** The time in the key of a source whose rows are series of readings. */
export function timeOfSeries({ key, columns }: Source): SourceColumn | undefined {
  return columns.find(({ name, type, required }) => type === 'instant' && required === 'value' && key?.includes(name));
}

/**
 * A query for the amendments that give zoneless times their summer offset, in the first pass of the hour that a clock
 * change repeats. DuckDB takes any such time for the second. Undefined where no row is near such an hour.
 */
export async function firstPasses(
  session: Session,
  source: Source,
  bronzeSql: string,
  conventions: Conventions,
): Promise<string | undefined> {
  const { timeZone, dateOrder, values } = conventions;
  const time = timeOfSeries(source);
  if (!time || !timeZone || /^[-+]/.test(timeZone)) return undefined;
  const zone = literal(timeZone);
  const text = (name: string): string => replacedValue(identifier(name), values?.[name]);
  const read = (inZone: string | undefined): string =>
    typedValue('text', 'instant', { usesComma: 'false', dayFirst: String(dateOrder !== 'MDY'), zone: inZone });
  const series = (source.key ?? []).filter((name) => name !== time.name).map((name) => textSql(text(name)));
  const lines = `select *, make_timestamp(epoch_us(${read(undefined)})) as wall
    from (select _arrival, _source_row, [${series.join(', ')}] as series, ${text(time.name)} as text from (${bronzeSql}) where _left_out is null)`;
  const offsetAt = (wall: string): string => `(epoch_us(${wall}) - epoch_us(timezone(${zone}, ${wall})))`;
  const shift = (day: string): string =>
    `${offsetAt(`${day} - interval 1 day`)} - ${offsetAt(`${day} + interval 2 day`)}`;
  const days = await session.values<string>(
    `select day::varchar from (select distinct date_trunc('day', wall) as day from (${lines})) where ${shift('day')} > 0`,
  );
  if (days.length === 0) return undefined;

  return `
    with near as (
      select *, timezone(${zone}, wall) - to_microseconds(${shift(`date_trunc('day', wall)`)}) as earlier, year(wall) as year,
        sign(epoch_us(wall) - epoch_us(lag(wall) over (partition by _arrival, series order by _source_row))) as step
      from (${lines})
      where list_contains([${days.map(literal).join(', ')}]::timestamp[], date_trunc('day', wall))
        and ${read(literal('Asia/Tokyo'))} <> ${read(undefined)}
    ), repeated as (
      -- Some files list the newest reading first.
      select *, _source_row * if(sum(step) over (partition by _arrival, series) < 0, -1, 1) as place
      from near qualify ${wallTime('earlier', timeZone)} = wall
    ), stepped as (
      select *, wall < lag(wall) over (partition by _arrival, series, year order by place) as steps_back,
        row_number() over (partition by _arrival, series, wall order by place) as occurrence
      from repeated
    )
    select _arrival, _source_row, null::varchar as _left_out, null::varchar as _stated,
      json_object(${literal(time.name)}, ${offsetText('wall', 'earlier')})::varchar as _amended
    from stepped
    qualify coalesce(place < min(if(steps_back, place, null)) over (partition by _arrival, series, year), occurrence = 1)`;
}
