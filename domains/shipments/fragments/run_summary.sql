with statuses as (
    select
      unrecognised_status as status,
      sum(shipment_count)::bigint as shipments,
      row_number() over (order by shipments desc, status) as place
    from gold.rollup_service_daily
    where dimension = 'status' and unrecognised_status <> ''
    group by status
  ),

  unrecognised as (
    select
      coalesce(list(status order by place) filter (place <= 20), []) as unrecognised_statuses,
      string_agg(format('{} ({:,})', status[:40], shipments), ', ' order by place) filter (place <= 8)
        || if(count(*) > 8, format(' and {:,} more', count(*) - 8), '') as status_list
    from statuses
  ),

  figures as (
    select
      *,
      coalesce(' ' || currency, '') as unit,
      (
        select coalesce(sum(shipment_count), 0)::bigint from gold.rollup_service_daily
        where dimension = 'status' and unrecognised_status = ''
      ) as no_status_count,
      shipment_count - costed_count - no_rate_count as no_cost_count
    from gold.shipment_coverage, unrecognised
    where shipment_count > 0
  )

  select
    concat_ws(
      chr(10) || '  ',
      format('Shipments in the lake: {:,}', shipment_count) || coalesce(', as of ' || as_of, '') || '.',
      coalesce(format('Spend: {:,.2f}{}', spend, unit), 'Spend: none is known')
        || if(no_cost_count > 0 and costed_count > 0, format('. Without a cost: {:,}', no_cost_count), '')
        || if(no_rate_count > 0, format('. Left out for want of a row in exchange_rates: {:,}', no_rate_count), '')
        || if(currency is null and spend is not null, '. The setting currency can name its currency.', '.'),
      coalesce(
        format(
          'Service level: {:.1f}% ({:,} on time, {:,} late, {:,} overdue, {:,} failed)',
          if(service_level_pct < 100, least(service_level_pct, 99.9), service_level_pct),
          on_time_count, late_count, overdue_count, failed_count
        ),
        'Service level: none yet'
      ) || format('. It leaves out {:,} UNKNOWN, {:,} open and {:,} cancelled.', unknown_count, open_count, cancelled_count),
      format('In quarantine, and so not in gold.fact_shipments or its aggregates: {:,}', quarantined_count)
        || if(quarantined_count > 0, format(', with a spend of {:,.2f}{}. See silver.shipments_quarantine.', quarantined_spend, unit), '.'),
      if(
        default_due_count > 0,
        format(
          'Due after defaultSlaDays ({}), for want of a promise: {:,}. Give promised_date, carrier_slas, or sla_days in carriers.',
          {{ settings.shipments.defaultSlaDays }}, default_due_count
        ),
        null
      ),
      'Statuses not recognised: ' || status_list || '. A mapping''s "values" can translate them.',
      if(no_status_count > 0, format('Without a status: {:,}.', no_status_count), null)
    ) as text,
    as_of,
    currency,
    shipment_count,
    spend,
    service_level_pct,
    unknown_count,
    overdue_count,
    quarantined_count,
    quarantined_spend,
    no_cost_count,
    no_rate_count,
    no_status_count,
    default_due_count,
    star_shipment_pct,
    star_spend_pct,
    unrecognised_statuses
  from figures
