/** What `import ... from 'scl-studio'` gives under Node. */
import { readFile } from 'node:fs/promises';
import type { Database } from '../database/database';
import { readDatabase } from '../database/files';
import { Target, type TargetOptions } from './target';
import { deviceTransport } from './transports/node';
import type { Transport } from './transports/transport';

export * from './index';
export { deviceTransport, serialTransport, tcpTransport } from './transports/node';

export interface ConnectOptions extends TargetOptions {
  /** The path of a `.sidb` file, or what `readDatabase` gave. */
  database: string | URL | Database;
  /** `TCP:host:port` or `SERIAL:path:baud[,dtr=on|off][,rts=on|off]`. By default `$STRIDE_DEVICE`, or else `TCP:127.0.0.1:8000`. */
  device?: string | Transport;
  signal?: AbortSignal;
}

export async function connect(options: ConnectOptions): Promise<Target> {
  const { database, device = process.env.STRIDE_DEVICE ?? 'TCP:127.0.0.1:8000', signal } = options;
  const read =
    typeof database === 'string' || database instanceof URL ? readDatabase(await readFile(database)) : database;
  const target = new Target(read, typeof device === 'string' ? deviceTransport(device) : device, options);
  try {
    return await target.connect(signal);
  } catch (error) {
    await target.close();
    throw error;
  }
}
