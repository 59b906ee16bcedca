-- The PostgreSQL tables that "freightlake pull" reads. Those with updated_at are read by it, and the others whole.

-- Adds to the built-in types, or replaces them. Null is no limit. The columns allowed_minutes, freeze_limit,
-- heat_limit and valid_from may be added; a null freeze_limit then clears the built-in one.
create table shipment_types (
  type_name text primary key,
  min_temperature numeric,
  max_temperature numeric
);

create table coldchain_customers (
  customer_id text primary key,
  name text not null,
  email text,
  phone text,
  address text,
  city text
);

create table coldchain_warehouses (
  warehouse_id text primary key,
  name text not null,
  city text,
  state text,
  pincode text,
  latitude double precision,
  longitude double precision,
  capacity_sqft integer
);

create table coldchain_drivers (
  driver_id text primary key,
  name text not null,
  phone_number text,
  license_number text,
  status text,
  rating numeric(2, 1)
);

create table coldchain_vehicles (
  vehicle_id text primary key,
  license_plate text not null,
  vehicle_type text,
  capacity_kg integer,
  has_refrigeration boolean,
  status text
);

create table coldchain_orders (
  order_id text primary key,
  customer_id text not null references coldchain_customers,
  total_amount numeric(18, 2) not null,
  order_date date,
  priority text,
  status text,
  updated_at timestamptz not null default clock_timestamp()
);

create table coldchain_shipments (
  shipment_id text primary key,
  order_id text not null references coldchain_orders,
  shipment_type text not null,
  status text not null,
  origin_warehouse_id text references coldchain_warehouses,
  dest_warehouse_id text references coldchain_warehouses,
  destination_city text,
  assigned_driver_id text references coldchain_drivers,
  assigned_truck_id text references coldchain_vehicles,
  shipment_start_time timestamptz,
  shipment_end_time timestamptz,
  expected_delivery_date date,
  actual_delivery_date date,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default clock_timestamp()
);

create table truck_assignments (
  assignment_id text primary key,
  shipment_id text not null references coldchain_shipments,
  truck_id text not null references coldchain_vehicles,
  start_time timestamptz not null,
  end_time timestamptz,
  driver_id text references coldchain_drivers,
  status text,
  updated_at timestamptz not null default clock_timestamp()
);

create index on coldchain_orders (updated_at);
create index on coldchain_shipments (updated_at);
create index on truck_assignments (updated_at);

-- now() is when the transaction began, which may be before the row's previous change.
create function coldchain_stamp_update() returns trigger language plpgsql as $$
begin
  if new.updated_at = old.updated_at then
    new.updated_at = clock_timestamp();
  end if;
  return new;
end
$$;

create trigger stamp_update before update on coldchain_orders for each row execute function coldchain_stamp_update();
create trigger stamp_update before update on coldchain_shipments for each row execute function coldchain_stamp_update();
create trigger stamp_update before update on truck_assignments for each row execute function coldchain_stamp_update();
