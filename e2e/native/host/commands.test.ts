import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { program, ROOT, runOk, scl, scratch, start } from '../../support/run';
import { buildBench } from './bench';

const bench = await buildBench();
const on = (device: string, command: string, ...rest: string[]) =>
  scl([command, `--database=${bench.database}`, `--device=${device}`, ...rest], { cwd: bench.directory });

/** By a parser that is not ours. */
const xpath = async (file: string, path: string) =>
  (await runOk('xmllint', ['--xpath', path, file], { cwd: bench.directory })).trim();

describe('scl call', () => {
  it('prints the result, with 64 bits intact', async () => {
    const { device } = await bench.start();
    const stdout = '{"return":"18446744073709551615","out":{}}\n';
    expect(await on(device, 'call', 'echo', '{"value": 18446744073709551615}')).toEqual({
      status: 0,
      stdout,
      stderr: '',
    });
    expect((await on(device, 'call', '--wait', 'PING', '{"command": 1}')).stdout).toBe(
      '{"return":{"PONG":2},"out":{}}\n',
    );
  });

  it('names what it refuses before it connects, and a device that it cannot reach', async () => {
    const gone = await bench.start();
    await gone.stop();
    const failure = async (device: string, ...rest: string[]) => {
      const { status, stdout, stderr } = await on(device, 'call', ...rest);
      return `${status} ${stdout}${stderr}`;
    };
    expect(await failure(gone.device, 'echo', '{"value": -1}')).toMatch(/^1 scl call: error: 'value' takes 0 to/);
    expect(await failure(gone.device, 'ehco')).toMatch(/^1 .*The nearest is 'echo'/);
    expect(await failure(gone.device, 'echo', '{value}')).toMatch(/^1 .*not JSON/);
    expect(await failure(gone.device, 'negation')).toMatch(
      /^1 .*negation failed: cannot connect to TCP:.*nothing listens/,
    );
    expect(await failure(`SERIAL:${bench.directory}/none:9600`, 'negation')).toMatch(/^1 .*No such file/);
    expect(await failure('COM3', 'negation')).toMatch(/^2 .*'COM3' is not a device/);
  });
});

describe('scl run', () => {
  it('passes arguments and parameters, and writes failures and notes as text', async () => {
    const { device } = await bench.start();
    const passing = await on(device, 'run', '--run=/wet{Pump(3, "cold", mode=fast); Pump}');
    expect(passing.status).toBe(0);
    expect(passing.stdout).toMatch(/\/wet\/Pump\n.*info: 3 cold fast\n.*info: 0 {2}none\n\n2 passed, 0 failed/s);

    const failing = await on(device, 'run', '--run=Fail', '--junit=fail.xml');
    expect(failing.status).toBe(1);
    expect(failing.stdout).not.toContain('\x1b');
    expect(await xpath('fail.xml', 'string(//testcase[@name="fails"]/failure)')).toMatch(
      /bench\.c:\d+: failure: .*1 \+ 1/,
    );
    expect(await xpath('fail.xml', 'string(//system-out)')).toContain('<b> & \\x1b[0m ]]>');
    expect((await on(device, 'run', '--run=Pump(1.5)')).stderr).toContain("'speed' takes an integer");
  });

  it('reports a crash against its test, and keeps the earlier results', async () => {
    const { status, stdout } = await on((await bench.start()).device, 'run', '--junit=crash.xml');
    expect(status).toBe(1);
    expect(stdout).toMatch(/passed +passes\n +in progress crashes\n.*crashed.*\n +not in use +never\n/);
    expect(await xpath('crash.xml', 'string(//testcase[error]/@name)')).toBe('crashes');
    expect(await xpath('crash.xml', 'string(/testsuites/@errors)')).toBe('4');
  });

  it('reports a hang against its test', async () => {
    const { status, stdout } = await on((await bench.start()).device, 'run', '--run=Pump; Hang', '--timeout=2500');
    expect(status).toBe(1);
    expect(stdout).toMatch(/passed +runs.*in progress hangs\n.*The test hung/s);
  });
});

it('scl trace prints JSON lines until it has enough, is stopped or loses the target', async () => {
  const target = await bench.start(0, { TICK: '1' });
  const { status, stdout } = await on(target.device, 'trace', '--count=2');
  const tick = { kind: 'tracepoint', name: 'TP_TICK', text: 'clock #007', payload: { count: 7 } };
  expect([
    status,
    ...stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ]).toMatchObject([0, tick, tick]);

  const { traceEvents } = JSON.parse((await on(target.device, 'trace', '--count=2', '--format=perfetto')).stdout);
  expect(traceEvents.slice(-2)).toMatchObject(
    Array(2).fill({ ph: 'i', name: 'TP_TICK', args: { text: 'clock #007' } }),
  );

  const tracing = () =>
    start(process.execPath, [program(), 'trace', `--database=${bench.database}`, `--device=${target.device}`]);
  const stopped = tracing();
  await stopped.printed(/TP_TICK/);
  expect((await stopped.stop('SIGINT')).status).toBe(0);
  const lost = tracing();
  await lost.printed(/TP_TICK/);
  await target.stop('SIGKILL');
  expect(await lost.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('was lost') });
});

it('the bridge serves only its own page, one at a time, and only its own device', async () => {
  const { device } = await bench.start();
  const site = scratch({ 'index.html': '' });
  const studio = start(process.execPath, [program(), 'studio', '--port=0', `--device=${device}`, `--site=${site}`]);
  const [, host, port] = await studio.printed(/http:\/\/([\d.]+:(\d+))/);
  const knock = (headers: Record<string, string>, path = 'bridge') =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://${host}/${path}`, { headers });
      socket.on('message', (text) => resolve(`${text}`)).on('close', (_, reason) => resolve(`${reason}`));
      socket.on('error', ({ message }) => resolve(message));
    });
  const own = { Origin: `http://${host}` };
  for (const headers of [
    {},
    { Origin: 'null' },
    { Origin: 'http://127.0.0.1' },
    { Origin: `http://other.test:${port}`, Host: `other.test:${port}` },
  ])
    expect(await knock(headers)).toContain('403');
  expect(await knock(own, `bridge?device=${device}`)).toContain('403');
  expect(await knock(own)).toBe(device);
  expect(await knock(own)).toContain('another tab');
});

it('npm run sample serves a Studio that is bridged to the sample target, and keeps that running', async () => {
  const output = scratch();
  const env = { SCL_CLI: join(program(), '..'), SCL_SITE: scratch({ 'index.html': '' }) };
  const sample = start(process.execPath, ['scripts/sample.js', '--port=0', `--output=${output}`], { cwd: ROOT, env });
  try {
    const [, pid, device] = await sample.printed(/process (\d+)\) is at (\S+)\./);
    const [address] = await sample.printed(/http:\S+/);
    expect(await (await fetch(`${address}bridge`)).json()).toEqual({ device });
    process.kill(Number(pid), 'SIGKILL');
    await sample.printed(/process.*process/s);
    const { stdout } = await scl([
      'call',
      `--database=${output}/stride.sidb`,
      `--device=${device}`,
      'f_io_control',
      '{"dwCode": "GETSTATUS"}',
    ]);
    expect(JSON.parse(stdout)).toEqual({
      return: 0,
      out: { pBufOut: { status: { connected: 0, sent: 0, acknowledged: 0 } }, pdwActualOut: 0 },
    });
  } finally {
    await sample.stop();
  }
});
