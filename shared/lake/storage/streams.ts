import { Readable } from 'node:stream';

/** A stream may fail before anything reads it. This keeps the process alive; reading then reports the failure. */
export function deferErrors(stream: Readable): Readable {
  return stream.on('error', () => undefined);
}

export function emptyStream(): Readable {
  return Readable.from([], { objectMode: false });
}

/** The same bytes, with each chunk's size reported. Closing the result closes the source. */
export function metered(
  source: Readable,
  onBytes: (count: number) => void,
  explain: (error: unknown) => unknown = (error) => error,
): Readable {
  async function* chunks(): AsyncGenerator<Buffer | string> {
    try {
      for await (const chunk of source as AsyncIterable<Buffer | string>) {
        onBytes(Buffer.byteLength(chunk));
        yield chunk;
      }
    } catch (error) {
      throw explain(error);
    }
  }
  deferErrors(source);
  return deferErrors(Readable.from(chunks(), { objectMode: false })).once('close', () => source.destroy());
}
