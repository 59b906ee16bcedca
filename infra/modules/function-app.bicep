import { Common, eventHubsHost, nameInVault, storageUrl } from 'shared.bicep'

param common Common
param alwaysReadyInstances int
param nodeVersion string
param useEventHubs bool
param eventMinutes int

@description('The app settings whose values are in Key Vault.')
param secretSettings string[]

var names = common.names

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.appIdentity
}

resource insights 'Microsoft.Insights/components@2020-02-02' existing = { name: names.insights }

func signIn(connection string, clientId string) object => {
  '${connection}__credential': 'managedidentity'
  '${connection}__clientId': clientId
}

var clientId = appIdentity.properties.clientId

var hostSettings = {
  AzureWebJobsStorage__blobServiceUri: storageUrl(names.hostStorage, 'blob')
  AzureWebJobsStorage__queueServiceUri: storageUrl(names.hostStorage, 'queue')
  AzureWebJobsStorage__tableServiceUri: storageUrl(names.hostStorage, 'table')
  ...signIn('AzureWebJobsStorage', clientId)
  APPLICATIONINSIGHTS_CONNECTION_STRING: insights.properties.ConnectionString
  APPLICATIONINSIGHTS_AUTHENTICATION_STRING: 'Authorization=AAD;ClientId=${clientId}'
}

var lakeSettings = {
  AZURE_CLIENT_ID: clientId
  FREIGHTLAKE_LAKE: storageUrl(names.lake, 'blob')
  FREIGHTLAKE_QUEUE__queueServiceUri: storageUrl(names.lake, 'queue')
  ...signIn('FREIGHTLAKE_QUEUE', clientId)
}

var eventSettings = {
  FREIGHTLAKE_EVENTS__fullyQualifiedNamespace: eventHubsHost(names.eventHubs)
  ...signIn('FREIGHTLAKE_EVENTS', clientId)
  FREIGHTLAKE_EVENT_HUB: names.hub
  FREIGHTLAKE_CONSUMER_GROUP: names.consumerGroup
  FREIGHTLAKE_EVENT_MINUTES: string(eventMinutes)
}

var vaultReferences = toObject(
  secretSettings,
  setting => setting,
  setting => '@Microsoft.KeyVault(VaultName=${names.vault};SecretName=${nameInVault(setting)})'
)

resource plan 'Microsoft.Web/serverfarms@2024-11-01' = {
  name: names.plan
  location: common.location
  tags: common.tags
  kind: 'functionapp'
  sku: { name: 'FC1', tier: 'FlexConsumption' }
  properties: { reserved: true }
}

resource app 'Microsoft.Web/sites@2024-11-01' = {
  name: names.app
  location: common.location
  tags: { ...common.tags, 'azd-service-name': 'pipeline' }
  kind: 'functionapp,linux'
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${appIdentity.id}': {} } }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    keyVaultReferenceIdentity: appIdentity.id
    siteConfig: { minTlsVersion: '1.2' }
    functionAppConfig: {
      runtime: { name: 'node', version: nodeVersion }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: '${storageUrl(names.hostStorage, 'blob')}/${names.packageContainer}'
          authentication: { type: 'UserAssignedIdentity', userAssignedIdentityResourceId: appIdentity.id }
        }
      }
      scaleAndConcurrency: {
        instanceMemoryMB: 2048
        maximumInstanceCount: 40
        alwaysReady: alwaysReadyInstances > 0 ? [{ name: 'durable', instanceCount: alwaysReadyInstances }] : []
      }
    }
  }

  resource appSettings 'config' = {
    name: 'appsettings'
    properties: { ...hostSettings, ...lakeSettings, ...vaultReferences, ...(useEventHubs ? eventSettings : {}) }
  }
}
