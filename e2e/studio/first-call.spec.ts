/** From the sample project's folder to an answer from its firmware, under QEMU. */
import { join } from 'node:path';
import { expect, type Locator, test } from '@playwright/test';
import { program, ROOT, runOk, scratch, start } from '../support/run';
import { Live } from './support/live';
import { watchPanel } from './support/watch';
import { readTree, Tab } from './workspaces/driver';

const MOST_ACTIONS = 12;

/** A steady oven needs about half of the heater's power. Under too high a gain, the heater swings to all of it. */
async function tuneGain(live: Live) {
  const watch = watchPanel(live.page);
  await live.runCommand('Show Watch');
  await watch.add('control_set_point', 'control_degrees', 'heater_percent', 'control_gain');
  await watch.field('Plot control_gain').uncheck();
  await expect(watch.value('control_degrees')).toHaveText(/^1(79|80)\./, { timeout: 60_000 });
  await watch.button('Zoom in').click();
  await watch.button('Trigger').click();
  await watch.field('Trigger on').selectOption('heater_percent');
  await watch.field('Threshold').fill('90');
  await expect(watch.panel).toContainText('Armed.');
  await watch.set('control_gain', '1000');
  await expect(watch.panel).toContainText('Resume arms it again');
  await live.expectAccessible('watch-gain');
  const powers = (await watch.csv()).slice(1).map((line) => Number(line[4]));
  const steady = powers.findIndex((power) => power > 40 && power < 70);
  expect(steady).toBeGreaterThanOrEqual(0);
  expect(Math.min(...powers.slice(steady))).toBeLessThan(20);
  await expect(watch.panel).not.toContainText('clock stands still');
}

test('the sample project answers a call within 12 clicks or keys of being dropped, and a gain is tuned', async ({
  page,
}) => {
  const cwd = scratch();
  const folder = join(cwd, 'oven');
  const site = process.env.SCL_SITE ? [`--site=${process.env.SCL_SITE}`] : [];
  const sample = start(process.execPath, [program(), 'sample', '--port=0', ...site], { cwd });
  try {
    const [address] = await sample.printed(/http:\S+/);
    // The page counts, so that nothing the test does goes uncounted. Unpacking the download is one more.
    await page.addInitScript(() => {
      for (const type of ['pointerdown', 'keydown', 'drop', 'paste']) {
        addEventListener(
          type,
          () => sessionStorage.setItem('actions', `${Number(sessionStorage.actions ?? 0) + 1}`),
          true,
        );
      }
    });
    const live = await Live.open(page, address);
    const press = (name: string | RegExp, within: Locator = page.locator('body')) =>
      within.getByRole('button', { name, exact: true }).click();
    const steps = page.getByRole('list', { name: 'Steps to the first call' });
    const wizard = page.getByRole('dialog', { name: 'Intercept Module Wizard' });

    await new Tab(page).drop(folder);
    await press('Capture All, with Suggestions', steps);
    await press('Capture 4 variables to watch', steps);
    await expect(steps).not.toContainText('to watch');
    await press('Open the Board Page', steps);
    await expect(wizard.getByRole('radio', { name: 'RTT' })).toBeChecked();
    await expect(wizard.getByRole('region', { name: 'Lines to add' })).toContainText('strideIMPoll();');
    await live.expectAccessible('board');
    await press('Add to Project…', wizard);
    await expect(page.getByRole('region', { name: 'src/main.c' })).toContainText('+     strideIMStart();');
    const download = page.waitForEvent('download');
    await press('Download Changes');
    await runOk('unzip', ['-qo', await (await download).path()], { cwd: folder });

    await press('Connect to the Board', steps);
    await expect(live.status).toContainText('Connected to TCP:', { timeout: 90_000 });
    await press('control_get_status', steps);
    const view = page.getByRole('tabpanel', { name: 'User: control_get_status' });
    await press('Call', view);
    await expect(view.getByRole('list', { name: 'History' })).toContainText(/set_point\W*180\b/);
    await expect(steps).toContainText('Call a function, done');

    const actions = (await page.evaluate(() => Number(sessionStorage.actions))) + 1;
    expect(actions).toBeGreaterThanOrEqual(8);
    expect(actions).toBeLessThanOrEqual(MOST_ACTIONS);
    await tuneGain(live);
    expect(live.errors).toEqual([]);
    expect(sample.output.stderr).toBe('');
  } finally {
    await sample.stop();
  }
});

test('the Board page resizes buffers and writes into the project’s folder, and Undo takes that back', async ({
  page,
}) => {
  // The origin's own file system stands in for the chooser's folder.
  await page.addInitScript(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle('oven', { create: true });
  });
  const tab = await new Tab(page).open();
  const disk = (written: Record<string, string> = {}) =>
    page.evaluate(async (files) => {
      const top = await window.showDirectoryPicker();
      for (const [path, text] of Object.entries(files)) {
        let folder = top;
        for (const name of path.split('/').slice(0, -1))
          folder = await folder.getDirectoryHandle(name, { create: true });
        const stream = await (await folder.getFileHandle(path.split('/').at(-1), { create: true })).createWritable();
        await stream.write(text);
        await stream.close();
      }
      const texts = {};
      const read = async (folder, above) => {
        for await (const [name, entry] of folder.entries()) {
          if (entry.kind === 'file') texts[above + name] = await (await entry.getFile()).text();
          else await read(entry, `${above}${name}/`);
        }
      };
      await read(top, '');
      return texts;
    }, written);
  const shipped = Object.entries(readTree(join(ROOT, 'samples/oven')));
  const before = await disk(Object.fromEntries(shipped.map(([path, bytes]) => [path, bytes.toString()])));

  await page.getByRole('button', { name: /^Try the sample project/ }).click();
  await tab.button('Capture All, with Suggestions').click();
  await tab.button('Open the Board Page').click();
  const memory = page.getByRole('table', { name: 'Memory' });
  const ram = async () => Number((await memory.locator('tfoot tr:first-child td').last().innerText()).replace(',', ''));
  const ring = memory.getByRole('textbox', { name: 'Send ring' });
  const more = (await ram()) + 1024 - Number(await ring.inputValue());
  await ring.fill('1');
  await expect(memory.getByRole('alert')).toHaveText('32 to 32768');
  await ring.fill('1024');
  await ring.press('Enter');
  await expect.poll(ram).toBe(more);
  await memory.getByRole('textbox', { name: /control_read_history\.degrees/ }).fill('8');
  await page.keyboard.press('Enter');
  await expect.poll(ram).toBeLessThan(more);

  await tab.button('Add to Project…').click();
  await tab.button('Write to Folder…').click();
  await expect(tab.notices).toContainText('The IM is in oven.');
  const after = await disk();
  expect(after['firmware/strideFirmware.h']).toContain('#define SR_TX_SIZE 1024');
  expect(after.Makefile).toMatch(/^SOURCES \+= firmware\/strideIM\.c /m);
  expect(Object.values(after).join()).toMatch(/scl_ptr_sized\(control_read_history\.degrees, "OUT", "PRIVATE", 8,/);

  await tab.notices.getByText('The IM is in oven.').locator('..').getByRole('button', { name: 'Undo' }).click();
  await tab.button('Delete and Save').click();
  await expect(tab.status).toContainText('oven: up to date');
  const undone = Object.entries(await disk()).filter(([path]) => !path.endsWith('_scl.h'));
  expect(Object.fromEntries(undone)).toEqual(before);

  await tab.button('Connect').click();
  await expect(tab.dialog).toContainText('rtt setup 0x21000000 0x40000');
  await tab.expectAccessible('probe');
  expect(tab.errors).toEqual([]);
});
