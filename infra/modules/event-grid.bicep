import { Common } from 'shared.bicep'

param common Common
param topicName string

// Not CreateFile, SftpCreate or CopyBlob: they fire before the bytes are there. The timer finds copied files.
var finishedUploads = ['PutBlob', 'PutBlockList', 'FlushWithClose', 'SftpCommit', 'RenameFile', 'SftpRename']
var names = common.names

resource eventGridIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.eventGridIdentity
}

resource lake 'Microsoft.Storage/storageAccounts@2025-01-01' existing = { name: names.lake }

// An existing topic of this name keeps its subscriptions, and gains the identity that delivery needs.
resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' = {
  name: topicName
  location: common.location
  tags: common.tags
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${eventGridIdentity.id}': {} } }
  properties: { source: lake.id, topicType: 'Microsoft.Storage.StorageAccounts' }

  resource uploads 'eventSubscriptions' = {
    name: 'raw-uploads'
    properties: {
      eventDeliverySchema: 'EventGridSchema'
      filter: {
        includedEventTypes: ['Microsoft.Storage.BlobCreated', 'Microsoft.Storage.BlobRenamed']
        subjectBeginsWith: '/blobServices/default/containers/raw/'
        advancedFilters: [{ operatorType: 'StringIn', key: 'data.api', values: finishedUploads }]
      }
      deliveryWithResourceIdentity: {
        identity: { type: 'UserAssigned', userAssignedIdentity: eventGridIdentity.id }
        destination: {
          endpointType: 'StorageQueue'
          properties: { resourceId: lake.id, queueName: names.uploadQueue }
        }
      }
    }
  }
}
