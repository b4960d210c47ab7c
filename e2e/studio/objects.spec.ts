import { expect, test } from '@playwright/test';
import { fixture } from '../support/fixtures';
import { make, startTarget } from '../support/make';
import { cleanUp, scl, scratch } from '../support/run';
import { Live, startBridge } from './support/live';

test.afterAll(cleanUp);

test('an object is created, passed to several calls, changed and released', async ({ page }) => {
  const files = fixture('shared');
  const cwd = scratch(files);
  expect(await scl(['build', 'api.h', '-o', '.'], { cwd })).toMatchObject({ status: 0 });
  const target = await startTarget(await make(cwd, 'target', { SOURCES: 'impl.c' }));
  const live = await Live.open(page, (await startBridge(target.device)).address);
  await live.openHeaders({ 'api.h': files['api.h'] });

  const init = await live.view('User', 'tray_init');
  await init.panel.getByText('Objects on the target').click();
  await init.fill({ 'Name of a new object': 'left', 'Type of a new object': 'Tray' });
  await init.button('Create').click();
  await expect(init.button('Read left')).toBeVisible();
  await init.button('Choose tray object').click();
  await page.getByRole('menuitem', { name: 'left' }).click();
  await init.call({ storage: '07 08 09' });
  await expect(init.last).toContainText(/storage: @storage#/);

  await init.button('Change left').click();
  await init.fill({ 'left.used': '2' });
  await init.button('Write').click();
  await expect(init.panel.getByRole('listitem', { name: 'left' })).toContainText('used: 2');
  await live.expectAccessible('live-objects');

  const pop = await live.view('User', 'tray_pop');
  await pop.call({ 'tray object': 'left' });
  await expect(pop.value('return')).toHaveText('8');
  await pop.panel.getByText('Objects on the target').click();
  await pop.button('Release left').click();
  await expect(pop.button('Release left')).toBeHidden();
  await pop.call();
  await expect(pop.last).toContainText("the target has no object 'left'");
  expect(live.errors).toEqual([]);
});
