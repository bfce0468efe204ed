import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { systemCause } from './files.js';

/** In the built package. The path also holds in the command line's bundle. */
export const DEMO_FOLDER = fileURLToPath(new URL('../demo', import.meta.url));

const TYPES = new Map([
  ['.html', 'text/html'],
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
  ['.svg', 'image/svg+xml'],
]);

/** Serves a built page on loopback. Its files are read once, so no request ever names a path on disk. */
export async function serveFolder(folder: string, port: number): Promise<{ url: string; close(): void }> {
  if (!existsSync(join(folder, 'index.html'))) throw new Error('the demo has not been built: run npm run build');
  const files = new Map<string, { type: string; body: Buffer }>();
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const type = TYPES.get(extname(name));
    if (type) files.set(`/${name.replaceAll(sep, '/')}`, { type, body: readFileSync(join(folder, name)) });
  }
  const server = createServer(({ url = '', method }, response) => {
    const [path] = url.split('?');
    const file = files.get(path === '/' ? '/index.html' : path);
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else if (!file) response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
    else
      response
        .writeHead(200, { 'Content-Type': `${file.type}; charset=utf-8`, 'X-Content-Type-Options': 'nosniff' })
        .end(file.body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw new Error(`cannot serve on port ${port}: ${systemCause(error)}. Choose another with --port`, {
      cause: error,
    });
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
