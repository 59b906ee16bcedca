import { Common, grantToIdentity, nameInVault, roles } from 'shared.bicep'

param common Common

@description('The app settings to store, each of which is a key of `values`.')
param settingNames string[]

@secure()
param values object

var names = common.names

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.appIdentity
}

resource vault 'Microsoft.KeyVault/vaults@2024-11-01' = {
  name: names.vault
  location: common.location
  tags: common.tags
  properties: {
    tenantId: tenant().tenantId
    sku: { family: 'A', name: 'standard' }
    enableRbacAuthorization: true
    softDeleteRetentionInDays: 7
  }

  resource stored 'secrets' = [
    for setting in settingNames: {
      name: nameInVault(setting)
      properties: { value: values[setting] }
    }
  ]
}

resource appAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: vault
  name: guid(vault.id, appIdentity.id, roles.keyVaultSecretsUser)
  properties: grantToIdentity(roles.keyVaultSecretsUser, appIdentity.properties.principalId)
}
