import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { DeviceGone } from '../../../host/transports/transport';
import { choosePort, type Port } from './serialPorts';

const board = () => ({ getInfo: () => ({ usbVendorId: 0x403, usbProductId: 0x6001 }) }) as Port;
/** The ports that are granted and plugged in. */
let ports: Port[];

function choose(port: Port) {
  const requestPort = async () => {
    ports = [...new Set([...ports, port])];
    return port;
  };
  return choosePort({ getPorts: async () => ports, requestPort });
}

beforeEach(() => {
  const stored = new Map<string, string>();
  vi.stubGlobal('localStorage', { getItem: stored.get.bind(stored), setItem: stored.set.bind(stored) });
  vi.useFakeTimers();
  ports = [];
});
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

it('follows the only board of its model when it is plugged in again', async () => {
  const find = await choose(board());
  ports = [board()];
  expect(await find()).toBe(ports[0]);
});

it('never takes the board beside it, and knows its own by that', async () => {
  const other = board();
  ports = [other];
  const find = await choose(board());
  ports = [other];
  await expect(find()).rejects.toThrow('unplugged');
  ports = [other, board()];
  expect(await find()).toBe(ports[1]);
  ports = [board()];
  await expect(find()).rejects.toThrow('may be another board');
});

it('does not take a board that was granted on another day', async () => {
  await choose(board());
  ports = [];
  const find = await choose(board());
  ports = [board()];
  await expect(find()).rejects.toThrow('may be another board');
});

it('gives up an adapter that the browser has forgotten', async () => {
  const find = await choose(board());
  ports = [];
  await expect(find()).rejects.not.toBeInstanceOf(DeviceGone);
  vi.advanceTimersByTime(6000);
  await expect(find()).rejects.toBeInstanceOf(DeviceGone);
});
