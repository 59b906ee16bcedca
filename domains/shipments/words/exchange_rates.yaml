columns:
  currency:
    sure: ccy|wahrung|moneda|moeda|devise, from currency
    also: iso
  rate_date:
    sure: date, valid|effective from
  rate:
    weak: exchange|fx|conversion rate, kurs|wechselkurs|tasa|taxa|taux
