/** Carries bytes between the Studio's page and one device. src/host/transports/bridge.ts is the other end. */
import type { IncomingMessage, RequestListener, Server } from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';
import { LARGEST_PAYLOAD } from '../../host/codec/layout';
import { causeOf } from '../../host/core/errors';
import { BRIDGE_PATH } from '../../host/transports/bridge';
import type { Channel, Transport } from '../../host/transports/transport';
import { isLoopbackHost } from './site';

/** Small messages keep each of the page's tasks short. */
const MESSAGE_BYTES = 8192;
/** With this much that the page has not dealt with, the device is no longer read. */
const WINDOW_BYTES = 16 * MESSAGE_BYTES;
const DEVICE_FAILED = 4000;
/** The reason of a close holds 123 bytes. */
const REASON_BYTES = 120;

/** A browser lets any page open a WebSocket to loopback, but it says truly which page asks. */
const isOwnPage = (request: IncomingMessage): boolean =>
  isLoopbackHost(request) && request.headers.origin === `http://${request.headers.host}`;

function refuse(socket: WebSocket, cause: string): void {
  socket.close(DEVICE_FAILED, Buffer.from(cause).subarray(0, REASON_BYTES).toString());
}

/** Resolves when the device is free again. */
async function carry(socket: WebSocket, device: Transport, gone: AbortSignal): Promise<void> {
  let channel: Channel | undefined;
  let unread = 0;
  const data = (bytes: Uint8Array): void => {
    for (let at = 0; at < bytes.length; at += MESSAGE_BYTES) socket.send(bytes.subarray(at, at + MESSAGE_BYTES));
    unread += bytes.length;
    if (unread > WINDOW_BYTES) channel?.hold?.(true);
  };
  try {
    if (gone.aborted) return;
    const attempt = new AbortController();
    gone.addEventListener('abort', () => channel ?? attempt.abort());
    channel = await device.open({ data, closed: (cause) => refuse(socket, cause) }, attempt.signal);
  } catch (error) {
    refuse(socket, causeOf(error));
    return;
  }
  socket.on('message', (message: Buffer, isBinary) => {
    if (isBinary) channel.write(message);
    else unread -= Number(message.toString()) || 0;
    if (unread <= WINDOW_BYTES) channel.hold?.(false);
  });
  socket.send(device.name);
  if (!gone.aborted) await new Promise((resolve) => gone.addEventListener('abort', resolve));
  await channel.close();
}

/** Nothing in a request chooses the device. One page has it at a time. */
export function attachBridge(server: Server, device: Transport): void {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 2 * LARGEST_PAYLOAD });
  let user: WebSocket | undefined;
  let free = Promise.resolve();
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (request.url !== `/${BRIDGE_PATH}` || !isOwnPage(request)) {
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n');
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const gone = new AbortController();
      socket.on('error', () => socket.terminate()).on('close', () => gone.abort());
      if (user && user.readyState === user.OPEN) return refuse(socket, 'another tab of the Studio is connected to it');
      user = socket;
      free = free.then(() => carry(socket, device, gone.signal));
    });
  });
}

/** Tells the page which device there is, and leaves other requests to `next`. */
export function describeBridge(device: Transport | undefined, next: RequestListener): RequestListener {
  return (request, response) => {
    if (request.url !== `/${BRIDGE_PATH}` || !isLoopbackHost(request)) return next(request, response);
    const headers = {
      'Content-Type': 'application/json',
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
    };
    response.writeHead(200, headers).end(JSON.stringify({ device: device?.name ?? null }));
  };
}
