import { once } from 'node:events';
import { createServer, request as forward, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  /** Sends the request on, and gives the answer without relaying it. */
  passOn(): Promise<IncomingMessage>;
}

/** Returns true if it has dealt with the request. */
export type Interceptor = (exchange: Exchange) => boolean | Promise<boolean>;

/** A loopback proxy in front of one of the emulator's ports, for playing faults and features that it lacks. */
export async function startProxy(targetPort: number) {
  const server = createServer(async (request, response) => {
    const passOn = async () => {
      const { method, headers, url: path } = request;
      const outgoing = request.pipe(forward({ host: '127.0.0.1', port: targetPort, method, headers, path }));
      return (await once(outgoing, 'response'))[0] as IncomingMessage;
    };
    try {
      if (await proxy.intercept({ request, response, url: new URL(request.url!, 'http://127.0.0.1'), passOn })) return;
      const answer = await passOn();
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    port: (server.address() as AddressInfo).port,
    intercept: (() => false) as Interceptor,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
  return proxy;
}

export type Proxy = Awaited<ReturnType<typeof startProxy>>;
