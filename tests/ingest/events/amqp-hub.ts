import { once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
import rhea, { type EventContext } from 'rhea';
import { onTestFinished } from 'vitest';

export interface Received {
  address: string;
  partitionKey: string;
  body: string;
}

/** As much of Event Hubs as its producer SDK needs: it accepts any token, and unpacks batches. */
export async function startAmqpHub({ maxMessageBytes = 2 ** 20, refuses = false } = {}) {
  const hub = { events: [] as Received[], batchBytes: [] as number[] };
  const container = rhea.create_container();
  container.sasl_server_mechanisms.enable_anonymous();
  container.on('receiver_open', ({ receiver }: EventContext) => receiver!.set_target(receiver!.target));
  container.on('sender_open', ({ sender }: EventContext) => sender!.set_source(sender!.source));
  container.on('disconnected', () => {});
  container.on('message', ({ receiver, message, connection }: EventContext) => {
    const { address } = receiver!.target;
    if (address === '$cbs') {
      const [code, description] = refuses ? [401, 'InvalidSignature'] : [202, 'Accepted'];
      connection
        .find_sender((sender: rhea.Sender) => sender.source.address === '$cbs' && sender.is_open())!
        .send({
          body: null,
          correlation_id: message!.message_id,
          application_properties: { 'status-code': code, 'status-description': description },
        });
      return;
    }
    const packed = message as unknown as Buffer;
    hub.batchBytes.push(packed.length);
    const { body, message_annotations } = rhea.message.decode(packed);
    for (const part of body.multiple ? body.content : [body.content]) {
      const partitionKey = message_annotations?.['x-opt-partition-key'];
      hub.events.push({ address, partitionKey, body: rhea.message.decode(part).body.content.toString() });
    }
  });

  const server = container.listen({
    host: '127.0.0.1',
    port: 0,
    receiver_options: { max_message_size: maxMessageBytes },
  });
  const sockets: Socket[] = [];
  server.on('connection', (socket) => sockets.push(socket));
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address() as AddressInfo;
  const connectionString = `Endpoint=sb://127.0.0.1:${port};SharedAccessKeyName=test;SharedAccessKey=not-a-secret;UseDevelopmentEmulator=true`;
  return { ...hub, connectionString };
}
