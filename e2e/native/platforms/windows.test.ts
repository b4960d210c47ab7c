import { chmodSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { threeDevices } from '../../support/devices';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { overTerminal } from '../../support/lines';
import { runHost, runPair, startTarget, WARNINGS } from '../../support/make';
import { HELLO, rawPeer } from '../../support/raw';
import { run, runOk, scratch, writeFiles } from '../../support/run';

const MINGW = { CC: 'x86_64-w64-mingw32-gcc', CFLAGS: WARNINGS, BUILD: 'windows' };
/** The overrides keep Wine from offering to download .NET and a browser. */
const env = { WINEPREFIX: scratch(), WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' };

async function runWindowsHost(program: string, device: string) {
  const { status, stdout, stderr } = await runHost('wine', device, [`${program}.exe`], env);
  return { status, printed: (stdout + stderr).replaceAll('\r\n', '\n') };
}

beforeAll(() => runOk('wine', ['wineboot', '--init'], { env }), 180_000);
afterAll(() => run('wineserver', ['--kill'], { env }));

it('a Windows target exchanges messages with a Windows host and a Linux one, as two Linux programs do', async () => {
  const im = generate({ files: fixture('messages'), options: { target: 'mingw64' } });
  const linuxHost = await im.make('host', ['host.c']);
  const printed = await runPair(await im.make('target', ['target.c']), linuxHost);
  const command = ['wine', `${await im.make('target', ['target.c'], MINGW)}.exe`];
  const [first, second] = [await startTarget(command, 0, { env }), await startTarget(command, 0, { env })];
  expect(await runWindowsHost(await im.make('host', ['host.c'], MINGW), first.device)).toEqual({ status: 0, printed });
  expect((await runHost(linuxHost, second.device)).stdout).toBe(printed);
});

it('a Windows host calls firmware on a COM port, and names a port that is not there', async () => {
  const im = generate({ files: fixture('reference'), options: { target: 'cortex-m-gcc' } });
  const board = await startFirmware(await buildServingFirmware(im.directory, ['sources/service.c']), 'pty');
  symlinkSync(board.device.split(':')[1], join(env.WINEPREFIX, 'dosdevices/com200'));
  const host = await im.make('host', ['driver.c'], MINGW);
  expect(await runWindowsHost(host, 'SERIAL:COM200:115200')).toEqual({
    status: 0,
    printed: await im.direct(['service.c', 'driver.c']),
  });
  expect(await runWindowsHost(host, 'SERIAL:COM201:115200')).toEqual({
    status: 1,
    printed: 'add: cannot connect to the other end (SERIAL:COM201:115200: File not found)\n',
  });
});

it('a Windows host sets the lines of a COM port that echoes, and sends it a long frame', async () => {
  const im = generate({ files: fixture('line'), im: { modes: { supply: 'P' } } });
  const { port } = await startTarget(await im.make('target', ['target.c']));
  symlinkSync(await overTerminal(port, {}, 'echo'), join(env.WINEPREFIX, 'dosdevices/com202'));
  const calls = [`${await im.make('host', ['host.c'], MINGW)}.exe`, 'knock', '2', 'sum', '60000', 'slow', '50'];
  const { stdout } = await runHost('wine', 'SERIAL:COM202:115200,dtr=off,rts=off', calls, env);
  expect(stdout).toBe('2\r\n60000\r\n50\r\n');
});

it("a Windows host's threads use several devices", async () => {
  const { im, start } = await threeDevices();
  const devices = await start();
  const host = await im.make('host', ['threads.c'], { ...MINGW, LDLIBS: '-static -lpthread' });
  expect((await runHost('wine', devices[0], [`${host}.exe`, ...devices], env)).stdout).toBe('0 wrong, 420 in all\r\n');
});

it('a Windows target probes a silent host within seconds', async () => {
  const im = generate({ files: fixture('reference'), options: { target: 'mingw64' } });
  const { port } = await startTarget(['wine', `${await im.make('target', ['service.c'], MINGW)}.exe`], 0, { env });
  await (await rawPeer(port)).exchange(HELLO);
  // Timer 2 of an established socket is the keep-alive's, in hundredths of a second.
  const row = new RegExp(`: 0100007F:${port.toString(16).padStart(4, '0')} \\S+ 01 \\S+ 02:(\\w+)`, 'i');
  const timer = () => Number.parseInt(row.exec(readFileSync('/proc/net/tcp', 'utf8'))?.[1] ?? '', 16);
  await expect.poll(timer, { timeout: 20_000 }).toBeLessThanOrEqual(200);
});

it("the Makefile's commands work in cmd.exe", async () => {
  const { directory: cwd } = generate({ files: fixture('reference'), options: { defines: ['NAME="a & b"'] } });
  // As make on Windows does, this hands each command over in a batch file.
  const shell = '#!/bin/sh\nprintf \'@echo off\\r\\n%s\\r\\n\' "$2" >line.bat\nexec wine cmd /c line.bat\n';
  writeFiles(cwd, { shell, 'my code/a.c': '' });
  chmodSync(join(cwd, 'shell'), 0o755);
  const settings = ['-s', 'OS=Windows_NT', 'SHELL=./shell', 'CC=echo', 'SOURCES="my code\\a.c"'];
  const make = (goal: string) => runOk('make', [...settings, goal], { cwd, env });
  const read = (path: string) => readFileSync(join(cwd, path), 'utf8');
  const object = 'build/objects/target/my+_+code_a.c.o';
  expect(await make(object)).toContain(`@${object}.flags -Iruntime -MMD -MP -c "my code/a.c"`);
  expect(read(`${object}.flags`)).toContain(`'-DNAME="a & b"'`);
  writeFiles(cwd, { 'include/service.h': '/* A new one. */' });
  await make(object);
  expect(read('build/objects/target/settings')).toContain('/* A new one. */');
  await make('clean');
  expect(existsSync(join(cwd, 'build/objects'))).toBe(false);
});

it("a main() in a Windows target's sources replaces the one supplied", async () => {
  const im = generate({ files: { ...fixture('reference'), 'main.c': 'int main(void) { return 7; }\n' } });
  const target = await im.make('target', ['service.c', 'main.c'], MINGW);
  expect((await run('wine', [`${target}.exe`], { env })).status).toBe(7);
});
