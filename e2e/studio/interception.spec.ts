/** Fakes in the sample project's firmware, with no line of it typed. */
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Locator, test } from '@playwright/test';
import { program, runOk, scratch, start } from '../support/run';
import { Live } from './support/live';
import { Tab } from './workspaces/driver';

test('standing answers reach a function through the linker, and one that its own file calls', async ({ page }) => {
  const cwd = scratch();
  const folder = join(cwd, 'oven');
  const sample = start(process.execPath, [program(), 'sample', '--port=0'], { cwd });
  try {
    const [address] = await sample.printed(/http:\S+/);
    appendFileSync(join(folder, 'src/heater.c'), '\nint heater_is_on(void) { return heater_get_percent() > 0; }\n');
    appendFileSync(join(folder, 'inc/heater.h'), '\nint heater_is_on(void);\n');
    const live = await Live.open(page, address);
    const press = (name: string, within: Locator = page.locator('body')) =>
      within.getByRole('button', { name, exact: true }).click();
    const steps = page.getByRole('list', { name: 'Steps to the first call' });
    const wizard = page.getByRole('dialog', { name: 'Intercept Module Wizard' });

    await new Tab(page).drop(folder);
    await press('Capture All, with Suggestions', steps);
    await press('Open the Board Page', steps);
    await wizard.getByRole('tab', { name: 'Interfaces' }).click();
    for (const name of ['sensor_read', 'heater_get_percent']) await wizard.getByLabel(`Proxy ${name}`).check();
    await expect(wizard).toContainText(
      'cannot intercept heater_get_percent within its own file: in heater_is_on (heater.c:',
    );
    await live.expectAccessible('missed-calls');
    await press('Catch every call of heater_get_percent', wizard);
    await expect(wizard).not.toContainText('cannot intercept');
    await press('Add to Project…', wizard);
    const download = page.waitForEvent('download');
    await press('Download Changes');
    await runOk('unzip', ['-qo', await (await download).path()], { cwd: folder });
    expect(readFileSync(join(folder, 'Makefile'), 'utf8')).toContain('LDFLAGS += @firmware/strideIM.ldflags');
    await press('Connect to the Board', steps);
    await expect(live.status).toContainText('Connected to TCP:', { timeout: 90_000 });

    const heater = await live.view('Owner', 'heater_get_percent');
    await heater.field('return').fill('0');
    await press('Add', heater.panel);
    await expect(heater.panel).toContainText('Overriding');
    const isOn = await live.view('User', 'heater_is_on');
    await press('Call', isOn.panel);
    await expect(isOn.panel.getByRole('list', { name: 'History' })).toContainText(/return\W*0/);

    const sensor = await live.view('Owner', 'sensor_read');
    await sensor.field('Do').selectOption('plus');
    await sensor.field('Operand').fill('much');
    await press('Add', sensor.panel);
    await expect(sensor.panel.getByRole('alert')).toContainText('takes a number');
    await sensor.field('Operand').fill('1000');
    await press('Add', sensor.panel);
    await expect(sensor.panel.getByRole('list', { name: 'Standing answers' })).toContainText(/add 1000\s*used [2-9]/);
    await live.expectAccessible('standing-answers');
    const status = await live.view('User', 'control_get_status');
    await press('Call', status.panel);
    await expect(status.panel.getByRole('list', { name: 'History' })).toContainText('OVEN_TOO_HOT');
    expect(live.errors).toEqual([]);
    expect(sample.output.stderr).toBe('');
  } finally {
    await sample.stop();
  }
});
