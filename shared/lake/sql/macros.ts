import { plainStatus } from './plain-form.js';

/** Functions that every model, audit and query may call. */
export const MACROS = `
  create macro ratio(part, whole) as part::double / nullif(whole::double, 0);
  create macro pct(part, whole) as 100 * ratio(part, whole);
  create macro local_date(instant, zone) as
    if(zone is null, make_timestamp(epoch_us(instant))::date, timezone(zone, instant)::date);
  create macro status_code(text) as case
    when strlen(text) <> length(text) or suffix(text, '.')
      then regexp_replace(upper(${plainStatus('text')}), '[ -]+', '_', 'g')
    when contains(text, ' ') or contains(text, '-') then regexp_replace(upper(text), '[ -]+', '_', 'g')
    else upper(text)
  end;
`;
