import { scriptsBeforeTree } from './support/first-load';
import { expect, test } from './support/studio';
import { Tab } from './workspaces/driver';

test('the tree is usable after less than 250 KB of gzipped JavaScript', async ({ page }) => {
  const sizes = await scriptsBeforeTree(page, './');
  expect(
    [...sizes.values()].reduce((sum, size) => sum + size),
    [...sizes].join('\n'),
  ).toBeLessThan(250_000);
});

test('an edit of the sample finds the built-in headers that the first load left out', async ({ studio, page }) => {
  await studio.find('f_shout');
  await new Tab(page).append('\n#include <stdio.h>\nint f_flush(FILE *stream);\n');
  await studio.compile();
  await studio.find('f_flush');
  await expect(studio.status).toContainText('0 errors');
});

test('20,000 declarations are filtered, scrolled and captured from a few rendered rows', async ({ studio, page }) => {
  const lines = Array.from({ length: 20_000 }, (_, index) => `int call_${index}(const char *name, int count);`);
  await studio.openHeaders({ 'sdk.h': `#pragma once\n${lines.join('\n')}\n` });
  await studio.choose(studio.row('Global Functions'), 'Expand All');
  await expect(studio.row('call_0')).toHaveAttribute('aria-setsize', '20000');
  expect(await studio.tree.getByRole('treeitem').count()).toBeLessThan(80);

  await studio.find('call_1999');
  await page.keyboard.press('ArrowLeft');
  await studio.row('call_19990').click();
  await page.keyboard.press('Shift+End');
  await page.keyboard.press('Alt+C');
  await expect(studio.status).toContainText('10 interfaces');
  await expect(studio.tree.getByRole('treeitem', { name: 'call_19999', selected: true })).toContainText('captured');
});
