-- Spreadsheets drop leading zeros, and some exports give all eight digits.
  case
    when zip similar to '\d{1,5}(\.0+)?' then lpad(split_part(zip, '.', 1), 5, '0')
    when zip similar to '\d{4,5}-?\d{3}' then left(lpad(replace(zip, '-', ''), 8, '0'), 5)
    else zip
  end
