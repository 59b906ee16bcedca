description: A slab ends at exactly 500 g, and a return pays for both legs.
model: gold.parcel_audit
given:
  silver.rate_card: [{ zone: B, forward_first: 30, forward_further: 20, return_first: 15, return_further: 10 }]
  silver.zones: [{ from_postcode: 01, to_postcode: 02, zone: B }]
  silver.order_weights:
    - { order_id: 1, weight_g: 500 }
    - { order_id: 2, weight_g: 501 }
    - { order_id: 3, weight_g: 1200 }
    - { order_id: 4, weight_g: 100 }
    - { order_id: 5, weight_g: 100 }
  silver.invoice_lines:
    - &line { awb: edge, order_id: 1, billed: 30.05, from_postcode: 01, to_postcode: 02, is_returned: false }
    - { <<: *line, awb: over_edge, order_id: 2, billed: 30, billed_kg: 0.5 }
    - { <<: *line, awb: returned, order_id: 3, billed: 105, is_returned: true }
    - { <<: *line, awb: rezoned, order_id: 4, billed: 45, billed_zone: D }
    - { <<: *line, awb: repriced, order_id: 5, billed: 33, billed_zone: b, billed_kg: 0.4 }
expect:
  - { awb: edge, expected: 30, verdict: CORRECT, cause: null }
  - { awb: over_edge, expected: 50, difference: -20, verdict: UNDERCHARGED, cause: WEIGHT }
  - { awb: returned, slabs: 3, expected: 105, verdict: CORRECT }
  - { awb: rezoned, difference: 15, verdict: OVERCHARGED, cause: ZONE }
  - { awb: repriced, difference: 3, verdict: OVERCHARGED, cause: PRICE }
