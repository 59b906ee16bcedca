import type { ServerResponse } from 'node:http';
import { UsageError, messageOf } from '../../base/errors.js';
import { NotFoundError, TooLargeError } from './request.js';

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' }).end(JSON.stringify(body));
}

function statusOf(error: unknown): number {
  if (error instanceof NotFoundError) return 404;
  if (error instanceof TooLargeError) return 413;
  return error instanceof UsageError ? 400 : 500;
}

export function sendError(response: ServerResponse, error: unknown): void {
  // A download that breaks off must not look complete.
  if (response.headersSent) return void response.destroy();
  // A client that is still sending reads no answer until it has finished.
  response.req.resume();
  sendJson(response, statusOf(error), { error: messageOf(error) });
}
