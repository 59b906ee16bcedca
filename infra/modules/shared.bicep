@export()
@description('Modules pass each other names rather than outputs, so that a preview can work out every resource.')
func namesFor(suffix string) object => {
  appIdentity: 'id-app-${suffix}'
  eventGridIdentity: 'id-uploads-${suffix}'
  lake: 'lake${suffix}'
  uploadQueue: 'raw-events'
  uploadTopic: 'evgt-${suffix}'
  hostStorage: 'host${suffix}'
  packageContainer: 'app-package'
  logs: 'log-${suffix}'
  insights: 'appi-${suffix}'
  vault: 'kv-${suffix}'
  eventHubs: 'evhns-${suffix}'
  hub: 'telemetry'
  consumerGroup: 'freightlake'
  plan: 'plan-${suffix}'
  app: 'func-${suffix}'
  synapse: 'syn-${suffix}'
}

@export()
type Common = {
  @description('From namesFor.')
  names: object
  location: string
  tags: object
}

@export()
@description('The ids of the built-in roles in use.')
var roles = {
  blobOwner: 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'
  blobContributor: 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
  blobReader: '2a2b9908-6ea1-4ae2-8e65-a410df84e7d1'
  queueContributor: '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
  queueSender: 'c6a89b2d-59bc-44d0-9896-0f6e12d7b80a'
  tableContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
  eventHubsReceiver: 'a638d3c7-ab3a-418d-83e6-5f17a39d4fde'
  eventHubsSender: '2b629674-e913-4c01-ae53-ef4638d8f975'
  keyVaultSecretsUser: '4633458b-17de-408a-b874-0445c86b69e6'
  metricsPublisher: '3913510d-42f4-4e42-8a64-420c390055eb'
}

@export()
@description('A role for whoever deploys, who may be a user or a service principal.')
func grant(role string, principalId string) object => {
  roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
  principalId: principalId
}

@export()
@description('A role for a managed identity. Naming its type lets Azure accept one that was created moments ago.')
func grantToIdentity(role string, principalId string) object => {
  ...grant(role, principalId)
  principalType: 'ServicePrincipal'
}

@export()
func storageUrl(account string, service 'blob' | 'dfs' | 'queue' | 'table') string =>
  'https://${account}.${service}.${environment().suffixes.storage}'

@export()
func eventHubsHost(namespace string) string => '${namespace}.servicebus.windows.net'

@export()
func nameInVault(setting string) string => toLower(replace(setting, '_', '-'))

@export()
var keylessStorage = {
  allowSharedKeyAccess: false
  allowBlobPublicAccess: false
  defaultToOAuthAuthentication: true
  supportsHttpsTrafficOnly: true
  minimumTlsVersion: 'TLS1_2'
}
