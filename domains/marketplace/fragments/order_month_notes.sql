month_start: The first day of the month of the purchase; null until the order has come
  year: Of month_start, else -1
  month: Of month_start, else -1
