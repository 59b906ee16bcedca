import { measuresOn, type ColumnRef, type DomainReport } from '../../shared/serve/power-bi/report.js';

const TABLE = 'enriched_delivery_performance';
const column = (name: string): ColumnRef => `${TABLE}[${name}]`;

const DRIVEN = `KEEPFILTERS(${column('is_cancelled')} = FALSE())`;
const COVERED = `${DRIVEN}, KEEPFILTERS(${column('has_partial_telemetry')} = FALSE())`;
const HAS_READING = `KEEPFILTERS(NOT ISBLANK(${column('total_fuel_used_liters')}) || NOT ISBLANK(${column('total_co2_emitted_kg')}))`;

/** A ratio of sums over the measured deliveries that have both figures, as in the gold aggregates. */
function ratioOfSums(top: string, bottom: string): string {
  const known = [top, bottom].map((name) => `KEEPFILTERS(NOT ISBLANK(${column(name)}))`).join(', ');
  return `CALCULATE(DIVIDE(SUM(${column(top)}), SUM(${column(bottom)})), ${COVERED}, ${known})`;
}

export const fleetReport: DomainReport = {
  relationships: [{ from: column('truck_id'), to: 'fleet_truck_performance[truck_id]' }],
  hierarchies: [],
  measures: measuresOn(TABLE, {
    Deliveries: ['count', `COUNTROWS(${TABLE})`],
    'Distance (km)': ['count', `CALCULATE(SUM(${column('trip_distance_km')}), ${DRIVEN})`],
    'Fuel (litres)': ['count', `SUM(${column('total_fuel_used_liters')})`],
    'CO2 (kg)': ['count', `SUM(${column('total_co2_emitted_kg')})`],
    'CO2e (kg)': ['count', `SUM(${column('co2e_kg')})`],
    'Trips measured': [
      'percent',
      `DIVIDE(CALCULATE([Deliveries], ${COVERED}, ${HAS_READING}) + 0, CALCULATE([Deliveries], ${DRIVEN}))`,
    ],
    'Km per litre': ['amount', ratioOfSums('trip_distance_km', 'total_fuel_used_liters')],
    'CO2 kg per km': ['amount', ratioOfSums('total_co2_emitted_kg', 'trip_distance_km')],
    'Hours per delivery': ['amount', `CALCULATE(AVERAGE(${column('delivery_duration_hours')}), ${DRIVEN})`],
    'Late delivery rate': [
      'percent',
      `DIVIDE(CALCULATE([Deliveries], KEEPFILTERS(${column('minutes_late')} > 0)) + 0, COUNT(${column('minutes_late')}))`,
    ],
  }),
  pages: [
    {
      title: 'Fleet',
      slicers: [column('region'), column('emission_standard'), column('delivery_status')],
      cards: [
        '[Deliveries]',
        '[Distance (km)]',
        '[Km per litre]',
        '[Trips measured]',
        '[CO2 (kg)]',
        '[CO2e (kg)]',
        '[Late delivery rate]',
      ],
      visuals: [
        { kind: 'line', title: 'CO2 by day', axis: column('delivery_date'), values: ['[CO2 (kg)]'] },
        { kind: 'bar', title: 'Duration by region', axis: column('region'), values: ['[Hours per delivery]'] },
        {
          kind: 'table',
          title: 'Drivers',
          fields: [
            column('driver_id'),
            column('driver_name'),
            '[Deliveries]',
            '[Km per litre]',
            '[Trips measured]',
            '[Late delivery rate]',
          ],
          descendingBy: '[Deliveries]',
        },
        {
          kind: 'table',
          title: 'Trucks',
          fields: [
            'fleet_truck_performance[truck_id]',
            'fleet_truck_performance[truck_model]',
            'fleet_truck_performance[maintenance_status]',
            '[Fuel (litres)]',
            '[CO2 kg per km]',
            '[Trips measured]',
          ],
          descendingBy: '[CO2 kg per km]',
        },
      ],
    },
  ],
};
