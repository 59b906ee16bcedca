import type { IncomingMessage, ServerResponse } from 'node:http';
import { UsageError, messageOf } from '../../../base/errors.js';
import type { Engine } from '../../../catalog/engine.js';
import { EDIT_PREFIX, type ChangeEvent } from '../layout/edit-protocol.js';
import { TooLargeError } from '../request.js';
import { sendJson } from '../response.js';
import type { ServerOptions } from '../server.js';
import { Editor } from './editor.js';

const MAX_BODY_BYTES = 4 * 2 ** 20;

async function jsonOf(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > MAX_BODY_BYTES) throw new TooLargeError('The request is too large.');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new UsageError('The request is not valid JSON.');
  }
}

async function answerEdit(editor: Editor, url: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const route = url.pathname.slice(EDIT_PREFIX.length);
  if (route === 'upload')
    return sendJson(response, 200, await editor.receive(request, url.searchParams.get('name') ?? ''));
  const body = await jsonOf(request);
  const change = editor.changeFor(route, body);
  if (!change) return sendJson(response, 200, await editor.answer(route, body));

  // A change goes on to its end, also when nobody listens any more.
  response.writeHead(200, { 'content-type': 'application/x-ndjson; charset=utf-8' });
  const send = (event: ChangeEvent): void => void response.write(`${JSON.stringify(event)}\n`);
  await change((progress) => send({ progress })).then(
    (outcome) => send({ outcome }),
    (error: unknown) => send({ error: messageOf(error) }),
  );
  response.end();
}

/** The server's `edit` option. `config` is the settings file, if there is one. */
export function editing(engine: Engine, config?: string): ServerOptions['edit'] {
  return (dashboard) => {
    const editor = new Editor(engine, dashboard, config);
    return {
      extend: (site) => editor.extend(site),
      answer: (url, request, response) => answerEdit(editor, url, request, response),
      close: () => editor.close(),
    };
  };
}
