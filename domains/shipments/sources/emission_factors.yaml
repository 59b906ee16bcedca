description: Emissions of a transport mode. A row overrides the built-in factor of its mode.
key: [transport_mode]
columns:
  transport_mode: { type: text, required: value }
  kg_co2e_per_tonne_km: { type: number, required: value }
