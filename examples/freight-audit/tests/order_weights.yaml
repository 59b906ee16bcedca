description: One unknown weight leaves the whole order unknown.
model: silver.order_weights
given:
  silver.order_lines:
    - { order_id: whole, sku: mug, quantity: 2 }
    - { order_id: whole, sku: tea, quantity: 1 }
    - { order_id: partial, sku: mug, quantity: 1 }
    - { order_id: partial, sku: new, quantity: 1 }
  silver.products:
    - { sku: mug, weight_g: 300 }
    - { sku: tea, weight_g: 125 }
expect:
  - { order_id: whole, weight_g: 725 }
  - { order_id: partial, weight_g: null }
