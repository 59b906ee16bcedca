import { DATABASE, SCHEMA, viewSql, type ServedTable } from './views.js';

const HEADER = '-- Written by "freightlake export synapse". Every statement may run again.';

const DATABASE_SQL = `-- Run in master. Only this collation lets a filter on text skip Parquet data. It is case-sensitive.
IF NOT EXISTS (SELECT 1 FROM sys.databases WHERE name = '${DATABASE}')
  CREATE DATABASE ${DATABASE} COLLATE Latin1_General_100_BIN2_UTF8;
GO
`;

const ACCESS_SQL = `-- Run in ${DATABASE}, with the sqlcmd variables MasterKeyPassword and GoldUrl.
IF NOT EXISTS (SELECT 1 FROM sys.symmetric_keys WHERE name = '##MS_DatabaseMasterKey##')
  CREATE MASTER KEY ENCRYPTION BY PASSWORD = '$(MasterKeyPassword)';
GO

IF NOT EXISTS (SELECT 1 FROM sys.database_scoped_credentials WHERE name = 'workspace_identity')
  CREATE DATABASE SCOPED CREDENTIAL workspace_identity WITH IDENTITY = 'Managed Identity';
GO

IF NOT EXISTS (SELECT 1 FROM sys.external_data_sources WHERE name = 'gold')
  CREATE EXTERNAL DATA SOURCE gold WITH (LOCATION = '$(GoldUrl)', CREDENTIAL = workspace_identity);
GO

-- Members can query the views without any role on the storage account.
IF NOT EXISTS (SELECT 1 FROM sys.database_principals WHERE name = 'report_reader')
  CREATE ROLE report_reader;
GO

GRANT SELECT ON SCHEMA::${SCHEMA} TO report_reader;
GRANT ADMINISTER DATABASE BULK OPERATIONS TO report_reader;
-- Valid as it stands, but Microsoft's T-SQL parser accepts it only as a string.
EXEC('GRANT REFERENCES ON DATABASE SCOPED CREDENTIAL::workspace_identity TO report_reader');
GO
`;

/** The files in the order in which they run, each with its database: serverless SQL reaches one at a time. */
export const SCRIPT_DATABASES = { '1-database.sql': 'master', '2-access.sql': DATABASE, '3-views.sql': DATABASE };

export function synapseScripts(tables: ServedTable[]): Record<keyof typeof SCRIPT_DATABASES, string> {
  return {
    '1-database.sql': `${HEADER}\n${DATABASE_SQL}`,
    '2-access.sql': `${HEADER}\n${ACCESS_SQL}`,
    '3-views.sql': `${HEADER}\n-- Run in ${DATABASE}.\n\n${tables.map(viewSql).join('\n')}`,
  };
}

/** Does what sqlcmd does: splits at `GO` and fills in `$(Name)`. Every variable stands inside a string. */
export function batchesOf(sql: string, variables: Record<string, string>): string[] {
  return sql
    .split(/^GO$/m)
    .map((batch) => batch.trim())
    .filter(Boolean)
    .map((batch) =>
      batch.replace(/\$\((\w+)\)/g, (text, name: string) => variables[name]?.replaceAll("'", "''") ?? text),
    );
}
