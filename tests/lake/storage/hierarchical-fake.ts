import { BlobServiceClient } from '@azure/storage-blob';
import type { Exchange, Interceptor } from '../../support/proxy.js';

const PAGE = 3;

const foldersOf = (name: string) => [...name.matchAll(/\//g)].map((slash) => name.slice(0, slash.index));

/**
 * Plays the DFS endpoint of ADLS Gen2 over Azurite's blobs: directories that outlive their files, listings in small
 * pages and in another order, and directory deletes. It follows the REST reference, not a recording of the service.
 */
export function hierarchicalFake(connectionString: string) {
  const service = BlobServiceClient.fromConnectionString(connectionString);
  const directories = new Set<string>();

  async function entriesBelow(folder: string) {
    const container = folder.split('/')[0]!;
    const client = service.getContainerClient(container);
    const entries = [...directories].map((path) => ({ path, isDirectory: 'true' }) as Record<string, string>);
    if (!(await client.exists()) || (folder !== container && !directories.has(folder))) return undefined;
    for await (const { name, properties } of client.listBlobsFlat()) {
      const { etag, contentLength, lastModified } = properties;
      entries.push({
        path: `${container}/${name}`,
        etag: etag.replaceAll('"', ''),
        contentLength: String(contentLength),
        lastModified: lastModified.toUTCString(),
      });
    }
    return entries.filter((entry) => entry.path!.startsWith(`${folder}/`)).reverse();
  }

  function answer({ response }: Exchange, status: number, body?: object, headers = {}) {
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(body && JSON.stringify(body));
    return true;
  }

  async function list(exchange: Exchange, container: string) {
    const query = exchange.url.searchParams;
    const entries = await entriesBelow([container, query.get('directory')].filter(Boolean).join('/'));
    if (!entries) return answer(exchange, 404, { error: { code: 'PathNotFound' } });
    const named = entries.map(({ path, ...rest }) => ({ name: path!.slice(container.length + 1), ...rest }));
    const all = named.filter(({ name }) => query.get('recursive') === 'true' || !name.includes('/'));
    const start = Number(query.get('continuation') ?? 0);
    const more = start + PAGE < all.length ? { 'x-ms-continuation': String(start + PAGE) } : {};
    return answer(exchange, 200, { paths: all.slice(start, start + PAGE) }, more);
  }

  async function remove(exchange: Exchange, folder: string) {
    const entries = await entriesBelow(folder);
    if (!entries) return answer(exchange, 404, { error: { code: 'PathNotFound' } });
    if (entries.length > 0 && exchange.url.searchParams.get('recursive') !== 'true') {
      return answer(exchange, 409, { error: { code: 'DirectoryNotEmpty' } });
    }
    for (const { path } of entries) {
      const [container, ...name] = path!.split('/');
      if (!directories.delete(path!)) await service.getContainerClient(container!).deleteBlob(name.join('/'));
    }
    directories.delete(folder);
    return answer(exchange, 200);
  }

  const intercept: Interceptor = (exchange) => {
    const { request, url } = exchange;
    const path = decodeURIComponent(url.pathname).split('/').slice(2).join('/');
    if (!request.headers.authorization) return answer(exchange, 401);
    // As for an identity that has only the data roles.
    if (url.searchParams.get('restype') === 'account') return answer(exchange, 403);
    if (url.searchParams.get('action') === 'getAccessControl')
      return answer(exchange, 200, undefined, { 'x-ms-acl': 'user::rwx,group::r-x,other::---' });
    if (url.searchParams.get('resource') === 'filesystem') return list(exchange, path);
    if (url.searchParams.get('comp') === 'list') return answer(exchange, 400);
    if (request.method === 'DELETE' && url.searchParams.has('recursive')) return remove(exchange, path);
    if (request.method === 'PUT') for (const folder of foldersOf(path).slice(1)) directories.add(folder);
    if (!directories.has(path)) return false;
    return answer(exchange, 200, undefined, { 'x-ms-meta-hdi_isfolder': 'true', 'content-length': '0', etag: '"0x1"' });
  };
  return { intercept, directories };
}
