import { Common, grant, grantToIdentity, roles } from 'shared.bicep'

param common Common
param deployerId string

var names = common.names

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.appIdentity
}

resource namespace 'Microsoft.EventHub/namespaces@2024-01-01' = {
  name: names.eventHubs
  location: common.location
  tags: common.tags
  // Basic allows no consumer group but the default.
  sku: { name: 'Standard', tier: 'Standard', capacity: 1 }
  properties: { disableLocalAuth: true, minimumTlsVersion: '1.2' }

  resource hub 'eventhubs' = {
    name: names.hub
    properties: { partitionCount: 4, messageRetentionInDays: 7 }

    resource consumers 'consumergroups' = { name: names.consumerGroup }
  }
}

resource appAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: namespace::hub
  name: guid(namespace::hub.id, appIdentity.id, roles.eventHubsReceiver)
  properties: grantToIdentity(roles.eventHubsReceiver, appIdentity.properties.principalId)
}

resource deployerAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: namespace::hub
  name: guid(namespace::hub.id, deployerId, roles.eventHubsSender)
  properties: grant(roles.eventHubsSender, deployerId)
}
