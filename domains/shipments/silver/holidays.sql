/*
description: The latest row of each holiday.
kind: latest
grain: [holiday_date]
*/
select holiday_date, holiday_name, {{ provenance }}
from source.holidays
