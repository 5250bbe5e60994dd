// The browser host: the same window and workbench as the desktop app, served on loopback.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { WebSocketServer, type WebSocket } from 'ws';
import { pack, unpack } from '../../engine/formats/binary.ts';
import { builtFile } from '../paths.ts';
import type { Workbench } from '../workbench/workbench.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.woff2': 'font/woff2',
  '.woff': 'font/woff',
  '.svg': 'image/svg+xml',
};
const HEADERS = {
  'Cache-Control': 'no-store',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
};
const LARGEST_MESSAGE = 64_000_000;
const MOST_BUFFERED = 8_000_000;

/** The built window, read once. Nothing else can be served, so no address can name another file. */
function readPages(): Map<string, { type: string; body: Buffer }> {
  const folder = builtFile('renderer');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    statSync(join(folder, file)).isFile(),
  );
  const address = (file: string): string => (file === 'index.html' ? '/' : `/${file.replaceAll(sep, '/')}`);
  return new Map(
    files.map((file) => [
      address(file),
      { type: TYPES[extname(file)] ?? 'application/octet-stream', body: readFileSync(join(folder, file)) },
    ]),
  );
}

function attach(workbench: Workbench, socket: WebSocket): void {
  const connection = workbench.connect((notification, expendable) => {
    if (!expendable || socket.bufferedAmount < MOST_BUFFERED) socket.send(pack(notification));
  });
  socket.on('message', (data: Buffer) => {
    try {
      connection.receive(unpack(data));
    } catch {
      socket.close(1007, 'Not a message');
    }
  });
  socket.on('close', () => connection.close());
  socket.on('error', () => socket.terminate());
}

export interface BrowserHost {
  /** Includes the token, without which nothing is answered. */
  url: string;
  close(): void;
}

export async function serve(workbench: Workbench, port = 0): Promise<BrowserHost> {
  const pages = readPages();
  const token = randomBytes(24).toString('base64url');
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const origin = `http://${host}`;

  const parts = ({ url = '/' }: IncomingMessage): { path: string; authorised: boolean } => {
    const [path, query] = url.split('?', 2);
    const given = Buffer.from(new URLSearchParams(query).get('token') ?? '');
    return { path, authorised: given.length === token.length && timingSafeEqual(given, Buffer.from(token)) };
  };

  server.on('request', (request, response) => {
    const { path, authorised } = parts(request);
    const page = pages.get(path);
    // Checking Host defeats DNS rebinding. The scripts and fonts are public; the page and the socket need the token.
    const allowed =
      request.headers.host === host &&
      (request.headers.origin ?? origin) === origin &&
      (authorised || path.startsWith('/assets/'));
    if (!allowed)
      response
        .writeHead(403, HEADERS)
        .end('Open the whole address that Oscillarium printed, with its token.');
    else if (!page || request.method !== 'GET') response.writeHead(404, HEADERS).end('Not found.');
    else response.writeHead(200, { ...HEADERS, 'Content-Type': page.type }).end(page.body);
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const allowed =
      request.headers.host === host && request.headers.origin === origin && parts(request).authorised;
    if (allowed) sockets.handleUpgrade(request, stream, head, (socket) => attach(workbench, socket));
    else stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });

  return {
    url: `${origin}/?token=${token}`,
    close(): void {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
