import { Common } from 'shared.bicep'

param common Common

var names = common.names

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: names.appIdentity
  location: common.location
  tags: common.tags
}

resource eventGridIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: names.eventGridIdentity
  location: common.location
  tags: common.tags
}
