// The Functions host's own state: its package, locks, Event Hubs checkpoints and Durable history.
import { Common, grantToIdentity, keylessStorage, roles } from 'shared.bicep'

param common Common

var names = common.names

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.appIdentity
}

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: names.hostStorage
  location: common.location
  tags: common.tags
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: keylessStorage

  resource blobs 'blobServices' = {
    name: 'default'

    resource packages 'containers' = { name: names.packageContainer }
  }
}

resource appAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [roles.blobOwner, roles.queueContributor, roles.tableContributor]: {
    scope: account
    name: guid(account.id, appIdentity.id, role)
    properties: grantToIdentity(role, appIdentity.properties.principalId)
  }
]
