export const DRIVERS = 30;
export const TRUCKS = 24;
export const PLACES = 12;

export const driverId = (n: string): string => `'DVR-' || lpad((${n})::varchar, 2, '0')`;
export const truckId = (n: string): string => `'T-' || lpad((${n})::varchar, 2, '0')`;

/** Numbered by `place`, in falling order of traffic. */
export const PLACES_SQL = `
  from (values
    (1, 'Mumbai', 'West', 8.9), (2, 'Bengaluru', 'South', 8.6), (3, 'Delhi', 'North', 8.1), (4, 'Kolkata', 'East', 7.4),
    (5, 'Pune', 'West', 6.8), (6, 'Chennai', 'South', 6.3), (7, 'Jaipur', 'North', 4.9), (8, 'Indore', 'Central', 4.2),
    (9, 'Surat', 'West', 3.9), (10, 'Nagpur', 'Central', 3.4), (11, 'Madurai', 'South', 3.1), (12, 'Ranchi', 'East', 2.6)
  ) as places(place, location_name, region, traffic_index)`;

/** Invented drivers and truck models. A truck's generation, `n % 3`, sets its model and its thirst. */
export const referenceFiles: Record<string, string> = {
  'driver_details.csv': `
    select
      ${driverId('n')} as driver_id,
      ['Arun', 'Bina', 'Deepak', 'Farah', 'Gopal', 'Harini'][1 + n % 6] || ' '
        || ['Iyer', 'Khan', 'Mehta', 'Nair', 'Singh'][1 + n % 5] as driver_name,
      ['Senior', 'Mid', 'Mid', 'Junior'][1 + n % 4] as experience_level,
      date '2025-06-01' - floor([3000, 1200, 900, 200][1 + n % 4] * (1 + chance(n, 'hired')))::int as hire_date
    from range(1, ${DRIVERS + 1}) as numbers(n)`,
  'truck_details.csv': `
    select
      ${truckId('n')} as truck_id,
      ['Gaur 2800', 'Nilgai 1900', 'Yak 1600'][1 + n % 3] as truck_model,
      ['BS-VI', 'BS-IV', 'BS-III'][1 + n % 3] as emission_standard,
      date '2025-11-30' - floor(190 * chance(n, 'serviced'))::int as last_maintenance_date,
      [28, 19, 16][1 + n % 3] as load_capacity_tons
    from range(1, ${TRUCKS + 1}) as numbers(n)`,
  'location_details.csv': `select * exclude (place) ${PLACES_SQL}`,
};
