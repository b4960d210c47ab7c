import { once } from 'node:events';
import { defineCommand } from '../support/command';
import { SERVING_FLAGS, type Serving, serveStudio } from '../support/serve';

export default defineCommand<Serving & { device?: string }>({
  options: [
    ...SERVING_FLAGS,
    {
      flags: '--device <device>',
      description: 'Bridge the Studio to TCP:host:port or SERIAL:path:baud[,dtr=on|off][,rts=on|off]',
    },
  ],
  examples: ['--port 7300', '--device=TCP:127.0.0.1:8000'],
  async run({ options }) {
    await once(await serveStudio(options, options.device), 'close');
    return 0;
  },
});
