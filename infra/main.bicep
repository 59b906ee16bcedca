targetScope = 'subscription'

import { eventHubsHost, namesFor, storageUrl } from 'modules/shared.bicep'

@description('Names the resource group, and tags everything in it.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('The object id of whoever deploys. They may use the lake, send events and administer Synapse.')
@minLength(36)
param deployerId string

param useEventHubs bool = true
param useSynapse bool = true

@description('Where Synapse goes, if the region of everything else takes no new SQL servers.')
param synapseLocation string = ''

@description('The Event Grid system topic that the lake has already, if any. A storage account can have only one.')
param existingSystemTopic string = ''

@description('A major version of Node that Flex Consumption supports.')
param nodeVersion string = '24'

@description('How long events may wait for a run. Longer is cheaper.')
@minValue(1)
@maxValue(60)
param eventMinutes int = 1

@description('Who Azure Monitor mails when a run fails or runs stop. Without it, those alerts show only in the portal.')
param alertEmail string = ''

@description('Instances kept warm for Durable Functions. They are billed while idle.')
@minValue(0)
param alwaysReadyInstances int = 0

@secure()
param postgresUrl string = ''

@secure()
param smtpUrl string = ''

@secure()
param webhookUrl string = ''

var names = namesFor(uniqueString(subscription().id, environmentName, location))
var tags = { 'azd-env-name': environmentName }
var common = { names: names, location: location, tags: tags }
var secrets = { FREIGHTLAKE_POSTGRES: postgresUrl, FREIGHTLAKE_SMTP: smtpUrl, FREIGHTLAKE_WEBHOOK: webhookUrl }
var secretSettings = filter(objectKeys(secrets), name => !empty(secrets[name]))

resource group 'Microsoft.Resources/resourceGroups@2025-04-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module identities 'modules/identities.bicep' = {
  scope: group
  params: { common: common }
}

module lake 'modules/lake.bicep' = {
  scope: group
  params: { common: common, deployerId: deployerId }
  dependsOn: [identities]
}

module host 'modules/host-storage.bicep' = {
  scope: group
  params: { common: common }
  dependsOn: [identities]
}

module monitoring 'modules/monitoring.bicep' = {
  scope: group
  params: { common: common, alertEmail: alertEmail }
  dependsOn: [identities]
}

module vault 'modules/key-vault.bicep' = {
  scope: group
  params: { common: common, settingNames: secretSettings, values: secrets }
  dependsOn: [identities]
}

module events 'modules/event-hubs.bicep' = if (useEventHubs) {
  scope: group
  params: { common: common, deployerId: deployerId }
  dependsOn: [identities]
}

module app 'modules/function-app.bicep' = {
  scope: group
  params: {
    common: common
    alwaysReadyInstances: alwaysReadyInstances
    nodeVersion: nodeVersion
    useEventHubs: useEventHubs
    eventMinutes: eventMinutes
    secretSettings: secretSettings
  }
  dependsOn: [lake, host, monitoring, vault, events]
}

module uploads 'modules/event-grid.bicep' = {
  scope: group
  params: { common: common, topicName: empty(existingSystemTopic) ? names.uploadTopic : existingSystemTopic }
  // Event Grid checks its role on the queue at once. Coming last gives the role time to take effect.
  dependsOn: [app]
}

module synapse 'modules/synapse.bicep' = if (useSynapse) {
  scope: group
  params: { common: common, deployerId: deployerId, location: empty(synapseLocation) ? location : synapseLocation }
  dependsOn: [lake]
}

output AZURE_RESOURCE_GROUP string = group.name
output AZURE_TENANT_ID string = tenant().tenantId
output FUNCTION_APP_NAME string = names.app
output FREIGHTLAKE_LAKE string = storageUrl(names.lake, 'blob')
output EVENT_HUBS_NAMESPACE string = useEventHubs ? eventHubsHost(names.eventHubs) : ''
output SYNAPSE_WORKSPACE string = useSynapse ? names.synapse : ''
output SYNAPSE_SERVER string = useSynapse ? '${names.synapse}-ondemand.sql.azuresynapse.net' : ''
