coalesce(if(upper(currency) <> {{ settings.currency }}::varchar, upper(currency), null), '')
