import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { InputError } from '../basics/errors.js';
import { causeOf, codeOf, makeFolder, writeAtomically } from './files.js';
import { packagePath } from './package-files.js';

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.txt': 'text/plain',
};
const USUAL_PORT = 8413;

const pageFiles = (): [name: string, bytes: Uint8Array][] =>
  readdirSync(packagePath('dist', 'page')).map((name) => [name, readFileSync(packagePath('dist', 'page', name))]);

export interface PageServer {
  url: string;
  close(): Promise<void>;
}

/** Serves the explorer on 127.0.0.1. Port 0 is any free one; with none given, the usual one is tried first. */
export async function servePage(port?: number): Promise<PageServer> {
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= 65535))
    throw new InputError(`port must be a whole number from 0 to 65535, not ${port}`);
  // No request ever becomes a path on the disk.
  const files = new Map(pageFiles().map(([name, bytes]) => [`/${name}`, bytes]));
  const server = createServer(({ method, url = '', headers }, response) => {
    const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
    const bytes = files.get(path);
    // A foreign name that resolves to this machine is how another site would get at it.
    const isOwn = /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? '');
    if (!isOwn || !bytes || (method !== 'GET' && method !== 'HEAD')) response.writeHead(!isOwn ? 403 : bytes ? 405 : 404).end();
    else
      response
        .writeHead(200, {
          'content-type': `${TYPES[extname(path)] ?? 'text/plain'}; charset=utf-8`,
          'x-content-type-options': 'nosniff',
          'cache-control': 'no-cache',
        })
        .end(bytes);
  });
  try {
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port ?? USUAL_PORT, '127.0.0.1', resolve));
  } catch (error) {
    if (port === undefined) return servePage(0);
    throw new InputError(
      `port ${port} cannot be used: ${codeOf(error) === 'EADDRINUSE' ? 'it is taken' : causeOf(error)}; choose another --port`,
    );
  }
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve()).closeAllConnections();
    });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close };
}

/** Writes the explorer as static files, and returns their paths. */
export function exportPage(folder: string, force = false): string[] {
  makeFolder(folder);
  const files = pageFiles();
  const taken = files.find(([name]) => existsSync(join(folder, name)));
  if (taken && !force) throw new InputError(`${folder} already holds ${taken[0]}; add --force, or choose another --out`);
  return files.map(([name, bytes]) => {
    writeAtomically(join(folder, name), [bytes]);
    return join(folder, name);
  });
}
