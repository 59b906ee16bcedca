model: gold.overcharges
given:
  silver.invoices:
    - { awb: A, quoted: 10, billed: 15 }
    - { awb: B, quoted: 10, billed: 10.5 }
expect:
  - { awb: A, excess: 5 }
