import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { BOARD, buildFirmware, imSources, startFirmware } from '../support/firmware';
import { startTarget } from '../support/make';
import { cleanUp, program, ROOT, runOk, scratch } from '../support/run';
import { trials } from '../support/trials';
import { exerciseSample, Live, sampleFiles, startBridge } from './support/live';

test.describe('through the bridge', () => {
  test.describe.configure({ mode: 'default' });
  const patient = { env: { STRIDE_TIMEOUT_MS: '600000' } };
  let output: string;
  let target: Awaited<ReturnType<typeof startTarget>>;
  let bridge: Awaited<ReturnType<typeof startBridge>>;
  let live: Live;

  test.beforeAll(async () => {
    output = scratch();
    const env = { SCL_CLI: join(program(), '..') };
    await runOk(process.execPath, ['scripts/sample.js', '--c++', '--build-only', '--output', output], {
      cwd: ROOT,
      env,
    });
    target = await startTarget(join(output, 'build/target'), 0, patient);
    bridge = await startBridge(target.device);
  });
  test.beforeEach(async ({ page }) => {
    live = await Live.open(page, bridge.address);
  });
  test.afterEach(() => expect(live.errors).toEqual([]));
  test.afterAll(cleanUp);

  test('calls, answers, overrides, exchanges messages and traces, and goes on after a kill', async ({ page }) => {
    test.slow();
    await page.getByRole('button', { name: 'Connect', exact: true }).click();
    await expect(live.status).toContainText('built from other headers: these interfaces differ: ');
    await live.switchToCxx();
    await expect(live.status).toContainText(`Connected to ${target.device}`);
    const { trace, events } = await exerciseSample(live, (name) => live.expectAccessible(`live-${name}`));

    await trace.getByRole('searchbox').fill('17 -msg -degrees');
    await expect(events).toHaveCount(2);
    await trace.getByRole('button', { name: 'Export the trace' }).click();
    const download = page.waitForEvent('download');
    await page.getByRole('menuitem', { name: 'CSV' }).click();
    expect(readFileSync(await (await download).path(), 'utf8')).toMatch(/,1,call,"f_read_sensor","\(zone: 1\) → 17"/);
    await trace.getByRole('button', { name: 'Summary by function' }).click();
    await expect(trace.getByRole('row', { name: /^f_read_sensor 2 .*s$/ })).toBeVisible();
    await live.expectAccessible('live-trace-summary');
    await trace.getByRole('button', { name: 'Summary by function' }).click();

    await target.stop('SIGKILL');
    await expect(page.getByRole('button', { name: 'Reconnecting…' })).toBeVisible();
    target = await startTarget(join(output, 'build/target'), target.port, patient);
    await expect(live.status).toContainText('Connected to');
    const regulate = await live.view('User', 'f_regulate');
    await regulate.call({ zone: '2' });
    await expect(regulate.last).toContainText('f_regulate(zone: 2)');
    await expect(regulate.value('return')).toHaveText('17');
    await expect(events).toHaveCount(3);
  });

  test('passes handles, reads a retained buffer, copies a call and runs test units', async ({ page, context }) => {
    await live.switchToCxx();
    const open = await live.view('User', 'f_logger_open');
    await open.call({ zone: '1' });
    await expect(open.value('return')).toHaveText(/^"0x/);
    const logger = await live.view('User', 'f_logger_start');
    for (const [address, zone] of [
      ['&default_logger', '0'],
      ['0x', '1'],
    ]) {
      await logger.button('Choose an address for logger').click();
      await page.getByRole('menuitem', { name: address }).click();
      await logger.call({ room: '2' });
      await expect(logger.value('return')).toHaveText(zone);
    }
    const regulate = await live.view('User', 'f_regulate');
    await regulate.call({ zone: '1' });
    await expect(regulate.value('return')).toHaveText('25');
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await regulate.button('Copy as scl call').click();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    await live.view('User', 'f_logger_start');
    await logger.button('Read readings again').click();
    await expect(logger.value('readings')).toHaveText('[25, 0]');

    const tests = await live.panel('Tests');
    await tests.getByLabel('Arguments of stack_tests').fill('4');
    await tests.getByRole('button', { name: 'Run All' }).click();
    await expect(tests.getByRole('status')).toHaveText('6 passed, 0 failed, 0 in progress, 0 not in use');
    await tests.getByLabel('Arguments of TimerTests').fill('1');
    await page.keyboard.press('Enter');
    await expect(tests.getByRole('status')).toContainText('5 passed, 1 failed');
    await live.expectAccessible('live-tests');
    const header = readFileSync(join(ROOT, 'samples/Capture/TestUnits.h'), 'utf8').split('\n');
    const line = header.findIndex((text) => text.includes('srEXPECT_EQ')) + 1;
    await tests.getByRole('button', { name: `TestUnits.h:${line}` }).click();
    await expect(page.locator('.active-line-number')).toHaveText(`${line}`);

    await live.runCommand('Disconnect');
    await expect(live.status).toContainText('No target');
    const command = copied.replace(/^scl/, `"${process.execPath}" "${program()}"`);
    expect(await runOk('sh', ['-c', command], { cwd: output })).toBe('{"return":25,"out":{}}\n');
  });

  test("leaves a call that an override refuses to the target's own function", async ({ page }) => {
    await live.switchToCxx();
    const sensor = await live.view('Owner', 'f_read_sensor');
    await sensor.fill({ return: '17' });
    await sensor.field('Take its calls').check();
    await expect(sensor.panel).toContainText('Overriding');
    await expect(sensor.button('Refuse')).toBeDisabled();
    const regulate = await live.view('User', 'f_regulate');
    await regulate.call({ zone: '1' });
    await live.view('Owner', 'f_read_sensor');
    await sensor.button('Refuse').click();
    await expect(sensor.last).toContainText('not answered');
    await live.view('User', 'f_regulate');
    await expect(regulate.value('return')).toHaveText('25');
    await expect(page.getByText('was not answered')).toHaveCount(0);
  });

  test('combines the constants of an enum as flags', async ({ page }) => {
    await live.switchToCxx();
    const view = await live.view('User', 'f_union_default');
    await expect(view.field('kind')).toBeFocused();
    await view.fill({ kind: 'Combine as flags…' });
    await page.keyboard.type('NUMBER_REAL');
    await expect(view.field('kind')).toHaveValue('NUMBER_WHOLE | NUMBER_REAL');
    await view.fill({ 'number.real': '2.5' });
    await page.keyboard.press('Enter');
    await expect(view.value('return')).toHaveText('2.5');

    // Without its bar it is a list again, but only once the keyboard has left.
    await view.field('kind').selectText();
    await page.keyboard.type('NUMBER_REAL');
    await page.keyboard.press('Tab');
    await expect(view.panel.getByRole('combobox', { name: 'kind' })).toHaveValue('NUMBER_REAL');
  });

  test('stays responsive and bounded in a flood, and counts what it dropped', async ({ page }) => {
    test.slow();
    await live.switchToCxx();
    const trace = await live.record();
    const poll = await live.view('User', 'f_poll');
    const devtools = await page.context().newCDPSession(page);
    const counts = async () =>
      ((await trace.locator('.trace-counts').innerText()).replaceAll(',', '').match(/\d+/g) ?? []).map(Number);
    let made = 0;
    const flood = async (calls: number) => {
      await poll.call({ times: `${calls}` });
      made += 2 * calls;
      // The page takes input while the events pour in.
      await trace.getByRole('searchbox').fill(made % 3 ? 'sensor' : '');
      await expect
        .poll(async () => (await counts()).slice(0, 2).reduce((a, b) => a + b), { timeout: 60_000 })
        .toBe(made);
      await expect(poll.last).toContainText(' ms');
    };
    const heap = async () => {
      await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).usedSize / 2 ** 20;
    };

    // Each of these fits the target's queue, so that the page must take every event.
    for (let round = 0; round < trials(3, 25); round++) await flood(20_000);
    const [, , , droppedHere] = await counts();
    expect(droppedHere).toBeGreaterThan(0);
    await flood(500_000);
    const [kept] = await counts();
    expect(kept).toBeLessThanOrEqual(100_000);
    expect(await heap()).toBeLessThan(120);
    expect(await trace.getByRole('listbox').getByRole('option').count()).toBeLessThan(100);
  });

  test('is closed to a page from another origin', async ({ context }) => {
    const elsewhere = createServer((_, response) => response.end('<!doctype html>')).listen(0, '127.0.0.1');
    await once(elsewhere, 'listening');
    const knock = async (from: string) => {
      const page = await context.newPage();
      await page.goto(from);
      const url = `${bridge.address.replace('http', 'ws')}bridge`;
      return page.evaluate(
        (to) =>
          new Promise((resolve) =>
            Object.assign(new WebSocket(to), {
              onmessage: ({ data }) => resolve(data),
              onerror: () => resolve('refused'),
            }),
          ),
        url,
      );
    };
    expect(await knock(`http://127.0.0.1:${(elsewhere.address() as AddressInfo).port}/`)).toBe('refused');
    expect(await knock(bridge.address)).toBe(target.device);
    elsewhere.close();
  });
});

test('makes the same calls by Web Serial, to firmware under QEMU', async ({ page, baseURL }) => {
  test.slow();
  const directory = scratch({
    'main.c': readFileSync(new URL('fixtures/heater-main.c', import.meta.url)),
  });
  const modes = ['--mode=P(f_confirm)', '--mode=SPIT(f_read_sensor)', '--max_payload=512'];
  await runOk(process.execPath, [
    program(),
    'build',
    '--target=cortex-m-gcc',
    ...modes,
    ...sampleFiles('.h'),
    `--output=${directory}`,
  ]);
  const settings = ['-DSR_CONFIG_FILE="board.h"', '-DSR_TIMEOUT_MS=600000', '-Wno-unknown-pragmas', `-I${BOARD}`];
  const board = await startFirmware(
    await buildFirmware(directory, [...settings, ...imSources(directory), 'main.c', ...sampleFiles('.c')]),
  );

  // The stand-in for the port has the streams of Web Serial, and the board's UART behind them.
  const uart = connect({ port: board.port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
  uart.on('data', (bytes) =>
    page.evaluate((all) => window.fromBoard?.(Uint8Array.from(all)), [...bytes]).catch(() => {}),
  );
  await page.exposeFunction('toBoard', (bytes: number[]) => void uart.write(Buffer.from(bytes)));
  await page.addInitScript(() => {
    const port = {
      getInfo: () => ({}),
      async open({ baudRate }) {
        window.baudRate = baudRate;
        const listen = () => {
          port.readable = new ReadableStream({
            start(controller) {
              window.fromBoard = (bytes) => controller.enqueue(bytes);
              window.unplug = () => {
                window.isForgotten = true;
                controller.error(new DOMException('', 'NetworkError'));
              };
              window.overrun = () => {
                listen();
                controller.error(new DOMException('', 'BufferOverrunError'));
              };
            },
          });
        };
        listen();
        port.writable = new WritableStream({ write: (bytes) => window.toBoard([...bytes]) });
      },
      setSignals: async (signals) => void Object.assign(window, signals),
      async close() {
        if (port.readable.locked || port.writable.locked) throw new TypeError('Cannot cancel a locked stream');
        window.baudRate = 'closed';
      },
    };
    Object.defineProperty(navigator, 'serial', {
      value: { requestPort: async () => port, getPorts: async () => (window.isForgotten ? [] : [port]) },
    });
  });

  const live = await Live.open(page, baseURL ?? '');
  const printed = await live.panel('Console');
  await expect(printed).toContainText('Nothing printed yet');
  await live.expectAccessible('live-console-empty');
  await printed.getByRole('button', { name: 'Connect', exact: true }).click();
  await page.getByLabel('Baud rate').fill('250000');
  await page.getByRole('group', { name: 'RTS' }).getByLabel('Off').check();
  await live.expectAccessible('live-connect');
  await page.getByRole('button', { name: 'Choose a Port…' }).click();
  await expect(live.status).toContainText('Connected to SERIAL');
  expect(await page.evaluate(() => [window.baudRate, window.dataTerminalReady, window.requestToSend])).toEqual([
    250000,
    undefined,
    false,
  ]);
  await page.evaluate(() => window.fromBoard(new TextEncoder().encode('\x1b[32mI (31) <b>21 °C\x1b[0m\r\nuart:~$')));
  await expect(printed.getByRole('log')).toHaveText('I (31) <b>21 °C\nuart:~$');
  await live.expectAccessible('live-console');
  await printed.getByRole('button', { name: 'Clear the console' }).click();
  await expect(printed).toContainText('Nothing printed yet');
  await page.evaluate(() => window.overrun());
  await exerciseSample(live);
  const tests = await live.panel('Tests');
  await tests.getByRole('button', { name: 'Run All' }).click();
  await expect(tests.getByRole('status')).toContainText('4 passed, 0 failed');

  await page.evaluate(() => window.unplug());
  await expect(page.getByRole('button', { name: 'Unplugged' })).toBeVisible({ timeout: 30_000 });
  await live.expectAccessible('live-unplugged');
  await page.evaluate(() => Object.assign(window, { isForgotten: false }));
  await live.runCommand('Connect to a Serial Port…');
  await page.getByRole('button', { name: 'Choose a Port…' }).click();
  await expect(live.status).toContainText('Connected to SERIAL:port:250000,rts=off');

  await live.runCommand('Disconnect');
  await expect.poll(() => page.evaluate(() => window.baudRate)).toBe('closed');
  expect(live.errors).toEqual([]);
  uart.destroy();
  await board.stop();
});
