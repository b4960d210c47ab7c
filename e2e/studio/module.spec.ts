import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { scl, scratch } from '../support/run';
import { expect, test } from './support/studio';

const HEADER = `#pragma once
int valve_read(int valve);
int valve_set(int valve, int open);
int pump_speed(int pump);
static inline int pump_name(const char *name) { return name != 0; }
#ifdef _SCL
#pragma scl_function(valve_read, "DEFINITION")
#pragma scl_function(valve_set, "REFERENCE")
#pragma scl_function(pump_speed)
#pragma scl_function(pump_name)
#endif
`;

test('the Intercept Module Wizard sets legal modes for many rows, previews the files and downloads them', async ({
  studio,
  page,
}) => {
  const { keyboard } = page;
  const wizard = page.getByRole('dialog', { name: 'Intercept Module Wizard' });
  const box = (name: string) => wizard.getByRole('checkbox', { name, exact: true });
  const modes = wizard.locator('tbody .badge');
  await studio.openHeaders({ 'plant.h': HEADER });
  await page.getByRole('button', { name: 'Generate IM' }).click();
  await expect(modes).toHaveText(['I', 'I', 'S', 'S']);
  await expect(box('Trace pump_name')).toBeDisabled();

  await wizard.getByRole('textbox', { name: 'Name' }).fill('9 lives');
  await expect(wizard.getByRole('button', { name: 'Download' })).toBeDisabled();
  await wizard.getByRole('textbox', { name: 'Name' }).fill('plant');

  await box('Trace for all listed').check();
  await box('Select valve_set').focus();
  for (const key of ['Shift+ArrowDown', 'ArrowRight', 'ArrowRight', 'Space']) await keyboard.press(key);
  await expect(modes).toHaveText(['IT', 'PIT', 'SPIT', 'S']);
  await expect(wizard.getByRole('status')).toContainText(/^\d+ bytes of buffer memory/);
  await studio.expectAccessible('module');

  await wizard.getByRole('tab', { name: 'Warnings' }).click();
  await expect(wizard.getByRole('list', { name: 'Warnings' })).toContainText('pump_name.name');
  await wizard.getByRole('tab', { name: 'Generated Files' }).click();
  const jump = wizard.getByRole('combobox');
  await jump.selectOption(
    await jump
      .getByRole('option', { name: /pump_name/ })
      .first()
      .getAttribute('value'),
  );
  await studio.expectAccessible('module-files');
  await wizard
    .getByRole('button', { name: /pump_name, from plant.h:5/ })
    .first()
    .click();
  await expect(studio.selected).toHaveAccessibleName('pump_name');

  await studio.saved();
  await page.reload();
  await studio.compiled();
  await keyboard.press('Alt+G');
  await expect(modes).toHaveText(['IT', 'PIT', 'SPIT', 'S']);
  const download = page.waitForEvent('download');
  await keyboard.press('Enter');
  expect((await download).suggestedFilename()).toBe('plantIM.zip');
  const zip = readFileSync(await (await download).path());
  expect(strFromU8(unzipSync(zip)['plantIM.h'])).toContain('valve_set');

  const cwd = scratch({ 'plant.h': HEADER });
  const options = ['--im_name=plant', '--mode=IT(valve_read)', '--mode=PIT(valve_set)', '--mode=SPIT(pump_speed)'];
  expect(await scl(['build', ...options, 'plant.h', '--output=im.zip'], { cwd })).toMatchObject({ status: 0 });
  expect(readFileSync(join(cwd, 'im.zip')).equals(zip)).toBe(true);
});
