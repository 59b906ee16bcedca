import type { Source } from '../../shared/model/source.js';

export const sources: Source[] = [
  {
    name: 'fleet_events',
    description: 'A FleetEvent plans a delivery, and each FleetUpdateEvent changes some of its fields.',
    exampleFile: 'fleet_events.jsonl',
    columns: [
      { name: 'delivery_id', type: 'text', required: 'value' },
      { name: 'delivery_status', type: 'text', required: 'value' },
      { name: 'event_type', type: 'text' },
      { name: 'truck_id', type: 'text' },
      { name: 'driver_id', type: 'text' },
      { name: 'customer_id', type: 'text' },
      { name: 'pickup_time', type: 'instant' },
      { name: 'delivery_time', type: 'instant' },
      { name: 'actual_delivery_time', type: 'instant' },
      { name: 'trip_distance_km', type: 'number' },
      { name: 'cargo_weight_ton', type: 'number' },
      { name: 'cargo_type', type: 'text' },
      { name: 'pickup_location', type: 'text' },
      { name: 'delivery_location', type: 'text', aliases: ['location'] },
      { name: 'traffic_condition', type: 'text' },
      // No model reads it, so as text it can never make a file's dates ambiguous.
      { name: 'event_date', type: 'text' },
    ],
  },
  {
    name: 'truck_telemetry',
    description: 'Readings that a truck sends during a delivery.',
    exampleFile: 'truck_telemetry.jsonl',
    columns: [
      { name: 'delivery_id', type: 'text', required: 'value' },
      { name: 'event_timestamp', type: 'instant', required: 'value' },
      { name: 'truck_id', type: 'text' },
      { name: 'speed', type: 'number' },
      { name: 'fuel_used', type: 'number' },
      { name: 'co2_emitted', type: 'number' },
      { name: 'engine_temp', type: 'number' },
      { name: 'alert_type', type: 'text' },
      { name: 'traffic_condition', type: 'text' },
      { name: 'event_type', type: 'text' },
      { name: 'event_date', type: 'text' },
    ],
  },
  {
    name: 'driver_details',
    description: "The fleet's drivers.",
    exampleFile: 'driver_details.csv',
    columns: [
      { name: 'driver_id', type: 'text', required: 'value' },
      { name: 'driver_name', type: 'text', required: 'value' },
      { name: 'experience_level', type: 'text' },
      { name: 'hire_date', type: 'date' },
    ],
  },
  {
    name: 'truck_details',
    description: "The fleet's trucks, and when each was last serviced.",
    exampleFile: 'truck_details.csv',
    columns: [
      { name: 'truck_id', type: 'text', required: 'value' },
      { name: 'truck_model', type: 'text', required: 'value' },
      { name: 'emission_standard', type: 'text' },
      { name: 'last_maintenance_date', type: 'date' },
      { name: 'load_capacity_tons', type: 'number' },
    ],
  },
  {
    name: 'location_details',
    description: 'The places that the fleet delivers to.',
    exampleFile: 'location_details.csv',
    columns: [
      { name: 'location_name', type: 'text', required: 'value' },
      { name: 'region', type: 'text', required: 'value' },
      { name: 'traffic_index', type: 'number' },
    ],
  },
];
