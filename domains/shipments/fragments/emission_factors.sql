select transport_mode, kg_co2e_per_tonne_km, false as is_built_in from silver.emission_factors
  union all
  -- The UK government's 2025 conversion factors, well to wheel (Open Government Licence v3).
  select *, true
  from (values
    ('VAN', 0.78225), ('ROAD', 0.12522), ('TRUCK', 0.12522), ('REFRIGERATED', 0.14663), ('RAIL', 0.03470),
    ('SEA', 0.01977), ('OCEAN', 0.01977), ('AIR', 0.66646)
  ) as built_in(transport_mode, factor)
  anti join silver.emission_factors using (transport_mode)
