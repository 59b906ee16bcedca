/*
description: Parcels billed above their quote.
kind: full
grain: [awb]
columns:
  excess: billed - quoted, where that is more than vars.tolerance
*/
select awb, invoice_date, quoted, billed, billed - quoted as excess
from silver.invoices
where billed - quoted > {{ settings.vars.tolerance }}
