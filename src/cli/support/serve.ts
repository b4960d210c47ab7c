/** Serving the Studio on loopback, bridged to a device. */
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attachBridge, describeBridge } from './bridge';
import { Failure, integerOption, type OptionDefinition } from './command';
import { systemCause } from './files';
import { serveSite } from './site';

const LOOPBACK = '127.0.0.1';
const DEFAULT_PORT = '7250';

export interface Serving {
  port?: string;
  site?: string;
}

export const SERVING_FLAGS: OptionDefinition[] = [
  { flags: '--port <n>', description: `${DEFAULT_PORT} by default; 0 picks one. A browser keeps workspaces by port` },
  { flags: '--site <directory>', description: 'Serve this build of the Studio' },
];

export async function serveStudio(options: Serving, deviceName: string | undefined): Promise<Server> {
  const port = integerOption('port', options.port ?? DEFAULT_PORT, 0, 65535);
  const device = deviceName === undefined ? undefined : (await import('../support/live')).transportOf(deviceName);
  const site = options.site ?? join(fileURLToPath(import.meta.url), '../../site');
  if (!existsSync(join(site, 'index.html'))) throw new Failure(`The Studio is not in '${site}'. Run npm run build.`);

  const server = createServer(describeBridge(device, serveSite(site)));
  if (device) attachBridge(server, device);
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE')
      throw new Failure(`Cannot listen on port ${port}: ${systemCause(error)}.`);
    throw new Failure(
      `Port ${port} is in use, perhaps by the Studio itself. Use that one, or choose another with --port; a browser keeps separate workspaces for each port.`,
    );
  }
  process.stdout.write(`SCL Studio is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  if (device) process.stdout.write(`Its Connect button reaches ${device.name}.\n`);
  return server;
}
