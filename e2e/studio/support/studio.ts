/** Drives the Studio as a user does: by roles and labels. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test as base, expect, type Locator, type Page } from '@playwright/test';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export class Studio {
  readonly tree: Locator;
  readonly status: Locator;

  constructor(readonly page: Page) {
    // Playwright starts to catch file choosers some time after it is first asked, and a key press can be quicker.
    page.on('filechooser', () => {});
    this.tree = page.getByRole('tree', { name: 'Interfaces' });
    this.status = page.getByRole('contentinfo');
  }

  async compiled() {
    await expect(this.status).toContainText('Compiled in');
  }

  async saved() {
    await expect(this.status.getByText('Saved', { exact: true })).toBeVisible();
  }

  async compile() {
    await this.page.getByRole('button', { name: 'Compile', exact: true }).click();
    await this.compiled();
  }

  row(name: string) {
    return this.tree.getByRole('treeitem', { name, exact: true });
  }

  /** Types into the tree's filter, and selects the interface or declaration of that name. */
  async find(name: string) {
    const filter = this.page.getByRole('searchbox', { name: 'Filter' });
    await filter.fill(name);
    await filter.press('Enter');
    // It may be selected already, and a key pressed before the focus moves would go into the filter.
    await expect(this.tree).toBeFocused();
    await expect(this.selected).toHaveAccessibleName(name);
  }

  get selected() {
    return this.tree.locator('[data-focused]');
  }

  /** Selects a field of an interface. Of several fields with that name, `nth` says which. */
  async selectField(owner: string, field: string, nth = 0) {
    await this.find(owner);
    await this.page.keyboard.press('*');
    await expect(this.tree.getByRole('treeitem', { name: 'ParameterList', expanded: false })).toHaveCount(0);
    await expect(this.selected).toHaveAttribute('aria-expanded', 'true');
    await this.row(field).nth(nth).click();
    await expect(this.selected).toHaveAccessibleName(field);
  }

  async choose(row: Locator, item: string) {
    await row.click({ button: 'right' });
    await this.page.getByRole('menuitem', { name: item, exact: true }).click();
  }

  async runCommand(title: string) {
    await this.page.keyboard.press('ControlOrMeta+K');
    await this.page.getByRole('dialog').getByRole('combobox').fill(title);
    await this.page.getByRole('option', { name: title }).first().click();
  }

  get wizard() {
    return this.page.getByRole('dialog', { name: /^SCL .* Wizard$/ });
  }

  get picker() {
    return this.page.getByRole('dialog', { name: /^Select / });
  }

  /** Clicks names in the open picker, and then OK. */
  async pick(...names: string[]) {
    for (const name of names) await this.picker.getByRole('treeitem', { name, exact: true }).click();
    await this.picker.getByRole('button', { name: 'OK' }).click();
    await expect(this.picker).toBeHidden();
  }

  async browse(field: string, ...names: string[]) {
    await this.wizard.getByRole('button', { name: `Browse ${field}` }).click();
    await this.pick(...names);
  }

  async check(...labels: string[]) {
    for (const name of labels) await this.wizard.getByRole('radio', { name, exact: true }).check();
  }

  async press(button: string) {
    await this.wizard.getByRole('button', { name: button, exact: true }).click();
  }

  async finish(button = 'Finish') {
    await this.press(button);
    await expect(this.wizard).toBeHidden();
    await this.compiled();
  }

  /** Paths on disk, or contents by name. */
  async openHeaders(files: string[] | Record<string, string>) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.page.keyboard.press('ControlOrMeta+O');
    const given = Array.isArray(files)
      ? files
      : Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) }));
    await (await chooser).setFiles(given);
    await expect(this.page.getByRole('button', { name: /^Workspace: (?!SCL Samples)/ })).toBeVisible();
    await this.compiled();
  }

  async setTarget(preset: string) {
    await this.page.getByRole('button', { name: /^Target: / }).click();
    await this.page.getByRole('menuitemradio', { name: preset, exact: true }).click();
    await expect(this.page.getByRole('button', { name: `Target: ${preset}` })).toBeVisible();
    await this.compiled();
  }

  /** A file's text as the browser has stored it, in whichever workspace has that path. */
  async fileText(path: string): Promise<string | undefined> {
    await this.saved();
    return this.page.evaluate(async (wanted) => {
      const answer = (request) =>
        new Promise((resolve, reject) =>
          Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }),
        );
      const database = await answer(indexedDB.open('scl-studio'));
      const files = await answer(database.transaction('files').objectStore('files').getAll());
      database.close();
      const file = files.find((each) => each.path === wanted && each.bytes);
      return file && new TextDecoder().decode(file.bytes);
    }, path);
  }

  async pragmas(path: string) {
    return (await this.fileText(path))?.match(/(?<=#pragma )scl_.*\)/g) ?? [];
  }

  async downloadIm(): Promise<Buffer> {
    const download = this.page.waitForEvent('download');
    await this.page.keyboard.press('Alt+G');
    await this.page.getByRole('dialog').getByRole('button', { name: 'Download' }).click();
    return readFileSync(await (await download).path());
  }

  /** Runs axe-core in light and in dark. With SCL_SCREENSHOTS set to a folder, it also leaves pictures there. */
  async expectAccessible(name = 'page') {
    const { page } = this;
    if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      // Only colours differ between the schemes, so one run of the other rules serves both.
      const only = colorScheme === 'dark' ? { runOnly: ['color-contrast', 'link-in-text-block'] } : {};
      const violations = await page.evaluate(async (rules) => {
        // The editor takes its colours a frame after the scheme changes.
        for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
        const results = await window.axe.run({ ...rules, resultTypes: ['violations'], preload: false });
        return results.violations.flatMap(({ id, nodes }) =>
          nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 120)} ${node.failureSummary}`),
        );
      }, only);
      expect.soft(violations, `${name}, ${colorScheme}`).toEqual([]);
      if (process.env.SCL_SCREENSHOTS) await this.photograph(`${process.env.SCL_SCREENSHOTS}/${name}-${colorScheme}`);
    }
  }

  private async photograph(stem: string) {
    for (const [width, height] of [
      [1920, 1080],
      [1280, 720],
    ]) {
      await this.page.setViewportSize({ width, height });
      await this.page.waitForTimeout(150);
      await this.page.screenshot({ path: `${stem}-${width}.png` });
    }
  }
}

/** Opens the Studio on a first visit. An uncaught error in the page fails the test. */
export const test = base.extend<{ studio: Studio }>({
  async studio({ page }, use) {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    const studio = new Studio(page);
    await page.goto('./');
    await studio.compiled();
    // Input that comes before the page has painted can be dropped.
    await page.evaluate(() => new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted))));
    await use(studio);
    expect(errors).toEqual([]);
  },
});

export { expect };
