import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildServingFirmware, imSources, startFirmware } from '../../support/firmware';
import { FIXTURES, fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { type Line, overTcp, overTerminal, slowly } from '../../support/lines';
import { runHost, startTarget } from '../../support/make';
import { frame as frameOf } from '../../support/raw';
import { runOk, start } from '../../support/run';

const im = generate({
  files: { ...fixture('line'), 'spy.c': readFileSync(`${FIXTURES}/terminal/spy.c`) },
  im: { modes: { supply: 'P' } },
});
const programs = { target: '', host: '' };
beforeAll(async () => {
  programs.target = await im.make('target', ['target.c']);
  programs.host = await im.make('host', ['host.c', 'spy.c'], { LDFLAGS: '-Wl,--wrap=ioctl' });
}, 120_000);

const target = async () => (await startTarget(programs.target)).port;
const call = (device: string, calls: string) => runHost(programs.host, device, calls.split(' '));
const callOver = async (line: Line, calls: string) => call(await overTcp(await target(), line), calls);
const gives = (stdout: string) => ({ status: 0, stdout, stderr: '' });
const isReturn = (frame: Buffer) => frame[1] >> 6 === 1;
const isHello = (frame: Buffer) => frame[1] === 0xc1;
const flipped = (frame: Buffer, at: number) => Buffer.from(frame.map((byte, i) => (i === at ? byte ^ 1 : byte)));

describe('a line that echoes', () => {
  const echoing = (echo: (frame: Buffer) => Buffer | string): Line => ({
    fromHost(frame, ends) {
      ends.host(echo(frame));
      ends.target(frame);
    },
  });
  it.each<[string, (frame: Buffer) => Buffer | string]>([
    ['every frame', (frame) => frame],
    ['no CALL', (frame) => (frame[1] < 0x40 ? '' : frame)],
    ['RETURNs with a damaged header', (frame) => (isReturn(frame) ? flipped(frame, 1) : frame)],
    ['RETURNs with a damaged check', (frame) => (isReturn(frame) ? flipped(frame, frame.length - 2) : frame)],
  ])("%s works with no option, also when the target's reply has the bytes of the host's", async (_, echo) => {
    const replies: { host?: Buffer; alike: number } = { alike: 0 };
    const line: Line = {
      ...echoing((frame) => {
        replies.host = frame;
        return echo(frame);
      }),
      fromTarget(frame, ends) {
        if (replies.host?.equals(frame)) replies.alike++;
        ends.host(frame);
      },
    };
    // The last callback's tag catches up with the call's.
    expect(await callOver(line, 'knock 17 slow 50 pull 10')).toEqual(gives('17\n50\n20\n'));
    expect(replies.alike).toBe(1);
  });

  it.each([
    ['HELLO', isHello],
    ['RETURN', isReturn],
  ])('works when the echo of each %s is lost', async (_, isLost) => {
    const line = echoing((frame) => (isLost(frame) ? '' : frame));
    expect(await callOver(line, 'knock 1 knock 1 slow 50')).toEqual(gives('1\n2\n50\n'));
  });

  it('takes a frame longer than its buffers', async () => {
    const path = await overTerminal(await target(), {}, 'echo');
    expect(await call(`SERIAL:${path}:3000000`, 'sum 60000 slow 1')).toEqual(gives('3000000 baud\n60000\n1\n'));
  });
});

describe('a serial port', () => {
  const refusal = (device: string, why: string) => `slow: cannot connect to the other end (${device}: ${why})\n`;
  const IN_USE = 'the port is in use by another program';

  it.each(['flock', 'excl'])('that is held by %s is refused, and its settings are left alone', async (mode) => {
    const device = `SERIAL:${await overTerminal(await target(), {}, mode)}:9600,dtr=off`;
    expect((await call(device, 'slow 1')).stdout).toBe(refusal(device, IN_USE));
  });

  it('is held against others until the host ends', async () => {
    const device = `SERIAL:${await overTerminal(await target())}:9600`;
    const holder = start(programs.target, ['--device', device]);
    await holder.printed(/listening/);
    expect((await call(device, 'slow 1')).stdout).toBe(refusal(device, IN_USE));
    await holder.stop('SIGKILL');
    expect((await call(device, 'slow 1')).stdout).toBe('9600 baud\n1\n');
  });

  it.each([
    ['250000', '250000 baud\n'],
    ['74880,dtr=off,rts=off', '74880 baud\nrts off\ndtr off\n'],
    ['115200,rts=on,dtr=on', '115200 baud\ndtr on\nrts on\n'],
    ['115200,rts=off', '115200 baud\nrts off\n'],
  ])('is set to %s, never by way of RTS without DTR', async (settings, done) => {
    expect(await call(`SERIAL:${await overTerminal(await target())}:${settings}`, 'slow 1')).toEqual(
      gives(`${done}1\n`),
    );
  });

  it('is refused at a rate that its driver replaces, or with a setting that is none', async () => {
    const path = await overTerminal(await target());
    expect((await call(`SERIAL:${path}:50000000`, 'slow 1')).stdout).toContain('does not take this baud rate');
    for (const settings of ['0', '9600,', '9600,dtr=1', '9600,dtr=only', '9600,cts=on', '9600,rts=on,rts=off'])
      expect((await call(`SERIAL:${path}:${settings}`, 'slow 1')).stdout).toContain('dtr=on|off');
  });
});

describe.concurrent('a time-out', () => {
  const LIMIT = 'limit 1500';
  const LONGER = 3000;
  const TIMED_OUT = /^1500\n\w+: timed out/;

  it('leaves out a reply that is still arriving', async () => {
    const line: Line = { fromTarget: (frame, ends) => slowly(frame, ends.host, LONGER) };
    expect(await callOver(line, `${LIMIT} fill 12288`)).toEqual(gives('1500\n12288\n'));
  });

  it("leaves out the time that a call needs to leave at the line's rate", async () => {
    const path = await overTerminal(await target(), { fromHost: (frame, ends) => slowly(frame, ends.target, LONGER) });
    expect(await call(`SERIAL:${path}:9600`, `${LIMIT} sum 4000`)).toEqual(gives('9600 baud\n1500\n4000\n'));
  });

  const slowHost: Line = { fromHost: (frame, ends) => slowly(frame, ends.target, LONGER) };

  it("of firmware's proxy leaves out the host's long reply", async () => {
    const small = generate({ files: fixture('line'), im: { modes: { supply: 'P' }, maxPayload: 2000 } });
    const firmware = await buildServingFirmware(small.directory, [
      '-DSR_TIMEOUT_MS=1500',
      '-Wno-unknown-pragmas',
      'sources/target.c',
    ]);
    const board = await startFirmware(firmware);
    expect(await call(await overTcp(board.port, slowHost), 'pull 1000')).toEqual(gives('2000\n'));
    await board.stop();
  });

  it("of a task's proxy does too", async () => {
    const flags =
      '-DSTRIDE_ENABLED=1 -DSR_BARE_METAL -DSR_THREADS=1 -DSR_TIMEOUT_MS=1500 -I. -Iruntime -Iinclude -o rtos';
    const sources = [...imSources(im.directory), 'sources/target.c', `${FIXTURES}/rtos/rtos.c`];
    await runOk('gcc', [...flags.split(' '), ...sources], { cwd: im.directory });
    const { port } = await startTarget(`${im.directory}/rtos`);
    expect(await call(await overTcp(port, slowHost), 'pull 1000')).toEqual(gives('2000\n'));
  });

  let seed = 1;
  const noise = () =>
    Buffer.from(
      Array.from({ length: 40 }, () => {
        seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
        return seed >>> 24;
      }),
    );

  it.each<[string, (reply: Buffer) => Buffer | string, () => Buffer | string]>([
    ['half a reply', (reply) => reply.subarray(0, 500), () => ''],
    ['text that starts as the reply would', (reply) => reply.subarray(1, 2), () => 'tick\n'],
    ['a stray delimiter and text', () => Buffer.from([0xc0]), () => '[00:01] tick\n'],
    ['noise', () => '', noise],
  ])('comes in spite of %s', async (_, first, more) => {
    let over = false;
    const line: Line = {
      async fromTarget(frame, ends) {
        if (!isReturn(frame)) return ends.host(frame);
        for (ends.host(first(frame)); !over; await sleep(20)) ends.host(more());
      },
    };
    const { stdout } = await callOver(line, `${LIMIT} fill 1000`);
    over = true;
    expect(stdout).toMatch(TIMED_OUT);
  });
});

describe("firmware's text", () => {
  const bytes = (...parts: (string | number[] | Buffer)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const reply = frameOf([0x7f, ...Buffer.from('no text\n'), 0]);

  it.each<[string, Buffer, string]>([
    ['with no newline', bytes('ready> '), 'ready> '],
    ['in UTF-8', bytes('21 °C ۍ 日本 🙂\r\n'), '21 °C ۍ 日本 🙂\n'],
    ['in colour', bytes('\x1b[0;32mI (31) boot\x1b[0m\r\n\x1b[1;31m<err>\x1b[0m\n'), 'I (31) boot\n<err>\n'],
    ['with controls', bytes('a\x07\b\0b\x1b]0;title\x07c\x1bcd\u009b2Je\u202ef\u0085\tg\rh\n'), 'abcdef\tg\nh\n'],
    ['that is not UTF-8', bytes('5', [0xb0], 'C', [0xe2], '!', [0xed, 0xa0, 0x80], '\n'), '5\ufffdC\ufffd!\ufffd\n'],
    ['after noise', bytes([0xc0, 0xff, 0x01], '\nbooted\n'), 'booted\n'],
    ['around a damaged frame', bytes('one\n', flipped(reply, 3), 'two\n'), 'one\ntwo\n'],
    ['around an abandoned frame', bytes('one', [0xc0], 'Ano text', [0xdb, 0xc0], 'two'), 'onetwo'],
    ['around a frame with a damaged start', bytes(flipped(reply, 0), 'two\n'), 'two\n'],
  ])('%s is shown harmlessly, before the session and in it', async (_, sent, shown) => {
    let greeted = false;
    const line: Line = {
      fromTarget(frame, ends) {
        ends.host(isReturn(frame) || !greeted ? bytes(sent, frame) : frame);
        greeted = true;
      },
    };
    expect(await callOver(line, 'fill 5000')).toEqual({ status: 0, stdout: '5000\n', stderr: shown + shown });
  });
});
