/*
description: The latest factor that a file gives for each mode. gold.emission_factors_in_use adds the built-in ones.
kind: latest
grain: [transport_mode]
*/
select
  upper(transport_mode) as transport_mode,
  kg_co2e_per_tonne_km,
  if(kg_co2e_per_tonne_km < 0, 'BUSINESS_RULE_VIOLATION', null) as _reject_reason,
  'The factor is negative' as _reject_detail,
  {{ provenance }}
from source.emission_factors
