import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attachBridge, describeBridge } from '../support/bridge';
import { defineCommand, Failure, integerOption } from '../support/command';
import { systemCause } from '../support/files';
import { serveSite } from '../support/site';

const LOOPBACK = '127.0.0.1';
const DEFAULT_PORT = '7250';

export default defineCommand<{ port?: string; site?: string; device?: string }>({
  options: [
    { flags: '--port <n>', description: `${DEFAULT_PORT} by default; 0 picks one. A browser keeps workspaces by port` },
    {
      flags: '--device <device>',
      description: 'Bridge the Studio to TCP:host:port or SERIAL:path:baud[,dtr=on|off][,rts=on|off]',
    },
    { flags: '--site <directory>', description: 'Serve this build of the Studio' },
  ],
  examples: ['--port 7300', '--device=TCP:127.0.0.1:8000'],
  async run({ options }) {
    const port = integerOption('port', options.port ?? DEFAULT_PORT, 0, 65535);
    const device =
      options.device === undefined ? undefined : (await import('../support/live')).transportOf(options.device);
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
    await once(server, 'close');
    return 0;
  },
});
