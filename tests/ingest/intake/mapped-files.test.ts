import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { explainRun } from '../../../shared/run/explain.js';
import { inputFile } from '../../reading/support.js';
import { DEPOTS, parcels, parcelsLake } from '../../support/parcels.js';

function zip(members: Record<string, string | Uint8Array>, level: 0 | 6 = 6) {
  const entries = Object.entries(members).map(([name, content]) => [
    name,
    typeof content === 'string' ? strToU8(content) : content,
  ]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

const day = (id: string) => parcels(`${id},2026-01-05,D1,10,1`);
const LOG = 'select arrival, file_name, status from ops.processed_files_log order by arrival';

describe('a zip', () => {
  it('is read as a folder is, and only its members are kept', async () => {
    const lake = await parcelsLake();
    const week = zip({
      'out/day10.csv': day('P10'),
      'out/day2.csv': day('P2'),
      'out/inner.zip': zip({ 'odd.csv': 'a,b\n1,2\n' }),
      '__MACOSX/out/._day2.csv': 'x',
      'readme.pdf': 'x',
    });
    const { files } = await explainRun(lake.engine, { files: [inputFile('week.bin', week)] });
    expect(files.map(({ name, action }) => `${action} ${name}`)).toEqual([
      'load day2.csv',
      'load day10.csv',
      'refuse odd.csv',
    ]);

    await lake.drop({ 'week.zip': week });
    await lake.run(DEPOTS);
    expect(await lake.values(LOG)).toEqual([
      [1, 'day2.csv', 'LOADED'],
      [2, 'day10.csv', 'LOADED'],
      [3, 'odd.csv', 'REFUSED'],
      [4, 'depots.csv', 'LOADED'],
    ]);
    expect(await lake.engine.lake.storage.list('bronze/_originals')).toHaveLength(4);
    expect((await lake.run({ 'again.zip': week })).fileCounts).toMatchObject({ LOADED: 0, DUPLICATE: 3 });
  });

  it('is refused whole if damaged or too large, and taken once the limit allows', async () => {
    const lake = await parcelsLake({ limits: { maxFileBytes: 3000 } });
    const padded = (id: string) => day(id) + '\n'.repeat(2000);
    const damaged = zip({ 'c.csv': day('P3') }, 0);
    damaged.write('P4', damaged.indexOf('P3'));
    const { files } = await lake.attempt({
      'big.zip': zip({ 'a.csv': padded('P1'), 'b.csv': padded('P2') }),
      'bad.zip': damaged,
    });
    expect(files.map(({ message }) => message)).toEqual([
      expect.stringContaining('limits.maxFileBytes'),
      expect.stringContaining('c.csv fails its checksum'),
    ]);

    await lake.configure({});
    await lake.run();
    expect(await lake.values(LOG)).toEqual([
      [1, 'a.csv', 'LOADED'],
      [2, 'bad.zip', 'REFUSED'],
      [3, 'b.csv', 'LOADED'],
    ]);
  });
});

describe('a changed mapping', () => {
  const config = (kg: unknown) => ({ mappings: [{ files: 'w*.csv', source: 'parcels', columns: { kg } }] });
  const file = (id: string, header: string) => day(id).replace('kg', header);
  const KG = 'select kg from silver.parcels order by parcel_id';

  it('reads the kept files again, but for one that lacks a newly named header', async () => {
    const lake = await parcelsLake(config('Old'));
    await lake.run({ ...DEPOTS, 'w1.csv': file('P1', 'Old') });

    await lake.configure(config('New'));
    const { warnings } = await lake.run({ 'w2.csv': file('P2', 'New') });
    expect(warnings).toContainEqual(expect.stringMatching(/w1.csv keeps the rows of its first reading.*\["New", /));
    expect(await lake.values(KG)).toEqual([[10], [10]]);

    await lake.configure(config(['revision', 'New', 'Old']));
    const { files } = await lake.attempt({ 'x3.csv': 'a,b\n1,2\n' });
    expect(await lake.values(KG)).toEqual([[1], [1]]);
    expect(files[0].message).toContain('No file of this run matches mappings[0] ("w*.csv").');
  });
});
