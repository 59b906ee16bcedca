import { idSql } from './sample-references.js';
import { tripTime } from './sample-shipments.js';

/** The middle of each type's range, and its upper limit. */
export const USUAL_AND_LIMIT_SQL = `
  case shipment_type when 'Frozen' then [-22, -18] when 'Perishable' then [2, 4] when 'Ambient' then [20, 25]
    when 'Dry Goods' then [24, 35] else [5, 8] end`;

/** Two delivered shipments also carry a data logger, from their start to their end. */
const LOGGED = 'n in (2, 4)';

export const LOGGER_ASSIGNMENTS_SQL = `
  select ${idSql('LOG', 'n')} as logger_id, ${idSql('SHP', 'n')} as shipment_id from shipments where ${LOGGED} order by n`;

/** Their downloads, and that of a logger which nobody has assigned, so that it has no range. */
export function loggerReadingsSql(firstDay: string): string {
  return `
    select logger_id, taken_at as "timestamp", round(usual + chance(id, 'logger') - 0.5, 1) as temperature,
      round(55 + 10 * chance(id, 'humidity')) as humidity
    from (
      select ${idSql('LOG', 'n')} as logger_id, (n << 24) + step as id, ${tripTime('step / 48')} as taken_at,
        (${USUAL_AND_LIMIT_SQL})[1] as usual
      from shipments, range(49) as steps(step) where ${LOGGED}
      union all
      select ${idSql('LOG', '0')}, step, timestamp '${firstDay}' + to_minutes(15 * step), 5 from range(49) as steps(step)
    )
    order by logger_id, taken_at`;
}
