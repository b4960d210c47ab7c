/** Serves the built Studio. */
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { extname, join, resolve, sep } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
  '.ttf': 'font/ttf',
  '.txt': 'text/plain; charset=utf-8',
};

/** A page elsewhere can point a name of its own at loopback; the Host header gives it away. */
export const isLoopbackHost = ({ headers }: IncomingMessage): boolean =>
  /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(headers.host ?? '');

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': TYPES['.txt'] }).end(`${text}\n`);
}

export function serveSite(directory: string): RequestListener {
  const root = resolve(directory);
  return async (request, response) => {
    if (!isLoopbackHost(request)) return refuse(response, 403, 'Open the Studio as 127.0.0.1 or localhost.');
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return refuse(response, 405, 'The Studio only serves files.');
    try {
      const path = decodeURIComponent((request.url ?? '/').replace(/\?.*/s, ''));
      const file = join(root, path.endsWith('/') ? `${path}index.html` : path);
      if (!file.startsWith(root + sep)) return refuse(response, 404, 'Not found.');
      const content = await readFile(file);
      response.writeHead(200, {
        'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream',
        'Content-Length': content.length,
        // The names of assets have a hash of their content.
        'Cache-Control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
        'X-Content-Type-Options': 'nosniff',
        'X-Frame-Options': 'DENY',
      });
      response.end(content);
    } catch {
      refuse(response, 404, 'Not found.');
    }
  };
}
