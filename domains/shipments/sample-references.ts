/** Invented carriers, and warehouses sized so that the sample's volume strains the busiest. */
export function referenceFiles(shipmentsPerDay: number): Record<string, string> {
  return {
    'carriers.csv': `
      from (values
        ('C01', 'Kestrel Air', 'Air', 2, 'Y'),
        ('C02', 'Banyan Roadways', 'Road', 4, 'Y'),
        ('C03', 'Monsoon Freight', 'Road', 5, 'Y'),
        ('C04', 'Saffron Express', 'Road', 3, 'Y'),
        ('C05', 'Indigo Wing Cargo', 'Air', 2, 'Y'),
        ('C06', 'Deccan Rail Link', 'Rail', 6, 'Y'),
        ('C07', 'Teak Transport', 'Road', 4, 'Y'),
        ('C08', 'Coral Coast Lines', 'Sea', 7, 'Y'),
        ('C09', 'Peacock Parcel', 'Road', 3, 'Y'),
        ('C10', 'Lotus Haulage', 'Road', 5, 'N')
      ) as carriers(carrier_id, carrier_name, mode, sla_days, is_active)`,
    'regions.csv': `
      select 'R0' || n as region_id, ['North', 'South', 'East', 'West', 'Central', 'North East'][n] as region_name, 'IN' as country
      from range(1, 7) as numbers(n)`,
    'warehouses.csv': `
      select
        'W' || lpad(n::varchar, 2, '0') as warehouse_id,
        ['Delhi', 'Chennai', 'Kolkata', 'Mumbai', 'Bhopal', 'Guwahati'][1 + n % 6] as city,
        city || ' ' || (1 + (n - 1) // 6) as warehouse_name,
        ['DL', 'TN', 'WB', 'MH', 'MP', 'AS'][1 + n % 6] as state,
        'R0' || (1 + n % 6) as region_id,
        greatest(0.01, round(${shipmentsPerDay} * (0.0012 + 0.0008 * chance(n, 'capacity')), 2)) as capacity_tpd,
        'Y' as is_active
      from range(1, 21) as numbers(n)`,
  };
}

/** Contracts that differ from what carriers.csv promises: in working days, for a far lane, and from a later date. */
export const contractFiles: Record<string, string> = {
  'carrier_contracts.csv': `
    from (values
      ('C02', 3, null, null, null, 'yes'),
      ('C03', 4, null, null, null, 'yes'),
      ('C01', 4, null, 'Guwahati', null, 'no'),
      ('C06', 8, null, 'Guwahati', null, 'no'),
      ('C07', 3, 'Express', null, date '2026-01-01', 'no')
    ) as contracts(carrier_id, sla_days, service_type, destination, valid_from, working_days)`,
  'holidays.csv': `
    from (values (date '2025-12-25', 'Christmas Day'), (date '2026-01-26', 'Republic Day')) as holidays(holiday_date, holiday_name)`,
};
