import { expect, test } from 'vitest';
import { domains } from '../../../domains/index.js';
import { read } from '../../reading/support.js';

const sources = domains.flatMap((domain) => domain.sources);

const berlinger = (device: string, conf: string, history: string, rows: string) =>
  `Device: ${device}\nVers: 1.0\nConf:\n Serial: TAG00417\n${conf}\n Alarm:\n  1:\n   Type: 2, T AL: 8.0, t AL: 30\n${history}Data:
\tyyyy-MM-dd hh:mm\tT\tOut of limits\n${rows}\nCert:\n Vers: 1.0\nSig: 0a1b\n`.replaceAll('\n', '\r\n');

const rotronic = (unit: string, rows: string) =>
  `[#I]Device Description\t\t\t\nVan 3\t\t\t\n\n[#S]Device Information\t\t\t\nSerial Number = A19000417\t\t\t\n\n[#1]\t\t\t
Humidity = %rh\t\t\t\n[#2]\t\t\t\nTemperature = ${unit}\t\t\t\n\n[#H]\t\t\t\nDate\tTime\tHumidity\tTemperature\n\t\t\t\n[#D]\t\t\t\n${rows}`;

const tinytag = (properties: string, rows: string) =>
  `,Time,1,2\nS/N,,700417,700417\nType,,TGP-4500,TGP-4500\nDescription,,Van 3,Van 3\nProperty,,${properties}\n${rows}`;

const SERIAL = '(LGR S/N: 20900417, SEN S/N: 20900417)';

// Each holds 5 °C at 2026-02-03 23:50 UTC, and 10 °C twenty minutes later.
const DOWNLOADS: [title: string, logger: string, content: string | Buffer, name?: string][] = [
  [
    'Q-tag',
    'TAG00417',
    berlinger('Q-tag CLm doc', ' Zone: 5.50', '', '\t2026-02-04 05:20\t5.0\t\n\t2026-02-04 05:40\t10.0\tx'),
  ],
  [
    'Fridge-tag in °F, with 60 days of history and short rows',
    'TAG00417',
    berlinger(
      'Q-tag Fridge-tag 2 L',
      ' Zone: 0.00\n Temp unit: F',
      `Hist:\n${' 1:\n  Date: 2026-02-03\n  Min T: +41.0, TS Min T: 00:42\n  Alarm:\n   0:\n    t Acc: 0\n'.repeat(120)}`,
      '\t2026-02-03 23:45\t--.-\tx\n\t2026-02-03 23:50\t41.0\n\t2026-02-04 00:10\t50.0\tx',
    ),
  ],
  [
    'HOBOware in °F and Windows-1252, with an event',
    '20900417',
    Buffer.from(
      `"Plot Title: Van 3"\n"#","Date Time, GMT-05:00","Temp, °F ${SERIAL}","RH, % ${SERIAL}","DewPt, °F ${SERIAL}","Host Connected (LGR S/N: 20900417)"
1,02/03/26 06:50:00 PM,41.000,60.1,28.2,\n2,02/03/26 06:55:12 PM,,,,Logged\n3,02/03/26 07:10:00 PM,50.000,61.0,37.1`,
      'latin1',
    ),
  ],
  [
    'HOBOware with the day first, and the time apart',
    '20900417',
    `"Plot Title: Van 3"\n"#";"Date";"Time, GMT+00:00";"Temp, °C ${SERIAL}"\n1;03.02.26;23:50:00;5,0\n2;04.02.26;00:10:00;10,0`,
  ],
  [
    'HOBOware with decimal commas',
    '20900417',
    `"Plot Title: Van 3"\n"#";"Date Time, GMT+00:00";"Temp, °C ${SERIAL}"\n1;03.02.26 23:50:00;5,000\n2;04.02.26 00:10:00;10,000`,
  ],
  [
    'HOBOware with the year first, and no serial number',
    'Van 3',
    '"Plot Title: Van 3"\nDate Time,Temp (°C) c:1,RH (%) c:1 2\n26.02.03 23:50:00,5.000,60.1\n26.02.04 00:10:00,10.000,61.0',
  ],
  [
    'HOBOmobile',
    '20900417',
    '"Serial Number:20900417"\n\n"Date Time, GMT -0400","Temp, (*F)","Host Connect","EOF"\n2026-02-03 19:50:00,41.00,,\n2026-02-03 20:10:00,50.00,,',
  ],
  [
    'HOBOconnect',
    '21300417',
    '#,Date-Time (CET),Ch: 1 - Temperature   (°C ),Host Connected,End of File\n1,02/04/2026 00:50:00,5.00,,\n2,02/04/2026 01:10:00,10.00,,\n3,02/04/2026 01:12:41,,Logged,Logged',
    '21300417 2026-02-04 01_12_41 CET.csv',
  ],
  [
    'Tinytag',
    '700417',
    tinytag('Temperature,Humidity', '1,2026-02-03 23:50:00,5.000,53.4\n2,2026-02-04 00:10:00,10.000,53.1'),
  ],
  [
    'Tinytag with units',
    '700417',
    tinytag(
      'Temperature,Humidity',
      '1,03/02/2026 23:50:00,5.000 °C,53.4 %RH\n2,04/02/2026 00:10:00,10.000 °C,53.1 %RH',
    ),
  ],
  [
    'Tinytag in °F',
    '700417',
    tinytag('Temperature,Dew Point', '1,2026-02-03 23:50:00,41.0 °F,30.0 °F\n2,2026-02-04 00:10:00,50.0 °F,31.0 °F'),
  ],
  ['Rotronic', 'A19000417', rotronic('°C', '03/02/2026\t23:50:00\t41.8\t5\n04/02/2026\t00:10:00\t40.2\t10'), 'van.xls'],
  [
    'Rotronic in °F',
    'A19000417',
    rotronic('°F', '02/03/2026\t11:50:00 PM\t41.8\t41\n02/04/2026\t12:10:00 AM\t40.2\t50'),
  ],
];

async function readings(content: string | Buffer, name?: string, settings = {}) {
  const { typed, outcome } = await read(content, { name, sources, settings });
  expect(outcome).toMatchObject({ status: 'loaded', unreadable: {} });
  const rows = await typed('logger_id, "timestamp", temperature, _reject_reason, _left_out');
  return rows.filter((row) => row._left_out === null).map((row) => Object.values(row).slice(0, -1));
}

test.each(DOWNLOADS)('%s is read with no setting', async (_title, logger, content, name) => {
  expect(await readings(content, name)).toEqual([
    [logger, '2026-02-03T23:50:00.000Z', 5, null],
    [logger, '2026-02-04T00:10:00.000Z', 10, null],
  ]);
});

test("a stated zone beats the setting, and a user's own mapping beats the built-in one", async () => {
  const [, , content] = DOWNLOADS[0];
  const [builtIn] = sources.find(({ name }) => name === 'logger_readings')!.mappings!;
  const copy = { ...builtIn, timeZone: 'UTC', columns: { ...builtIn.columns, logger_id: { value: 'Mine' } } };
  const first = async (settings: object) => (await readings(content, undefined, settings))[0].slice(0, 2);
  expect(await first({ timeZone: 'America/Denver' })).toEqual(['TAG00417', '2026-02-03T23:50:00.000Z']);
  expect(await first({ mappings: [copy] })).toEqual(['Mine', '2026-02-04T05:20:00.000Z']);
});
