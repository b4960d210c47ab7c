import { expect, it, onTestFinished, vi } from 'vitest';
import { connect, MismatchError, type TraceEvent } from '../../../src/host/node';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { buildBench, HEADER } from './bench';

const bench = await buildBench();
const PATIENT = { timeout: 60_000 };

async function connected(options = {}) {
  const running = await bench.start();
  const errors: string[] = [];
  const onError = (error, name) => errors.push(`${name}: ${error.message}`);
  const target = await connect({ database: bench.database, device: running.device, ...PATIENT, onError, ...options });
  onTestFinished(async () => {
    await target.close();
    await running.stop('SIGKILL');
  });
  const value = async (name: string, args = {}, more = {}) => (await target.call(name, args, more)).return;
  return { running, target, errors, value };
}

it('queues calls, and passes callbacks both ways', async () => {
  const { value } = await connected();
  const numbers = Array.from({ length: 200 }, (_, index) => index);
  expect(await Promise.all(numbers.map((each) => value('echo', { value: each })))).toEqual(numbers);
  const step = async (args) => ({ return: 1 + (await value('echo', args)) });
  expect(await value('twice', { step, value: 5 })).toBe(7);
  const callback = await value('negation');
  expect(await value('step', { value: 4 }, { callback })).toBe(-4);
  expect(await value('twice', { step: callback, value: 4 })).toBe(4);
});

it('owns a proxied function, and reports a call that it cannot answer', async () => {
  const { target, value, errors } = await connected();
  await expect(value('relay', { which: 0, value: 1 })).rejects.toMatchObject({ code: 'NESTED' });
  await target.own('on_host', ({ value }) => ({ return: value === 1 ? 'one' : 2 * value }));
  expect(await value('relay', { which: 0, value: 4 })).toBe(8);
  await expect(value('relay', { which: 0, value: 1 })).rejects.toMatchObject({ code: 'NESTED' });
  expect(errors).toEqual(['on_host: nothing on the host owns it', `on_host: 'return' takes an integer, not "one".`]);
  await expect(target.override('echo', () => {})).rejects.toThrow('its mode needs P and I');
});

it('has one owner for a message, and an override that a sender can pass over', async () => {
  const { target, value } = await connected();
  await expect(target.own('ASK', () => {})).rejects.toMatchObject({ code: 'OWNED' });
  const release = await target.override('ASK', ({ command }) => ({ return: -command }));
  expect([await value('relay', { which: 2, value: 3 }), await target.send('ASK', 3)]).toEqual([-3, -3]);
  expect(await target.send('ASK', 3, { bypassOverride: true })).toBe(30);
  await release();
  expect(await target.send('ASK', 3)).toBe(30);
  expect(await target.exchange('PING', 1)).toEqual({ name: 'PONG', response: 2 });
});

it('keeps its overrides and its trace when the target is started again', async () => {
  const { running, target } = await connected({ reconnect: true });
  const events: TraceEvent[] = [];
  await target.override('sensor', () => ({ return: 7 }));
  await target.trace((event) => events.push(event));
  await running.stop('SIGKILL');
  await vi.waitFor(() => expect(target.state.status).toBe('lost'), PATIENT);
  await bench.start(running.port);
  await vi.waitFor(() => expect(target.state.status).toBe('connected'), PATIENT);
  expect(await target.send('ASK', 3)).toBe(7);
  expect(events).toMatchObject([
    { kind: 'message', name: 'ASK', depth: 0, arguments: { command: 3 } },
    { kind: 'call', name: 'sensor', depth: 1, arguments: { channel: 3 } },
    { kind: 'return', name: 'sensor', depth: 1, return: 7 },
    { kind: 'return', name: 'ASK', depth: 0, return: 7 },
  ]);
});

it('times out and cancels, and never takes a late answer for that of another call', async () => {
  const { value } = await connected();
  await expect(value('nap', { milliseconds: 400 }, { timeout: 20 })).rejects.toThrow('did not answer within 0.02 s');
  expect(await value('echo', { value: 1 })).toBe(1);
  await expect(value('nap', { milliseconds: 400 }, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    code: 'CANCELLED',
  });
  expect(await value('echo', { value: 2 })).toBe(2);
});

it('names the interfaces in which a target differs', async () => {
  const { device } = await bench.start();
  const header = HEADER.replace('nap(int', 'nap(float').replace('ASK, int, int', 'ASK, int, Tick');
  const error = await connect({
    database: generate({ files: { 'bench.h': header } }).database,
    device,
    ...PATIENT,
  }).catch((each) => each);
  expect(error).toBeInstanceOf(MismatchError);
  expect(error.differences).toEqual(['nap', 'ASK']);
});

it('calls firmware through a serial port, also after a reset', async () => {
  const im = generate({ files: fixture('reference'), options: { target: 'cortex-m-gcc' } });
  const board = await startFirmware(await buildServingFirmware(im.directory, ['sources/service.c']), 'pty');
  const target = await connect({ database: im.database, device: board.device, ...PATIENT });
  const [a, b] = target.catalog.find('add').parameters.map(({ name }) => name);
  expect(await target.call('add', { [a]: 2, [b]: -5 })).toEqual({ return: -3, out: {} });
  board.monitor('system_reset\ninfo status');
  await board.printed(/VM status/);
  await new Promise((resolve) => setTimeout(resolve, 500));
  expect((await target.call('add', { [a]: 2, [b]: 2 })).return).toBe(4);
  await target.close();
  await board.stop();
});
