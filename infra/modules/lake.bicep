import { Common, grant, grantToIdentity, keylessStorage, roles } from 'shared.bicep'

param common Common
param deployerId string

var softDelete = { enabled: true, days: 7 }
var writerRoles = [roles.blobContributor, roles.tableContributor]
var names = common.names

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.appIdentity
}

resource eventGridIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.eventGridIdentity
}

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: names.lake
  location: common.location
  tags: common.tags
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: { ...keylessStorage, isHnsEnabled: true, accessTier: 'Hot' }

  resource blobs 'blobServices' = {
    name: 'default'
    properties: { deleteRetentionPolicy: softDelete, containerDeleteRetentionPolicy: softDelete }

    resource containers 'containers' = [for name in ['raw', 'bronze', 'silver', 'gold', 'control']: { name: name }]
  }

  resource queues 'queueServices' = {
    name: 'default'

    resource uploads 'queues' = { name: names.uploadQueue }
  }

  resource tables 'tableServices' = {
    name: 'default'

    resource records 'tables' = [for name in ['watermarks', 'runs', 'alerts']: { name: name }]
  }
}

// The queue role covers the account because the Functions host creates the poison queue itself.
resource appAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [...writerRoles, roles.queueContributor]: {
    scope: account
    name: guid(account.id, appIdentity.id, role)
    properties: grantToIdentity(role, appIdentity.properties.principalId)
  }
]

resource deployerAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in writerRoles: {
    scope: account
    name: guid(account.id, deployerId, role)
    properties: grant(role, deployerId)
  }
]

resource eventGridAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: account
  name: guid(account.id, eventGridIdentity.id, roles.queueSender)
  properties: grantToIdentity(roles.queueSender, eventGridIdentity.properties.principalId)
}
