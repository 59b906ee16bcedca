-- Written by "freightlake export synapse". Every statement may run again.
-- Run in freightlake, with the sqlcmd variables MasterKeyPassword and GoldUrl.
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

GRANT SELECT ON SCHEMA::dbo TO report_reader;
GRANT ADMINISTER DATABASE BULK OPERATIONS TO report_reader;
-- Valid as it stands, but Microsoft's T-SQL parser accepts it only as a string.
EXEC('GRANT REFERENCES ON DATABASE SCOPED CREDENTIAL::workspace_identity TO report_reader');
GO
