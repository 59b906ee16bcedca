import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { temperatureReport } from '../../../domains/coldchain/printed/page.js';
import { withdraw } from '../../transform/corrections/crates.js';
import {
  alertsOf,
  assignments,
  coldchainLake,
  decisions,
  downloads,
  loggerAssignments,
  orders,
  probes,
  shipments,
  vehicles,
} from './support.js';

const byId = (rows) => Object.fromEntries(rows.map(([id, ...values]) => [id, values]));

test('each subject gets its range and its windows from the right place', async () => {
  const lake = await coldchainLake({ coldchain: { defaultType: 'ambient' } });
  const files = {
    'orders.csv': orders('O'),
    'vehicles.csv': vehicles('1', '2', '3', '4', '5'),
    'types.csv': `type_name,min_temperature,max_temperature,heat_limit,valid_from
      Pharmaceutical,2,8,30,\nPharmaceutical,3,7,,2026-03-02\nCells,-190,-140,,\nLater,0,1,,2026-04-01\nOdd,0,1,warm,`,
    'thaw-types.csv': 'type_name,min_temperature,max_temperature,freeze_limit,allowed_minutes\nRefrigerated,2,8,,90',
    'lenient-types.csv': 'type_name,allowed_minutes\nPerishable,15',
    'capped-types.csv': 'type_name,max_temperature,valid_from\nDry Goods,30,\nDry Goods,-20,2026-05-01',
    'shipments.csv': shipments(
      ...['RETURNED,O,Pharmaceutical,Delivered,1 10:00', 'RETURNED,O,Pharmaceutical,Returned,2 10:00'],
      ...['BROUGHT_BACK,O,Refrigerated,Failed Delivery,1 09:00', 'BROUGHT_BACK,O,Refrigerated,Returned,1 10:00'],
      ...['RETRIED,O,Frozen,Failed Delivery,2 08:30', 'RETRIED,O,Frozen,In Transit,2 09:00'],
      ...[
        'JUST_LEFT,O,Pharmaceutical,In Transit,2 11:00',
        'PLANNED,O,Frozen,Assigned,1 06:00',
        'EARLY,O,Later,Created,1 06:00',
      ],
      'OWN,O,Pharmaceutical,Delivered,1 09:00',
    ),
    'trucks.csv': assignments(
      ...['A,RETURNED,1,1 08:00,,', 'B,BROUGHT_BACK,2,1 08:00,,', 'C,RETRIED,3,2 08:00,3 08:00,'],
      ...['D,JUST_LEFT,4,2 11:00,,', 'E,PLANNED,5,3 08:00,3 09:00,'],
    ),
    'probes.csv': probes(
      ...['1,,1 08:00,5', '1,,1 10:00,30', '2,a,1 08:00,5', '2,b,1 08:00,-3', '2,b,1 09:30,5'],
      ...['3,,2 08:00,-20', '3,,2 08:10,-999'],
    ),
    'assigned.csv': loggerAssignments(
      ...['L1,OWN,,,,-2,6,', 'L1,OWN_AND_TYPE,,,Pharmaceutical,-2,,', 'L1,TYPO,,,Frozn,,,', 'L2,COLD,,,Cells,,,'],
      ...['L1,TWO,,,,0,9,', 'L4,TWO,,,,-5,4,', 'OWN,DROPPED,,,Frozen,,,Cancelled', 'L1,UNREADABLE,,,,cold,8,'],
    ),
    'downloads.csv': downloads(
      ...['L1,1 08:00,-1', 'L1,1 08:30,5', 'L1,1 11:00,5', 'L2,1 08:00,-150', 'L2,1 09:00,101', 'L2,1 09:30,-160'],
      ...['OWN,2 11:00,20', 'OWN,2 12:00,25', 'ONCE,1 08:00,20'],
    ),
    'decisions.csv': decisions(
      'OWN_AND_TYPE,release,QA,3 08:00',
      'OWN_AND_TYPE,Reject,QP,3 09:00',
      'COLD,maybe,QA,3 08:00',
    ),
  };
  const { warnings } = await lake.run(files);
  expect(
    byId(
      await lake.values(`
        select if(subject_type = 'LOGGER', 'logger ', '') || subject_id, verdict, min_threshold, max_threshold, allowed_minutes,
          freeze_limit, heat_limit, strftime(started_at, '%-d %H:%M') || ' to ' || strftime(ended_at, '%-d %H:%M')
        from gold.temperature_verdicts`),
    ),
  ).toEqual({
    // The heat limit is met in the window's last instant, and the file left the built-in freeze limit.
    RETURNED: ['FAIL', 2, 8, 60, -0.5, 30, '1 08:00 to 1 10:00'],
    // An empty cell cleared the freeze limit, and 90 minutes do not exceed 90.
    BROUGHT_BACK: ['REVIEW', 2, 8, 90, null, null, '1 08:00 to 1 10:00'],
    RETRIED: ['INSUFFICIENT_DATA', null, -18, 60, null, null, '2 08:00 to 2 12:00'],
    JUST_LEFT: ['INSUFFICIENT_DATA', 3, 7, 60, -0.5, null, '2 11:00 to 2 12:00'],
    PLANNED: ['INSUFFICIENT_DATA', null, -18, 60, null, null, null],
    EARLY: ['INSUFFICIENT_DATA', 15, 25, 60, null, null, null],
    OWN: ['PASS', -2, 6, 60, null, null, '1 08:00 to 1 09:00'],
    OWN_AND_TYPE: ['FAIL', -2, 8, 60, -0.5, 30, '1 08:00 to 1 11:00'],
    TYPO: ['FAIL', 15, 25, 60, null, null, '1 08:00 to 1 11:00'],
    TWO: ['FAIL', 0, 4, 60, null, null, '1 08:00 to 1 11:00'],
    COLD: ['PASS', -190, -140, 60, null, null, '1 08:00 to 1 09:30'],
    'logger OWN': ['PASS', 15, 25, 60, null, null, '2 11:00 to 2 12:00'],
    'logger ONCE': ['INSUFFICIENT_DATA', 15, 25, 60, null, null, '1 08:00 to 1 08:00'],
  });
  expect(
    byId(
      await lake.values(`
        select shipment_id, shipment_type, verdict, max_threshold, minutes_out_of_range from gold.shipment_analytics
        where shipment_id in ('BROUGHT_BACK', 'JUST_LEFT', 'EARLY')`),
    ),
  ).toEqual({
    BROUGHT_BACK: ['Refrigerated', 'REVIEW', 8, 90],
    JUST_LEFT: ['Pharmaceutical', 'INSUFFICIENT_DATA', 7, null],
    EARLY: ['Later', 'INSUFFICIENT_DATA', null, null],
  });
  // A file without a limit's column leaves the built-in one, unless that would make the range empty.
  expect(
    await lake.values(`
      select min_temperature, max_temperature, allowed_minutes from silver.shipment_types
      where type_code in ('DRY_GOODS', 'PERISHABLE') order by type_code, valid_from nulls first`),
  ).toEqual([
    [-10, 30, 60],
    [null, -20, 60],
    [0, 4, 15],
  ]);
  expect(warnings.join('\n')).toMatch(/no shipment type "Frozn"[^]*loggers of TWO were assigned different/);
  expect(
    await lake.values(
      "select source_table, rejection_reason from bronze.rejected_records where rejection_reason not like 'OUTLIER%' order by 1",
    ),
  ).toEqual([
    ['logger_assignments', 'SCHEMA_VALIDATION_FAILED'],
    ['shipment_types', 'SCHEMA_VALIDATION_FAILED'],
    ['temperature_decisions', 'BUSINESS_RULE_VIOLATION'],
  ]);

  // JUST_LEFT's gap is shorter than a reading holds, and PLANNED and EARLY have no window.
  const alerts = await alertsOf(lake, 'gold.temperature_verdicts');
  expect(alerts.map(({ title }) => title.split(' ').slice(0, 3).join(' '))).toEqual([
    ...['OWN_AND_TYPE', 'RETURNED', 'TWO', 'TYPO'].map((id) => `FAIL: shipment ${id}`),
    'INSUFFICIENT_DATA: logger ONCE',
    'INSUFFICIENT_DATA: shipment RETRIED',
  ]);
  expect(alerts.at(-1).detail).toBe(
    'Readings cover 50% of the time, where 90% is needed, and the longest gap is 120 minutes.',
  );

  const report = (id, type?) => temperatureReport(lake.engine, id, { type });
  const filesIn = async (id) => {
    const { html } = await report(id);
    return Object.keys(files).filter((name) => html.includes(createHash('sha256').update(files[name]).digest('hex')));
  };
  expect(await filesIn('BROUGHT_BACK')).toEqual(['thaw-types.csv', 'shipments.csv', 'trucks.csv', 'probes.csv']);
  expect(await filesIn('OWN_AND_TYPE')).toEqual(['types.csv', 'assigned.csv', 'downloads.csv', 'decisions.csv']);
  expect((await report('OWN_AND_TYPE')).html).toMatch(/REJECT<[^]*RELEASE \(superseded\)/);
  for (const id of ['ONCE', 'PLANNED', 'JUST_LEFT'])
    expect((await report(id)).html).not.toMatch(/NaN|undefined|Infinity/);
  expect((await report('OWN', 'LOGGER')).reason).toContain('from 20 to 25 °C');
  await expect(report('OWN')).rejects.toThrow('both a shipment and a logger');
  await expect(report('L2')).rejects.toThrow('Name one: COLD.');
  await expect(report('RETRYED')).rejects.toThrow('Did you mean "RETRIED"?');
  await lake.configure({});
  expect((await report('COLD')).html).toContain('have changed since this verdict');
});

test('a batch recomputes only the subjects that it touches and the open ones, and a change or a conflict makes a decision stale', async () => {
  const lake = await coldchainLake();
  const done = ['KEPT', 'READ', 'MOVED', 'LIMITED', 'AGAIN', 'DISPUTED'];
  const loggers = ['NEAR', 'FAULT', 'HELD', 'BEFORE'];
  await lake.run({
    'orders.csv': orders('O'),
    'vehicles.csv': vehicles(...done, 'OPEN'),
    'shipments.csv': shipments(
      ...done.map((id) => `${id},O,${id === 'LIMITED' ? 'Perishable' : 'Refrigerated'},Delivered,1 10:00`),
      'OPEN,O,Refrigerated,In Transit,1 08:00',
    ),
    'trucks.csv': assignments(...[...done, 'OPEN'].map((id) => `${id},${id},${id},1 08:00,,`)),
    'probes.csv': probes(...[...done, 'OPEN'].flatMap((id) => [`${id},,1 08:00,3`, `${id},,1 10:00,3`])),
    'assigned.csv': loggerAssignments(...loggers.map((id) => `${id},${id},1 08:30,1 09:30,Refrigerated,,,`)),
    'first.csv': downloads(
      ...loggers.flatMap((id) => ['1 07:00', '1 08:00', '1 09:00'].map((time) => `${id},${time},5`)),
    ),
    'decisions.csv': decisions(...[...done, 'UNSEEN'].map((id) => `${id},RELEASE,QA,1 11:00`)),
  });
  const stale = async () =>
    (await lake.values('select subject_id from gold.temperature_verdicts where is_decision_stale order by 1')).flat();
  expect(await stale()).toEqual([]);

  // KEPT's truck drives on without it, and OPEN's sends nothing.
  const { steps } = await lake.run({
    'more.csv': probes('READ,,1 09:00,4', 'AGAIN,,1 09:00,4', 'KEPT,,1 14:00,20', 'KEPT,,1 08:00,3'),
  });
  const recomputed = Object.fromEntries(steps.map(({ step, rows }) => [step, rows]));
  expect(recomputed).toMatchObject({
    'gold.temperature_windows': 1,
    'gold.temperature_verdicts': 3,
    'gold.shipment_analytics': 4,
  });
  expect(
    await lake.values(`select verdict, longest_gap_minutes from gold.temperature_verdicts where subject_id = 'OPEN'`),
  ).toEqual([['INSUFFICIENT_DATA', 120]]);
  expect(await stale()).toEqual(['AGAIN', 'READ']);

  await lake.run({
    'moved.csv': assignments('MOVED,MOVED,MOVED,1 08:30,,', 'KEPT,KEPT,KEPT,1 08:00,1 10:00,Completed'),
    'types.csv': 'type_name,min_temperature,max_temperature,valid_from\nPerishable,0,5,\nRefrigerated,4,8,2026-03-02',
    'unseen.csv': downloads('UNSEEN,1 08:00,5'),
    'disputed.csv': probes('DISPUTED,,1 10:00,12'),
    'second.csv': downloads('NEAR,1 09:00,6', 'FAULT,1 09:00,-999', 'HELD,1 08:00,-4', 'BEFORE,1 07:00,12'),
    'decided-again.csv': decisions('AGAIN,REJECT,QA,2 08:00', 'READ,RELEASE,QA,1 11:00'),
  });
  expect(await stale()).toEqual(['DISPUTED', 'LIMITED', 'MOVED', 'READ', 'UNSEEN']);
  // A conflicting repeat asks for a review if it is out of range and its reading counts. It moves no figure.
  expect(
    await lake.values(`
      select subject_id, reading_count, min_temperature, max_temperature
      from gold.temperature_verdicts where verdict = 'REVIEW' order by 1`),
  ).toEqual([
    ['DISPUTED', 2, 3, 3],
    ['HELD', 2, 5, 5],
  ]);
  expect((await temperatureReport(lake.engine, 'HELD')).html).toMatch(
    /1 of its readings came again[^]*Conflicting repeat[^]*second\.csv/,
  );
  // A withdrawal gives a decision back what it saw, and renews no other.
  await withdraw(lake, 'disputed.csv');
  expect(await stale()).toEqual(['LIMITED', 'MOVED', 'READ', 'UNSEEN']);
  const contents = await lake.contents();
  await lake.rebuild();
  expect(await lake.contents()).toEqual(contents);
});
