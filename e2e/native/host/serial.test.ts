/** Node's serial transport and the commands, through a pseudo-terminal to a real target. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect as dial } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { connect, deviceTransport } from '../../../src/host/node';
import { ROOT, runOk, scl } from '../../support/run';
import { buildBench } from './bench';

const bench = await buildBench();
const [PTY, MODEM] = ['pty', 'modem.so'].map((name) => join(bench.directory, name));
await runOk('gcc', [join(ROOT, 'e2e/native/host/fixtures/pty.c'), '-o', PTY]);
await runOk('gcc', ['-shared', '-fPIC', join(ROOT, 'e2e/native/host/fixtures/modem.c'), '-o', MODEM]);
const PATIENT = { database: bench.database, timeout: 60_000 };

/** `banner` comes before each thing that the target sends. */
async function serialLine({ echoes = false, banner = '' } = {}) {
  const running = await bench.start();
  const pty = spawn(PTY);
  const uart = dial({ port: running.port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
  pty.stdin.on('error', () => {});
  pty.stdout.on('data', (bytes) => {
    if (echoes) pty.stdin.write(bytes);
    uart.write(bytes);
  });
  uart.on('data', (bytes) => pty.stdin.write(Buffer.concat([Buffer.from(banner), bytes])));
  onTestFinished(async () => {
    pty.kill();
    uart.destroy();
    await running.stop('SIGKILL');
  });
  const path = `${(await once(pty.stderr, 'data'))[0]}`.trim();
  return { pty, device: `SERIAL:${path}:250000` };
}

const callEcho = (device: string, env = {}) =>
  scl(['call', `--database=${bench.database}`, `--device=${device}`, 'echo', '{"value": 5}'], { env });

it('calls both ways on a line that echoes, at a rate that termios has no name for', async () => {
  const { device } = await serialLine({ echoes: true });
  const onError = vi.fn();
  const target = await connect({ ...PATIENT, device, onError });
  expect((await target.call('nap', { milliseconds: 30 })).return).toBe(null);
  await target.override('sensor', ({ channel }) => ({ return: channel }));
  for (let value = 0; value < 130; value++)
    expect((await target.call('relay', { which: 1, value })).return).toBe(value);
  expect(onError).not.toHaveBeenCalled();
  await target.close();
});

it('refuses a port that another host holds, and frees it on closing', async () => {
  const { device } = await serialLine();
  const holder = await connect({ ...PATIENT, device });
  expect(await callEcho(device)).toMatchObject({ status: 1, stderr: expect.stringContaining('is in use') });
  expect((await holder.call('echo', { value: 1 })).return).toBe(1);
  await holder.close();
  expect((await callEcho(device)).status).toBe(0);
});

it("prints the firmware's text on standard error", async () => {
  const { stdout, stderr } = await callEcho((await serialLine({ banner: '\x1b[32mé\x1b[0m\x07.' })).device);
  expect(stdout).toBe('{"return":5,"out":{}}\n');
  expect(stderr).toMatch(/^(é\\x07\.){2,}\n$/);
});

it('sets DTR and RTS in one step, and only when asked to', async () => {
  const { device } = await serialLine();
  const changes = async (lines: string) => (await callEcho(device + lines, { LD_PRELOAD: MODEM })).stderr;
  expect(await changes('')).toBe('');
  expect(await changes(',rts=off,dtr=off')).toBe('DTR 0 RTS 0\n');
  expect(await changes(',RTS=off')).toBe('DTR 1 RTS 0\n');
  expect((await callEcho(`${device},dtr=off`)).status).toBe(0);
  for (const wrong of [',dtr=low', ',dtr=on,dtr=off', ',cts=on', '00000'])
    expect(() => deviceTransport(device + wrong)).toThrow('is not a device');
});

it('finds a hang-up that came while it was not reading', async () => {
  const { device, pty } = await serialLine();
  const [data, closed] = [vi.fn(), vi.fn()];
  const channel = await deviceTransport(device).open({ data, closed }, new AbortController().signal);
  channel.hold?.(true);
  // More than the stream's buffer holds, so that no read is waiting.
  await new Promise((resolve) => pty.stdin.write(Buffer.alloc(2 ** 17), resolve));
  await new Promise((resolve) => setTimeout(resolve, 300));
  pty.kill();
  await once(pty, 'exit');
  channel.hold?.(false);
  await vi.waitFor(() => expect(closed).toHaveBeenCalledWith('the line hung up'), { timeout: 20_000 });
});
