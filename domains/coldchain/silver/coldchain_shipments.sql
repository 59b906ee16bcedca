/*
description: The history of each shipment (SCD type 2). A new status opens a version, and other changes update it in place.
kind: scd2
grain: [shipment_id, version]
partition: [created_date]
cluster: [shipment_id]
history:
  source: coldchain_shipments
  updates: silver.coldchain_shipment_updates
  key: shipment_id
  time: updated_at
  tracks: [status]
  surrogate: shipment_sk
  late: {{ settings.coldchain.lateUpdates }}
columns:
  status: In upper case, with _ for spaces and hyphens
  updated_at: The time of the version's last update, whose values it has
  created_date: The day of created_at, else of updated_at, in timeZone
*/
select
  shipment_id,
  status,
  updated_at,
  {{ shipment_attributes }},
  local_date(coalesce(created_at, updated_at), {{ settings.timeZone }}) as created_date,
  _ingested_at,
  {{ provenance }}
from silver.coldchain_shipment_updates
