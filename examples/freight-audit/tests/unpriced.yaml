description: A parcel that cannot be priced is listed with the reason, and never passes as correct.
model: gold.parcel_audit
given:
  silver.rate_card: [{ zone: B, forward_first: 30, forward_further: 20 }]
  silver.zones:
    - { from_postcode: 01, to_postcode: 02, zone: B }
    - { from_postcode: 01, to_postcode: 03, zone: Z }
  silver.order_weights:
    - { order_id: 2, weight_g: 100 }
    - { order_id: 3, weight_g: 100 }
    - { order_id: 4, weight_g: 100 }
  silver.invoice_lines:
    - &line { awb: a, order_id: 1, billed: 30, from_postcode: 01, to_postcode: 02, is_returned: false }
    - { <<: *line, awb: b, order_id: 2, to_postcode: 99 }
    - { <<: *line, awb: c, order_id: 3, to_postcode: 03 }
    - { <<: *line, awb: d, order_id: 4 }
    - { <<: *line, awb: e, order_id: 4 }
expect:
  - { awb: a, verdict: UNPRICED, cause: NO_WEIGHT }
  - { awb: b, verdict: UNPRICED, cause: NO_ZONE }
  - { awb: c, verdict: UNPRICED, cause: NO_RATE }
  - { awb: d, verdict: UNPRICED, cause: SPLIT_ORDER }
  - { awb: e, verdict: UNPRICED, cause: SPLIT_ORDER }
