import { PermanentError, RefusedFileError, messageOf } from '../../base/errors.js';
import { INSTANT, literal, pathList, type Column } from '../../lake/sql/text.js';
import { checkLimit, pastLimit } from '../input/limits.js';
import { withOffset } from '../values/times.js';
import type { Candidate, Piece, ReadContext } from './format.js';

const ROW_TOO_LONG = 'row past the limit';
const FRACTIONAL = /^(FLOAT|DOUBLE|DECIMAL)/;

async function refusingDamage<T>({ limits }: Omit<ReadContext, 'size'>, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const message = messageOf(error);
    if (message.endsWith(ROW_TOO_LONG)) throw pastLimit(limits, 'maxRowBytes');
    // The file is on local disk by now, so reading past its end is a fault of the file.
    if (!(error instanceof PermanentError) && !message.startsWith('IO Error')) throw error;
    const cause = (message.split('\n')[0] ?? '').replace(/(["']).*\1/, 'the file');
    throw new RefusedFileError(`The Parquet data is cut off or damaged (${cause}).`);
  }
}

async function open(context: Omit<ReadContext, 'size'>): Promise<{ paths: string; scan: string; columns: Column[] }> {
  const paths = pathList([await context.file.localPath()]);
  const scan = `read_parquet(${paths}, hive_partitioning = false)`;
  return { paths, scan, columns: await refusingDamage(context, context.session.describe(`from ${scan}`)) };
}

export async function parquetCandidate(context: Omit<ReadContext, 'size'>): Promise<Candidate> {
  const { columns } = await open(context);
  return { header: columns.map(({ name }) => name), form: { format: 'parquet' } };
}

function asText(value: string, type: string, timeZone = 'UTC'): string {
  // A data frame keeps whole numbers as doubles once one of them is missing.
  if (type === 'DOUBLE' || type === 'FLOAT')
    return `if(${value} = trunc(${value}) and abs(${value}) <= ${2 ** 53}, ${value}::bigint::varchar, ${value}::varchar)`;
  // A date column takes the day as written.
  if (type === INSTANT && timeZone !== 'UTC')
    return `if(isfinite(${value}), ${withOffset(value, timeZone)}, ${value}::varchar)`;
  if (/^(STRUCT|MAP|UNION)|\]$/.test(type)) return `to_json(${value})::varchar`;
  if (type === 'BLOB') return `coalesce(try(decode(${value})), ${value}::varchar)`;
  return `${value}::varchar`;
}

export async function* parquetPieces(context: ReadContext): AsyncGenerator<Piece> {
  const { session, limits, size } = context;
  const { paths, scan, columns } = await open(context);
  const [bytes] = await refusingDamage(
    context,
    session.values<number | null>(`select sum(total_uncompressed_size) from parquet_metadata(${paths})`),
  );
  checkLimit(limits, 'maxFileBytes', Number(bytes));

  const names = columns.map((_, i) => `c${i}`);
  const texts = columns.map(({ type }, i) => `nullif(${asText(`c${i}`, type, context.timeZone)}, '') as c${i}`);
  const textsSql = (range: string): string =>
    `select ${texts.join(', ')} from (from ${scan} ${range}) stored(${names.join(', ')})`;
  // Decodes every value once, so that damage shows here. Dictionaries can also hide far more text than they store.
  const rowBytes = `list_sum([${names.map((name) => `strlen(${name})`).join(', ')}])`;
  const [totals] = await refusingDamage(
    context,
    session.rows<{ rows: number; bytes: number | null }>(
      `select count(*) as rows, sum(if(size > ${limits.maxRowBytes}, error(${literal(ROW_TOO_LONG)}), size)) as bytes
       from (select ${rowBytes} as size from (${textsSql('')}))`,
    ),
  );
  checkLimit(limits, 'maxFileBytes', Number(totals?.bytes));

  const rows = totals?.rows ?? 0;
  const step = Math.max(1, Math.min(size.rows, Math.floor((size.bytes * rows) / (totals?.bytes || 1))));
  const keys = columns.map(({ name }) => name);
  const figures = columns.flatMap(({ type }, i) => (FRACTIONAL.test(type) ? [i] : []));
  for (let offset = 0; offset < rows; offset += step) {
    yield {
      bulk: () => Promise.resolve({ keys, sql: textsSql(`limit ${step} offset ${offset}`), figures }),
      records: () => {
        throw new RefusedFileError('The Parquet data is damaged.');
      },
    };
  }
}
