/**
 * Finds the user's board again after its cable was pulled. It comes back as a new port, of which a page learns only the
 * USB ids, and only if the browser remembers the grant: outside Windows that takes a serial number. So a new port is
 * known to be that board only if every other port of that model that was ever granted is accounted for.
 */
import { DeviceGone } from '../../../host/transports/transport';
import type { WebSerialPort } from '../../../host/transports/web-serial';

export interface Port extends WebSerialPort {
  getInfo(): { usbVendorId?: number; usbProductId?: number };
}

export interface Serial extends Partial<EventTarget> {
  requestPort(): Promise<Port>;
  getPorts(): Promise<Port[]>;
}

export const { serial } = (globalThis.navigator ?? {}) as { serial?: Serial };

const STORAGE_KEY = 'scl-studio.serial-grants.1';
/** Long enough for a board with its own USB port to start again. */
const PATIENCE = 5000;

const modelOf = (port: Port): string => `${port.getInfo().usbVendorId}:${port.getInfo().usbProductId}`;

/** How many ports of a model were ever granted, after `change`. Without storage there could be any number. */
function grants(model: string, change = (count: number) => count): number {
  try {
    const count = change(Number(localStorage.getItem(`${STORAGE_KEY}.${model}`)) || 0);
    localStorage.setItem(`${STORAGE_KEY}.${model}`, `${count}`);
    return count;
  } catch {
    return Infinity;
  }
}

/** Asks the user for a port, and gives the function that finds it each time that it is opened. */
export async function choosePort(from: Serial): Promise<() => Promise<Port>> {
  const [granted, chosen] = await Promise.all([from.getPorts(), from.requestPort()]);
  const model = modelOf(chosen);
  const present = async (): Promise<Port[]> => (await from.getPorts()).filter((each) => modelOf(each) === model);
  let port = chosen;
  let others = (await present()).filter((each) => each !== chosen);
  let missedAt: number | undefined;
  grants(model, (count) => Math.max(count + (granted.includes(chosen) ? 0 : 1), others.length + 1));

  return async () => {
    const alike = await present();
    const strangers = alike.filter((each) => !others.includes(each));
    const isUsb = chosen.getInfo().usbVendorId !== undefined;
    if (isUsb && strangers.length === 1 && alike.length >= grants(model)) [port] = strangers;
    if (alike.includes(port)) {
      others = alike.filter((each) => each !== port);
      missedAt = undefined;
      return port;
    }
    missedAt ??= Date.now();
    if (strangers.length > 0)
      throw new DeviceGone('a port like it is there, but may be another board; choose the port again');
    if (Date.now() - missedAt < PATIENCE) throw new Error('it is unplugged');
    throw new DeviceGone('it is unplugged, or the browser has forgotten it; plug it in, or choose the port again');
  };
}
