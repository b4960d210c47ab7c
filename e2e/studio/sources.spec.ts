import { join } from 'node:path';
import { fixture } from '../support/fixtures';
import { scl, scratch } from '../support/run';
import { expect, test } from './workspaces/driver';

const FILES = fixture('imported');

test('an imported project is judged by its sources, and its files stay as they were', async ({ tab, page }) => {
  // A comment makes it large enough for the second worker.
  const files = { ...FILES, 'sum.c': `${FILES['sum.c']}/*${' '.repeat(2 ** 19)}*/\n` };
  const tree = Object.fromEntries(Object.entries(files).map(([name, text]) => [`meter/${name}`, text]));
  await tab.open();
  await tab.pick('Import Folder…', join(scratch(tree), 'meter'));
  await tab.chooseTopLevel('meter/meter.h');
  await tab.compiled('0 errors');

  const second = page.waitForEvent('worker', (worker) => worker.url().includes('sources'));
  await page.keyboard.press('Alt+U');
  await second;
  await tab.button('3 sources read, 1 part skipped').click();
  await expect(tab.dialog).toContainText('It is assembly.meter/delay.s:1');
  await tab.expectAccessible('sources-skipped');
  await page.keyboard.press('Escape');

  await tab.row('Suggestions', 'calculate_sum.data').click();
  const detail = page.getByRole('region', { name: 'Selected suggestion' });
  await expect(detail).toContainText('scl_ptr_sized(calculate_sum.data, "IN"');
  await detail.getByRole('button', { name: 'sum.c:9' }).first().click();
  await expect(page.getByRole('tab', { name: 'sum.c' })).toHaveAttribute('aria-selected', 'true');
  await expect(tab.editor).toContainText('sum += *next++;');
  await tab.expectAccessible('sources-cited');

  await tab.button('Accept All Confident').click();
  await expect(tab.status).toContainText('1 field to decide');
  await expect(tab.status).toContainText('0 errors, 1 warning');
  const { texts } = await tab.exported();
  expect(texts).toEqual({ ...tree, 'meter/meter_scl.h': expect.stringContaining('scl_object(spi1, Spi)') });
  expect(texts['meter/meter_scl.h']).toContain('scl_undecided(meter_key.key');
});

test('scl build prints the warnings that the Studio shows, from the same sources', async ({ tab, page }) => {
  await tab.open();
  await tab.openHeaders({ ...FILES, 'meter.h': `${FILES['meter.h']}#pragma scl_function(meter_read)\n` });
  const problems = page.getByRole('tree', { name: 'Problems' }).getByRole('treeitem');
  const message = "Only one element of 'meter_read.value' will be sent, but it seems to have more.";
  await expect(problems).toHaveText([new RegExp(`^${message}`)]);
  await expect(tab.row('Interfaces', 'Interfaces')).toHaveAccessibleDescription('1');

  const zip = await tab.exportZip();
  const stderrOf = async (...args: string[]) => (await scl(['build', ...args, '-o', 'im'], { cwd: scratch() })).stderr;
  expect(await stderrOf(zip)).toMatch(new RegExp(`^meter.h:\\d+:\\d+: warning: ${message} \\[SUG-1\\]\\n$`));
  expect(await stderrOf(zip, '--no_warning')).toBe('');
});
