coalesce(sum(columns('^.*_orders$')), 0)::bigint,
    coalesce(sum(columns('^total_.*_(?:days|score)$')::decimal(28, 9)), 0)::double,
    coalesce(sum(revenue), 0)::decimal(28, 2) as revenue,
    max(as_of_date) as as_of_date
