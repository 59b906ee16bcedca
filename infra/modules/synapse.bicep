// Only the serverless SQL endpoint is used. The postdeploy hook creates its database and views.
import { Common, grantToIdentity, roles, storageUrl } from 'shared.bicep'

param common Common
param deployerId string
param location string

var names = common.names

resource lake 'Microsoft.Storage/storageAccounts@2025-01-01' existing = {
  name: names.lake

  resource blobs 'blobServices' existing = {
    name: 'default'

    resource gold 'containers' existing = { name: 'gold' }

    // A workspace must name a file system of its own. Serverless SQL stores nothing in it.
    resource home 'containers' = { name: 'synapse' }
  }
}

resource workspace 'Microsoft.Synapse/workspaces@2021-06-01' = {
  name: names.synapse
  location: location
  tags: common.tags
  identity: { type: 'SystemAssigned' }
  properties: {
    azureADOnlyAuthentication: true
    sqlAdministratorLogin: 'sqladminuser'
    defaultDataLakeStorage: {
      resourceId: lake.id
      accountUrl: storageUrl(names.lake, 'dfs')
      filesystem: lake::blobs::home.name
    }
  }

  // This name and range mean "Azure services", which is how the Power BI service gets in.
  resource azureServices 'firewallRules' = {
    name: 'AllowAllWindowsAzureIps'
    properties: { startIpAddress: '0.0.0.0', endIpAddress: '0.0.0.0' }
  }

  resource administrator 'administrators' = {
    name: 'activeDirectory'
    properties: {
      administratorType: 'ActiveDirectory'
      login: 'deployer'
      sid: deployerId
      tenantId: tenant().tenantId
    }
  }
}

resource goldAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: lake::blobs::gold
  name: guid(lake::blobs::gold.id, workspace.id, roles.blobReader)
  properties: grantToIdentity(roles.blobReader, workspace.identity.principalId)
}
