/** The name of the setting, or the prefix of the settings, that say how to reach Event Hubs. */
export const EVENTS_CONNECTION = 'FREIGHTLAKE_EVENTS';

export interface HubSettings {
  name: string;
  consumerGroup: string;
  /** A string with a key, or the host of a namespace to sign in to. */
  connection: { connectionString: string } | { namespace: string };
}

/** Undefined where no hub is configured. */
export function hubSettings(env: NodeJS.ProcessEnv): HubSettings | undefined {
  const connectionString = env[EVENTS_CONNECTION]?.trim();
  const namespace = env[`${EVENTS_CONNECTION}__fullyQualifiedNamespace`]?.trim();
  const connection = connectionString ? { connectionString } : namespace ? { namespace } : undefined;
  // As in the Functions host, a string that names its hub has the last word.
  const ownHub = /(?:^|;)\s*EntityPath=([^;]+)/i.exec(connectionString ?? '')?.[1];
  return (
    connection && {
      name: ownHub ?? (env.FREIGHTLAKE_EVENT_HUB || 'telemetry'),
      consumerGroup: env.FREIGHTLAKE_CONSUMER_GROUP || '$Default',
      connection,
    }
  );
}
