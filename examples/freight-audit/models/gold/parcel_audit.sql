/*
description: Each invoiced parcel, priced by our own weights, zones and rate card.
kind: full
grain: [awb]
sameRowsAs: silver.invoice_lines
columns:
  slabs: The weight in half kilos (vars.slabGrams), rounded up, and at least one
  expected: The first slab and each further one, and for a return the same again at the return prices
  difference: billed - expected
  verdict: OVERCHARGED or UNDERCHARGED beyond vars.tolerance, else CORRECT; UNPRICED where a fact is missing
  cause: The first fact that is missing, or the first on which the invoice differs from us
warnings:
  unpriced: >
    select count(*) || ' parcels could not be priced. See their cause in gold.parcel_audit.'
    from this where verdict = 'UNPRICED' having count(*) > 0
*/
with parcels as (
  select
    invoice.*,
    zones.zone,
    weights.weight_g,
    count(*) over (partition by invoice.order_id) > 1 as shares_order,
    if(weights.weight_g is null or shares_order, null, greatest(1, ceil(weights.weight_g / {{ settings.vars.slabGrams }})))::int as slabs,
    ceil(round(billed_kg * 1000) / {{ settings.vars.slabGrams }}) as billed_slabs
  from silver.invoice_lines as invoice
  left join silver.order_weights as weights using (order_id)
  left join silver.zones using (from_postcode, to_postcode)
),
priced as (
  select
    *,
    (
      forward_first + (slabs - 1) * forward_further
      + case is_returned when true then return_first + (slabs - 1) * return_further when false then 0 end
    )::decimal(18, 2) as expected,
    (billed - expected)::decimal(18, 2) as difference
  from parcels
  left join silver.rate_card using (zone)
)
select
  awb, order_id, shipped_on, weight_g, slabs, billed_kg, zone, billed_zone, is_returned, expected, billed, difference,
  case
    when expected is null then 'UNPRICED'
    when difference > {{ settings.vars.tolerance }} then 'OVERCHARGED'
    when difference < -{{ settings.vars.tolerance }} then 'UNDERCHARGED'
    else 'CORRECT'
  end as verdict,
  case
    when verdict = 'CORRECT' then null
    when weight_g is null then 'NO_WEIGHT'
    when shares_order then 'SPLIT_ORDER'
    when zone is null then 'NO_ZONE'
    when is_returned is null then 'NO_RETURN_FLAG'
    when expected is null then 'NO_RATE'
    when upper(billed_zone) <> upper(zone) then 'ZONE'
    when billed_slabs <> slabs then 'WEIGHT'
    else 'PRICE'
  end as cause
from priced
