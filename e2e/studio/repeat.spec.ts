import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { fixture } from '../support/fixtures';
import { make, runHost, startTarget } from '../support/make';
import { PACKAGE, PYTHON, withScl } from '../support/python';
import { cleanUp, run, scl, scratch, writeFiles } from '../support/run';
import { Live, startBridge } from './support/live';

test.afterAll(cleanUp);

const HOSTILE = '"""\\N{x} */ ??/ é';

test('calls are copied as C and as Python, and saved as a test that passes', async ({ page, context }) => {
  const files = fixture('repeat');
  const cwd = scratch(files);
  expect(await scl(['build', 'rig.h', '--mode=PI(gauge)', '-o', '.'], { cwd })).toMatchObject({ status: 0 });
  const program = await make(cwd, 'target', { SOURCES: 'rig.c gauge.c' });
  const live = await Live.open(page, (await startBridge((await startTarget(program)).device)).address);
  await live.openHeaders({ 'rig.h': files['rig.h'] });
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);

  async function call(name: string, values: Record<string, string>, shown: string | RegExp) {
    const view = await live.view('User', name);
    await view.call(values);
    await expect(view.last).toContainText(shown);
    return view;
  }
  async function copied(view: Awaited<ReturnType<typeof call>>, language: string) {
    await page.evaluate(() => navigator.clipboard.writeText(''));
    await view.button('Copy as Python or C').click();
    await page.getByRole('menuitem', { name: `Copy as ${language}` }).click();
    const read = () => page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(read).not.toBe('');
    return read();
  }
  const fragments: string[] = [];

  const handle = await (await call('pump_open', { number: '1' }, /0x/)).value('return').innerText();
  const opened = JSON.parse(handle);
  await call('pump_number', { opened }, /return\s*11 0xb/);
  await call('pump_status', { opened, divisor: '0' }, 'NaN');
  const twice = await call('twice', { angle: '90' }, '180');
  await expect(twice.last).not.toContainText('0xb4');
  await call('twice', { angle: '0.05' }, '0.1');
  await call('next', { number: '0xfffffffffffffff0' }, '18446744073709551601');
  fragments.push(await copied(await call('greet', { name: HOSTILE }, 'hi '), 'C'));
  const sum = await call('sum', { bytes: '01 02 ff' }, '258');
  expect(await copied(sum, 'Python')).toBe('target.sum(bytes=bytes.fromhex("0102ff"))');
  fragments.push(await copied(sum, 'C'));
  const order = { 'order.kind': '1', 'order.as.label': 'abc', 'order.from': 'true', 'packet.items': '4, 5, 6' };
  fragments.push(await copied(await call('obey', order, '613'), 'C'));
  const values = { format: '%s %*ld %.2f%%', '...[0]': 'ab', '...[1]': '6', '...[2]': '-5', '...[3]': '1.50' };
  const note = await call('note', values, /return\s*15/);
  fragments.push(await copied(note, 'C'));
  await live.expectAccessible('live-repeat');

  const lasts = await (await call('tally_watch', { 'kept.total': '4' }, '@kept#')).last.innerText();
  const tally = await call('tally_add', { 'kept object': /kept#\w+/.exec(lasts)?.[0] ?? '', amount: '3' }, 'total: 7');
  await tally.panel.getByText('Objects on the target').click();
  await tally.button(/^Read kept#/).click();
  await expect(tally.panel).toContainText('read at');

  const step = await live.view('Owner', 'stepper');
  await step.fill({ return: '21' });
  await step.field('Give this answer to every call').check();
  await step.field('Take its calls').check();
  await expect(step.panel).toContainText('Calls come here');
  await call('lambda', {}, '21');
  const gauge = await live.view('Owner', 'gauge');
  await gauge.fill({ Do: 'times', Operand: '3' });
  await gauge.button('Add').click();
  await expect(gauge.panel).toContainText('Overriding');
  await call('gauged', {}, /return\s*61/);
  await expect((await live.view('Owner', 'gauge')).value('return')).toHaveText('60');
  const last = await call('unending', {}, 'terminator');

  const [download] = await Promise.all([page.waitForEvent('download'), last.button('Save as pytest').click()]);
  const saved = readFileSync(await download.path(), 'utf8');
  expect(saved).not.toMatch(new RegExp(`${opened}|kept#`));
  expect(saved).toContain('assert target.pump_number(opened=handle_1) == 11');
  expect(live.errors).toEqual([]);

  const { device } = await startTarget(program);
  const body = fragments.map((each) => `{\n${each}printf("%d\\n", result);\n}\n`).join('');
  const includes = (body.match(/<\w+\.h>/g) ?? []).map((header) => `#include ${header}\n`).join('');
  writeFiles(cwd, {
    'test_saved.py': saved,
    'test_wrong.py': saved.replace('== 258', '== 259'),
    'copied.c': `#include <stdio.h>\n${includes}#include "rig.h"\nint main(void)\n{\n${body}}\n`,
  });
  const options = [
    '-pscl_studio.plugin',
    '-pno:cacheprovider',
    '--color=no',
    '--scl-database=stride.sidb',
    `--scl-device=${device}`,
  ];
  const env = { ...withScl(), PYTHONPATH: PACKAGE };
  const { stdout } = await run(PYTHON, ['-m', 'pytest', ...options, 'test_saved.py', 'test_wrong.py'], { cwd, env });
  expect(stdout, saved).toMatch(/FAILED test_wrong\.py.*258 == 259\n[\s\S]*1 failed, 1 passed/);
  const ran = await runHost(await make(cwd, 'host', { SOURCES: 'copied.c' }), device);
  expect(ran.stdout, ran.stderr).toBe('21\n258\n613\n15\n');
});
