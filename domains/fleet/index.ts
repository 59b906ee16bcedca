import { z } from 'zod';
import { DEAD_LETTERS } from '../../shared/catalog/sources/dead-letters.js';
import { readSources } from '../../shared/catalog/sources/source-files.js';
import type { ServedDomain } from '../../shared/serve/served-domain.js';
import { generate } from './generate.js';

const folder = new URL('.', import.meta.url);

export const fleet: ServedDomain = {
  name: 'fleet',
  title: 'Fleet',
  description: 'Operations and emissions, from delivery events and truck telemetry.',
  folder,
  sources: [...readSources(folder), DEAD_LETTERS],
  generate,
  pages: async () => (await import('./pages/index.js')).fleetPages,
  report: async () => (await import('./report.js')).fleetReport,
  settings: z.strictObject({
    fuelReadings: z
      .enum(['interval', 'cumulative'])
      .default('interval')
      .describe('Whether fuel_used and co2_emitted count from the reading before, or from the start of the trip.'),
    maintenanceDays: z
      .int()
      .positive()
      .default(180)
      .describe(
        'A truck is overdue when the fleet’s latest delivery is more days than this after its last maintenance.',
      ),
    driftCelsius: z
      .number()
      .positive()
      .default(3)
      .describe('A smaller rise in a truck’s engine temperature is no drift.'),
    driftFuelPct: z.number().positive().default(10).describe('A smaller rise in a truck’s fuel per km is no drift.'),
    co2eKgPerLitre: z
      .number()
      .nonnegative()
      .default(3.18183)
      .describe('The CO₂e of a litre of fuel, well to wheel. The default is for diesel.'),
  }),
  headline: `
    select
      sum(delivery_count) as "Deliveries",
      sum(total_distance_km) as "Distance, km",
      ratio(sum(fuel_distance_km), sum(distance_fuel_liters)) as "Km per litre",
      pct(sum(measured_count), sum(delivery_count - cancelled_count)) as "Trips measured, %",
      sum(total_co2_emitted_kg) / 1000 as "CO₂, tonnes",
      sum(co2e_kg) / 1000 as "CO₂e, tonnes",
      count(*) filter (maintenance_status = 'OVERDUE') as "Trucks overdue for maintenance"
    from gold.fleet_truck_performance`,
};
