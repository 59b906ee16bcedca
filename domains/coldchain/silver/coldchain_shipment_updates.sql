/*
description: Every distinct update of a shipment whose order and type are known, as it first came.
kind: latest
grain: [shipment_id, updated_at, status, attributes_hash]
keep: first
cluster: [shipment_id]
parents: [silver.coldchain_orders, silver.shipment_types]
columns:
  status: In upper case, with _ for spaces and hyphens
  attributes_hash: The MD5 of the other columns, which tells a correction from a repeat
*/
with judged as (
  select
    *,
    case
      when shipment_end_time < shipment_start_time
        then ['BUSINESS_RULE_VIOLATION', 'shipment_end_time is before shipment_start_time']
      when order_id not in (select order_id from silver.coldchain_orders)
        then ['INVALID_FOREIGN_KEY', 'There is no order ' || order_id]
      when status_code(shipment_type) not in (select type_code from silver.shipment_types)
        then ['INVALID_FOREIGN_KEY', 'There is no shipment type ' || shipment_type]
    end as fault
  from source.coldchain_shipments
)

select
  shipment_id,
  updated_at,
  status_code(status) as status,
  {{ shipment_attributes }},
  md5(json_array({{ shipment_attributes }})::varchar) as attributes_hash,
  _ingested_at,
  _mode,
  {{ verdict }},
  {{ provenance }}
from judged
