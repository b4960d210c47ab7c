import { expect, test } from '@playwright/test';
import { fixture } from '../support/fixtures';
import { make, startTarget } from '../support/make';
import { cleanUp, scl, scratch } from '../support/run';
import { Live, startBridge } from './support/live';

test.afterAll(cleanUp);

test('a form offers handles of the right type, takes any number where values are only named, and shows a warning', async ({
  page,
}) => {
  const files = fixture('ports');
  const cwd = scratch(files);
  expect(await scl(['build', 'ports.h', '-o', '.'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  const target = await startTarget(await make(cwd, 'target', { SOURCES: 'ports.c' }));
  const live = await Live.open(page, (await startBridge(target.device)).address);
  await live.openHeaders({ 'ports.h': files['ports.h'] });
  const open = await live.view('User', 'uart_open');
  await open.call();
  await expect(open.value('return')).toHaveText(/^"0x/);

  const drive = await live.view('User', 'bus_drive');
  await drive.button('Choose an address for bus').click();
  await expect(page.getByRole('menuitem')).toHaveText(['MAIN_BUS', '&buses[0]', '&buses[1]', 'NULL']);
  await page.getByRole('menuitem', { name: '&buses[0]' }).click();
  await drive.call({ pin: '7' });
  await expect(drive.value('return')).toHaveText('107');
  await expect(drive.last).toContainText("The function changed 'level'");

  await drive.button('Choose a name for pin').click();
  await page.getByRole('menuitem', { name: 'LED_PIN' }).click();
  await drive.call({ bus: 'MAIN_BUS' });
  await expect(drive.value('return')).toHaveText('225');
  await expect(drive.last).toContainText("The function changed 'level'");
  await live.expectAccessible('live-warning');
  expect(live.errors).toEqual([]);
});
