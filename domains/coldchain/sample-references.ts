/** A block is one hundred shipments with their own orders, trucks and drivers. Larger samples have more blocks. */
export const PER_BLOCK = { shipments: 100, orders: 150, trucks: 50, drivers: 30 };

const CUSTOMERS = 50;
const WAREHOUSES = 20;

export const CITIES_SQL = `
  from (values
    (0, 'Mumbai', 'Maharashtra', 'MH', 400001, 19.076, 72.878),
    (1, 'Delhi', 'Delhi', 'DL', 110001, 28.614, 77.209),
    (2, 'Bengaluru', 'Karnataka', 'KA', 560001, 12.972, 77.595),
    (3, 'Chennai', 'Tamil Nadu', 'TN', 600001, 13.083, 80.271),
    (4, 'Kolkata', 'West Bengal', 'WB', 700001, 22.573, 88.364),
    (5, 'Hyderabad', 'Telangana', 'TS', 500001, 17.385, 78.487),
    (6, 'Pune', 'Maharashtra', 'MH', 411001, 18.520, 73.857),
    (7, 'Ahmedabad', 'Gujarat', 'GJ', 380001, 23.023, 72.571),
    (8, 'Jaipur', 'Rajasthan', 'RJ', 302001, 26.912, 75.787),
    (9, 'Lucknow', 'Uttar Pradesh', 'UP', 226001, 26.847, 80.946)
  ) as cities(city_number, city, state, plate_code, pincode, latitude, longitude)`;

/** SQL for an id such as `TRK00007`, from a number that counts from 0. */
export function idSql(prefix: string, number: string): string {
  return `printf('${prefix}%05d', 1 + ${number})`;
}

const numbered = (count: number): string => `range(${count}) as numbers(n) join cities on city_number = n % 10`;

/** Queries by file name. They read the tables `cities` and `shipments`. Nobody in them is real. */
export function referenceFiles(blocks: number, firstDay: string): Record<string, string> {
  return {
    'coldchain_customers.csv': `
      select
        ${idSql('CUS', 'n')} as customer_id,
        city || ' ' || ['Fresh Foods', 'Pharma', 'Dairy', 'Seafood', 'Grocers'][1 + n // 10] as name,
        'orders' || (1 + n) || '@example.com' as email,
        printf('+91 00000 %05d', 1 + n) as phone,
        (1 + floor(chance(n, 'street') * 200)::int) || ' Market Road' as address,
        city
      from ${numbered(CUSTOMERS)} order by n`,
    'coldchain_warehouses.csv': `
      select
        ${idSql('WH', 'n')} as warehouse_id,
        city || if(n < 10, ' Cold Store', ' Distribution Centre') as name,
        city, state, pincode + n // 10 as pincode, latitude, longitude,
        1000 * (20 + floor(chance(n, 'area') * 80)::int) as capacity_sqft
      from ${numbered(WAREHOUSES)} order by n`,
    'coldchain_vehicles.csv': `
      select
        ${idSql('TRK', 'n')} as vehicle_id,
        printf(
          '%s-%02d-%s-%04d', plate_code, 1 + n // 9000 % 99, pick(['AB', 'CK', 'EF', 'GT', 'MN'], n, 'series'), 1000 + n * 7919 % 9000
        ) as license_plate,
        ['Reefer van', 'Reefer truck', 'Reefer trailer'][1 + n % 3] as vehicle_type,
        [1500, 7500, 18000][1 + n % 3] as capacity_kg,
        true as has_refrigeration,
        'Active' as status
      from ${numbered(blocks * PER_BLOCK.trucks)} order by n`,
    'coldchain_drivers.csv': `
      select
        ${idSql('DRV', 'n')} as driver_id,
        'Driver ' || (1 + n) as name,
        printf('+91 00001 %05d', 1 + n) as phone_number,
        printf('%s00%011d', plate_code, 1 + n) as license_number,
        'Active' as status,
        round(3.5 + 1.5 * chance(n, 'rating'), 1) as rating
      from ${numbered(blocks * PER_BLOCK.drivers)} order by n`,
    'coldchain_orders.csv': `
      select
        ${idSql('ORD', 'n')} as order_id,
        ${idSql('CUS', `floor(chance(n, 'customer') * ${CUSTOMERS})::int`)} as customer_id,
        (5000 + 195000 * pow(chance(n, 'amount'), 2))::decimal(12, 2) as total_amount,
        coalesce(created_at::date, date '${firstDay}') as order_date,
        pick(['Standard', 'Standard', 'High', 'Urgent'], n, 'priority') as priority,
        case coalesce(final_status, 'None') when 'None' then 'Pending' when 'Delivered' then 'Completed'
          when 'Cancelled' then 'Cancelled' else 'Confirmed' end as status
      from range(${blocks * PER_BLOCK.orders}) as numbers(n) left join shipments using (n) order by n`,
  };
}
