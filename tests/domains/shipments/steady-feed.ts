/** A feed with a weekly rhythm and no fault. `swing` is how much a day's volume varies beyond chance. */
export interface Feed {
  perDay: number;
  swing: number;
  days: number;
}

const normal = (id: string, what: string) =>
  `sqrt(-2 * ln(1 - chance(${id}, '${what}'))) * cos(2 * pi() * chance(${id}, '${what} angle'))`;

/** Ledger rows, with their `day` from 0 and their number `n` within it. Costs are log-normal. */
export function steadyFeed({ perDay, swing, days }: Feed) {
  return `
    select day, n, date '2016-01-04' + day::int as shipment_date, 80 * exp(0.6 * ${normal('day * 100000 + n', 'cost')}) as spend
    from (
      select day, unnest(range(greatest(0, round(mean + sqrt(mean) * ${normal('day', 'count')}))::int)) as n
      from (
        select day, ${perDay} * [1.2, 1, 1, 1, 1.1, 0.5, 0.2][day % 7 + 1] * exp(${swing} * ${normal('day', 'swing')}) as mean
        from range(${days}) as numbers(day)
      )
    )`;
}

/** The tables that gold.feed_anomalies is worked out from. */
export const feedTables = (rows: string) => ({
  'gold.shipment_ledger': `select shipment_date, spend from (${rows})`,
  'silver.shipment_basis': `select date '2100-01-01' as as_of`,
});
