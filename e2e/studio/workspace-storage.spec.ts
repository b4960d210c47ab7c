import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { scratch } from '../support/run';
import { expect, Tab, test, unzip } from './workspaces/driver';

test('reopening restores the open files and the selection', async ({ tab, page }) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => {
      sessionStorage.persistAsked = 'yes';
      return true;
    };
  });
  await tab.open();
  await tab.openHeaders({ 'a.h': 'int alpha(int x);\n#pragma scl_function(alpha)\n', 'b.h': 'int beta;\n' });
  const alpha = page.getByRole('treeitem', { name: 'alpha', exact: true }).first();
  await page.getByRole('treeitem', { name: 'a.h', exact: true }).first().click();
  await page.keyboard.press('ArrowRight');
  await alpha.click();
  await tab.showFiles();
  await tab.row('Files', 'b.h').dblclick();
  await tab.saved();
  await page.reload();
  await expect(tab.editor).toContainText('beta');
  await expect(page.getByRole('tab', { name: /\.h/ })).toHaveText([/a\.h/, /b\.h/]);
  await expect(tab.row('Files', 'b.h')).toHaveAttribute('aria-selected', 'true');
  await page.getByRole('tab', { name: 'Interfaces' }).click();
  await expect(alpha).toHaveAttribute('aria-selected', 'true');
  expect(await page.evaluate(() => sessionStorage.persistAsked)).toBe('yes');
});

test('two tabs see each other’s edits, and neither text is lost when both type at once', async ({ tab, context }) => {
  await tab.open();
  await tab.openHeaders({ 'a.h': 'int a;\n' });
  await tab.append('int first;\n');
  await tab.saved();
  const other = await new Tab(await context.newPage()).open();
  await other.append('int second;\n');
  await expect(tab.editor).toContainText('second');

  // A transaction that stays open holds both tabs' saves back until both have typed.
  await tab.page.evaluate(async () => {
    const request = indexedDB.open('scl-studio');
    await new Promise((resolve) => request.addEventListener('success', resolve));
    const store = request.result.transaction('workspaces', 'readwrite').objectStore('workspaces');
    const keepOpen = () => window.name === 'release' || store.count().addEventListener('success', keepOpen);
    keepOpen();
  });
  await tab.append('int left;');
  await other.append('int right;');
  for (const each of [tab, other]) await expect(each.status).toContainText('Saving…');
  await tab.page.evaluate(() => Object.assign(window, { name: 'release' }).name);
  await expect(other.notices).toContainText("This tab’s text is kept as 'a.conflict-1.h'.");
  await other.saved();
  await tab.page.reload();
  const common = 'int a;\nint first;\nint second;\n';
  expect((await tab.exported()).texts).toEqual({
    'a.h': `${common}int left;`,
    'a.conflict-1.h': `${common}int right;`,
  });

  await tab.menu('Delete Workspace…');
  await tab.button('Delete').click();
  await expect(other.notices).toContainText('The workspace was deleted in another tab.');
  await other.button('Not saved').click();
  await other.saved();
  expect(other.errors).toEqual([]);
});

test('full storage is reported at once, the work stays, and it is saved when there is room', async ({
  tab,
  page,
  baseURL,
}) => {
  const browser = await page.context().newCDPSession(page);
  const origin = new URL(baseURL ?? '').origin;
  await browser.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 400_000 });
  await tab.open();
  await tab.openHeaders({ 'small.h': 'int small;\n' });
  await tab.isIn('small');
  await tab.saved();
  const large = `/*\n${randomBytes(900_000)
    .toString('base64')
    .replace(/.{100}/g, '$&\n')}*/\n`;
  await tab.openHeaders({ 'also.h': 'int also;\n', 'large.h': large });
  await expect(tab.notices).toContainText('The browser’s storage is full.');
  await expect(tab.status).toContainText('Not saved');
  await expect(tab.editor).toContainText('also');
  await tab.expectAccessible('storage-full');
  const rescued = await unzip(await tab.download(() => tab.notices.getByRole('button', { name: 'Export' }).click()));
  expect(rescued['large.h'].toString() === large).toBe(true);

  await tab.menu('SCL Samples');
  await expect(tab.dialog).toContainText('“small” is not saved');
  await tab.button('Cancel').click();
  const other = await new Tab(await page.context().newPage()).open();
  expect(Object.keys((await other.exported()).files)).toEqual(['small.h']);

  await browser.send('Storage.overrideQuotaForOrigin', { origin });
  await tab.button('Not saved').click();
  await tab.saved();
  await other.showFiles();
  await expect(other.row('Files', 'large.h')).toBeVisible();
});

test('with storage blocked the Studio works, says so and exports', async ({ tab, page }) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException('Access is denied.', 'SecurityError');
    };
    IDBFactory.prototype.open = refuse;
    for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(window, name, { get: refuse });
  });
  await tab.open();
  await expect(tab.notices).toContainText('The browser blocks storage for this site.');
  await tab.openHeaders({ 'a.h': 'int a;\n' });
  await tab.append('int b;');
  await expect(tab.status).toContainText('Not saved');
  expect((await tab.exported()).texts).toEqual({ 'a.h': 'int a;\nint b;' });
});

for (const [damage, cause] of [
  [{ version: 3 }, 'is from a newer SCL Studio'],
  [{ topLevel: 7 }, 'cannot be read at topLevel'],
  ['database', 'belongs to a newer SCL Studio'],
] as const) {
  test(`a workspace that ${cause} is left intact and can be exported`, async ({ tab, page }) => {
    const alter = (change?: object | string) =>
      page.evaluate(async (change) => {
        const done = <T>(request: IDBRequest<T>) =>
          new Promise<T>((resolve) => request.addEventListener('success', () => resolve(request.result)));
        const database = await done(indexedDB.open('scl-studio', change === 'database' ? 99 : undefined));
        const store = database.transaction('workspaces', 'readwrite').objectStore('workspaces');
        const record = (await done(store.getAll())).find(({ name }) => name === 'a');
        if (typeof change === 'object') await done(store.put(Object.assign(record, change)));
        return record;
      }, change);
    await tab.open();
    await tab.openHeaders({ 'a.h': 'int a;\n' });
    await tab.isIn('a');
    await tab.saved();
    const record = await alter(damage);
    await page.reload();
    await tab.isIn(damage === 'database' ? 'SCL Samples (copy)' : 'SCL Samples');
    const notice = tab.notices.getByRole('alert').filter({ hasText: '“a” cannot be opened' });
    await expect(notice).toContainText(cause);
    const files = await unzip(await tab.download(() => notice.getByRole('button', { name: 'Export It' }).click()));
    expect(files['a.h'].toString()).toBe('int a;\n');
    expect(JSON.parse(files['scl-workspace.json'].toString())).toMatchObject(record);
    expect(await alter()).toEqual(record);
  });
}

test('a linked folder is saved into, and its outside changes are noticed', async ({
  playwright,
  launchOptions,
  contextOptions,
  baseURL,
}) => {
  // A private window cannot keep a folder's handle. The origin's own file system stands in for the chooser's folder.
  const options = { ...launchOptions, ...contextOptions, baseURL, serviceWorkers: 'block' as const };
  const context = await playwright.chromium.launchPersistentContext(join(scratch(), 'profile'), options);
  await context.addInitScript(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle('fw', { create: true });
  });
  const tab = await new Tab(context.pages()[0]).open();
  const disk = (changes: Record<string, string> = {}) =>
    tab.page.evaluate(async (changes) => {
      const folder = await window.showDirectoryPicker();
      for (const [name, text] of Object.entries(changes)) {
        const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
        await stream.write(text);
        await stream.close();
      }
      const texts = {};
      for await (const [name, file] of folder.entries()) texts[name] = await (await file.getFile()).text();
      return texts;
    }, changes);

  await disk({ 'a.h': 'int a;\n\nint b;\n', 'old.h': '', 'notes.txt': 'mine' });
  await tab.menu('Work in a Folder…');
  await tab.chooseTopLevel('fw/a.h');
  await tab.append('int c;');
  await expect(tab.status).toContainText('fw: 1 file to write');
  await tab.page.keyboard.press('Control+S');
  await expect(tab.status).toContainText('fw: up to date');
  expect((await disk())['a.h']).toBe('int a;\n\nint b;\nint c;');

  await tab.saved();
  await tab.page.reload();
  await tab.append(' /* mine */');
  await tab.showFiles();
  await tab.fileAction('old.h', 'Delete');
  await disk({ 'a.h': 'long a;\n\nint b;\nint c;' });
  await expect(tab.status).toContainText('fw: 1 file changed on disk');
  await tab.expectAccessible('folder');
  await tab.page.keyboard.press('Control+S');
  await expect(tab.dialog).toContainText('1 changed on both sides');
  await tab.button('Apply').click();
  await tab.button('Delete and Save').click();
  await expect(tab.status).toContainText('fw: up to date');
  expect(await disk()).toEqual({ 'a.h': 'long a;\n\nint b;\nint c; /* mine */', 'notes.txt': 'mine' });
  expect(tab.errors).toEqual([]);
  await context.close();
});
