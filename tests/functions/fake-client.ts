import type { RunClient, RunRequest } from '../../functions/run/queue-run.js';

/** The calls of the Durable client that the app makes. It starts nothing: tests play the instances. */
export function fakeClient() {
  const instances = new Map<string, { name: string; input: RunRequest; runtimeStatus: string }>();
  const client = {
    async startNew(name: string, { instanceId, input }: { instanceId: string; input: RunRequest }) {
      instances.set(instanceId, { name, input, runtimeStatus: 'Pending' });
      return instanceId;
    },
    purgeInstanceHistoryBy: async () => ({ instancesDeleted: 0 }),
    async getStatus(instanceId: string) {
      const instance = instances.get(instanceId);
      if (!instance)
        throw new Error('DurableClient error: Durable Functions extension replied with HTTP 404 response.');
      return instance;
    },
  };
  return { client: client as unknown as RunClient, instances };
}
