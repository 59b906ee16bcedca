import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { INSTANT, type Column } from '../../../shared/lake/sql/text.js';

if (!process.env.CHDB_FOLDER) throw new Error('Run these tests with `bash .ci/checks/chdb.sh`, which installs chdb.');
// chdb reads only below its working folder, and the tests' lakes are in the temp folder.
process.chdir(tmpdir());
const { Session } = createRequire(join(process.env.CHDB_FOLDER, 'package.json'))('chdb');

const TYPES = {
  VARCHAR: 'String',
  BIGINT: 'Int64',
  INTEGER: 'Int32',
  SMALLINT: 'Int16',
  TINYINT: 'Int8',
  DOUBLE: 'Float64',
  FLOAT: 'Float32',
  BOOLEAN: 'Bool',
  DATE: 'Date32',
  [INSTANT]: 'DateTime64(6)',
};

export const chdbText = (text: string) => `'${text.replace(/['\\]/g, '\\$&').replaceAll('\0', '\\0')}'`;
export const chdbName = (name: string) => `"${name.replace(/["\\]/g, '\\$&')}"`;
export const chdbType = (type: string) => TYPES[type] ?? type.replace(/^DECIMAL\((\d+),/, 'Decimal($1, ');

/** ClickHouse, which reads Delta tables through delta-kernel-rs. */
export class Chdb {
  private readonly session = new Session();

  constructor() {
    this.session.query(`set session_timezone = 'UTC'`);
  }

  rows(sql: string): unknown[][] {
    const lines = this.session.query(sql, 'JSONCompactEachRow').split('\n');
    return lines.filter(Boolean).map((line) => JSON.parse(line));
  }

  columnsOf(folder: string): Column[] {
    return this.rows(`describe deltaLakeLocal(${chdbText(folder)})`).map(([name, type]) => ({
      name: String(name),
      type: String(type).replace(/^Nullable\((.*)\)$/, '$1'),
    }));
  }

  close() {
    this.session.cleanup();
  }
}
