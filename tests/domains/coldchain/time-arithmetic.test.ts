import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  assignments,
  coldchainLake,
  downloads,
  loggerAssignments,
  orders,
  probes,
  shipments,
  vehicles,
} from './support.js';

const HOLD = 450;
const SPAN = 3600;
/** Midnight falls in the middle, where the daily runs are cut. */
const ORIGIN = Date.parse('2026-03-01T23:30:00Z');
const SENSORS = ['front', 'door', 'logger'];
const at = (second) => new Date(ORIGIN + 1000 * second).toISOString();

/** Half of the times lie on a coarse grid, so that ends often meet exactly. */
const second = fc.oneof(
  fc.nat(SPAN),
  fc.nat(SPAN / 150).map((step) => 150 * step),
);
const reading = fc.record({
  sensor: fc.constantFrom(...SENSORS),
  taken: second,
  degrees: fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom(2, 4.5, 6.25, 8) },
    { weight: 1, arbitrary: fc.constantFrom(-999, -0.5, 1, 8.1, 14, 100, 100.1) },
  ),
  run: fc.nat(1),
});
const subject = fc.record({
  readings: fc.uniqueArray(reading, { selector: ({ sensor, taken }) => sensor + taken, maxLength: 40, size: 'max' }),
  windows: fc.array(
    fc
      .tuple(fc.boolean(), second, second)
      .map(([isTruck, a, b]) => ({ isTruck, start: Math.min(a, b), end: Math.max(a, b) })),
    { minLength: 1, maxLength: 4 },
  ),
  isOpen: fc.boolean(),
});

function stretchesOf(values, first) {
  const stretches = [];
  values.forEach((value, i) => {
    if (value && !values[i - 1]) stretches.push([first + i, first + i]);
    if (value) stretches.at(-1)[1]++;
  });
  return stretches;
}

/** Looks at each second in turn, and asks which readings hold in it. */
function countBySecond(all, windows) {
  const readings = all.filter(({ degrees }) => Math.abs(degrees) <= 100).toSorted((a, b) => a.taken - b.taken);
  const watching = (sensor) => windows.filter(({ isTruck }) => isTruck === (sensor !== 'logger'));
  const [first, last] = [Math.min(...windows.map(({ start }) => start)), Math.max(...windows.map(({ end }) => end))];
  const holding = (sensor, now) =>
    readings.findLast((each) => each.sensor === sensor && each.taken <= now && now < each.taken + HOLD);
  const seconds = Array.from({ length: last - first }, (_, i) =>
    SENSORS.filter((sensor) => watching(sensor).some(({ start, end }) => start <= first + i && first + i < end))
      .map((sensor) => holding(sensor, first + i)?.degrees)
      .filter((degrees) => degrees !== undefined),
  );
  const counted = readings
    .filter((each) =>
      watching(each.sensor).some(
        ({ start, end }) => (start <= each.taken && each.taken <= end) || holding(each.sensor, start) === each,
      ),
    )
    .map(({ degrees }) => degrees);
  const where = (condition) => stretchesOf(seconds.map(condition), first);
  const [high, low] = [where((now) => now.some((each) => each > 8)), where((now) => now.some((each) => each < 2))];
  const gaps = where((now) => now.length === 0);
  const lengths = (stretches) => stretches.map(([from, until]) => until - from);
  const total = (stretches) => lengths(stretches).reduce((a, b) => a + b, 0);
  const held = seconds.flat();
  const mean = (of) => held.reduce((sum, degrees) => sum + of(degrees), 0) / held.length;
  const covered = seconds.length - total(gaps);
  const verdict = [
    (total(high) + total(low) > 300 || Math.min(...counted) <= -0.5) && 'FAIL',
    (covered === 0 || covered < 0.6 * seconds.length) && 'INSUFFICIENT_DATA',
    counted.some((degrees) => degrees < 2 || degrees > 8) && 'REVIEW',
    'PASS',
  ].find(Boolean);
  const near = (value) => (Number.isFinite(value) ? expect.closeTo(value, 5) : null);
  return {
    verdict,
    reading_count: counted.length,
    listed: counted.length,
    min_temperature: near(Math.min(...counted)),
    max_temperature: near(Math.max(...counted)),
    minutes_above: near(total(high) / 60),
    minutes_below: near(total(low) / 60),
    longest_excursion_minutes: near(Math.max(0, ...lengths([...high, ...low])) / 60),
    coverage_pct: near((100 * covered) / seconds.length),
    longest_gap_minutes: near(Math.max(0, ...lengths(gaps)) / 60),
    mean_temperature: near(mean((degrees) => degrees)),
    mean_kinetic_temperature: near(
      10_000 / -Math.log(mean((degrees) => Math.exp(-10_000 / (degrees + 273.15)))) - 273.15,
    ),
    excursions: [...high.map((each) => `HIGH ${each}`), ...low.map((each) => `LOW ${each}`)].join(' '),
  };
}

test('every figure equals a second-by-second count, whichever run brings each reading', async () => {
  const [drawn] = fc.sample(fc.array(subject, { minLength: 150, maxLength: 150 }), {
    seed: Number(process.env.SEED ?? 16),
    numRuns: 1,
  });
  const subjects = drawn.map((each, n) => ({
    ...each,
    id: `S${100 + n}`,
    // Two assignments of a logger that start together would be one key.
    windows: each.windows.filter(({ start }, i, all) => all.findIndex((other) => other.start === start) === i),
  }));
  const lines = (part, keep, line) =>
    subjects.flatMap((each) => each[part].filter(keep).map((item, i) => line(each, item, i)));
  // The first run ends before midnight, so the second moves the end of the open windows into a new day.
  const runOf = ({ run, taken }) => (taken > 1700 ? 1 : run);
  const batch = (run) => ({
    [`probes-${run}.csv`]: probes(
      ...lines(
        'readings',
        (each) => runOf(each) === run && each.sensor !== 'logger',
        ({ id }, each) => `${id},${each.sensor},${at(each.taken)},${each.degrees}`,
      ),
    ),
    [`loggers-${run}.csv`]: downloads(
      ...lines(
        'readings',
        (each) => runOf(each) === run && each.sensor === 'logger',
        ({ id }, each) => `L${id},${at(each.taken)},${each.degrees}`,
      ),
    ),
  });
  const lake = await coldchainLake({ coldchain: { holdMinutes: HOLD / 60, minCoveragePct: 60, sharedTrucks: true } });
  await lake.run({
    'orders.csv': orders('O'),
    'vehicles.csv': vehicles(...subjects.map(({ id }) => id)),
    'types.csv': 'type_name,min_temperature,max_temperature,allowed_minutes\nRefrigerated,2,8,5',
    'shipments.csv': shipments(...subjects.map(({ id }) => `${id},O,Refrigerated,In Transit,1 06:00`)),
    'trucks.csv': assignments(
      ...lines(
        'windows',
        (each) => each.isTruck,
        ({ id, isOpen }, { start, end }, i) => `${id}-${i},${id},${id},${at(start)},${isOpen ? '' : at(end)},`,
      ),
    ),
    'assigned.csv': loggerAssignments(
      ...lines(
        'windows',
        (each) => !each.isTruck,
        ({ id }, { start, end }) => `L${id},${id},${at(start)},${at(end)},,,,`,
      ),
    ),
    ...batch(0),
  });
  await lake.run(batch(1));

  const found = await lake.rows(`
    select *,
      (select count(*) from gold.temperature_readings where subject_id = verdicts.subject_id and state <> 'FAULT') as listed,
      (
        select coalesce(string_agg(
          printf('%s %d,%d', direction, (epoch_ms(started_at) - ${ORIGIN}) // 1000, (epoch_ms(ended_at) - ${ORIGIN}) // 1000),
          ' ' order by direction, started_at
        ), '')
        from gold.temperature_excursions where subject_id = verdicts.subject_id
      ) as excursions
    from gold.temperature_verdicts as verdicts where subject_type = 'SHIPMENT' order by subject_id`);
  expect(Math.max(...subjects.flatMap(({ readings }) => readings.map(({ taken }) => taken)))).toBe(SPAN);
  expect(found).toMatchObject(
    subjects.map(({ id, readings, windows, isOpen }) => ({
      subject_id: id,
      ...countBySecond(
        readings,
        windows.map((each) => (isOpen && each.isTruck ? { ...each, end: SPAN } : each)),
      ),
    })),
  );
  expect(new Set(found.map(({ verdict }) => verdict)).size).toBe(4);
});
