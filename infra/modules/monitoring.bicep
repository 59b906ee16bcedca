// These rules watch from outside, so they also fire when the app is too broken to send its own alerts.
import { Common, grantToIdentity, roles } from 'shared.bicep'

param common Common
param alertEmail string

var finishedRuns = '''
traces
| where message has 'run_finished'
| extend entry = parse_json(message)
| where tostring(entry.event) == 'run_finished'
'''

var rules = [
  {
    name: 'failed-run'
    description: 'A pipeline run failed. The step_failed trace with its run id has the cause.'
    query: '${finishedRuns}| where tostring(entry.status) == \'failed\''
    operator: 'GreaterThan'
    threshold: 0
    every: 'PT15M'
    window: 'PT1H'
  }
  {
    name: 'stale'
    description: 'No pipeline run has succeeded for a day.'
    query: '${finishedRuns}| where tostring(entry.status) == \'succeeded\''
    operator: 'LessThan'
    threshold: 1
    every: 'PT1H'
    window: 'P1D'
  }
]

var names = common.names

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: names.appIdentity
}

resource workspace 'Microsoft.OperationalInsights/workspaces@2025-02-01' = {
  name: names.logs
  location: common.location
  tags: common.tags
  properties: { sku: { name: 'PerGB2018' }, retentionInDays: 30, features: { disableLocalAuth: true } }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = {
  name: names.insights
  location: common.location
  tags: common.tags
  kind: 'web'
  properties: { Application_Type: 'web', WorkspaceResourceId: workspace.id, DisableLocalAuth: true }
}

resource appAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: insights
  name: guid(insights.id, appIdentity.id, roles.metricsPublisher)
  properties: grantToIdentity(roles.metricsPublisher, appIdentity.properties.principalId)
}

resource recipients 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: 'freightlake-alerts'
  location: 'global'
  tags: common.tags
  properties: {
    enabled: true
    groupShortName: 'freightlake'
    emailReceivers: empty(alertEmail) ? [] : [{ name: 'mail', emailAddress: alertEmail, useCommonAlertSchema: true }]
  }
}

resource alerts 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for rule in rules: {
    name: 'freightlake-${rule.name}'
    location: common.location
    tags: common.tags
    kind: 'LogAlert'
    properties: {
      description: rule.description
      enabled: true
      severity: 1
      scopes: [insights.id]
      evaluationFrequency: rule.every
      windowSize: rule.window
      // One notification per incident, and no complaint that a new workspace has no traces yet.
      autoMitigate: true
      skipQueryValidation: true
      criteria: {
        allOf: [{ query: rule.query, timeAggregation: 'Count', operator: rule.operator, threshold: rule.threshold }]
      }
      actions: { actionGroups: [recipients.id] }
    }
  }
]
