/** Drives the Watch panel, and runs a target for it. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { fixture } from '../../support/fixtures';
import { make, startTarget, type Variables } from '../../support/make';
import { program, runOk, scratch } from '../../support/run';
import { startBridge } from './live';

/** The `watched` fixture behind a bridge. Its `add` is traced. */
export async function startWatched(variables: Variables = {}) {
  const files = fixture('watched');
  const cwd = scratch(files);
  await runOk(process.execPath, [program(), 'build', 'watched.h', '--mode=SIT(add)', '-o', '.'], { cwd });
  const path = await make(cwd, 'target', { SOURCES: 'watched.c', ...variables });
  const target = await startTarget(path);
  return { header: { 'watched.h': files['watched.h'] }, path, target, bridge: await startBridge(target.device) };
}

export async function downloaded(page: Page, menuItem: string): Promise<string> {
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: menuItem }).click();
  return readFileSync(await (await download).path(), 'utf8');
}

export function watchPanel(page: Page) {
  const panel = page.getByRole('tabpanel', { name: 'Watch', exact: true });
  const button = (name: string) => panel.getByRole('button', { name, exact: true });
  const value = (path: string) => panel.getByRole('button', { name: `Change ${path}: ` });
  const field = (name: string) => panel.getByLabel(name, { exact: true });
  async function enter(name: string, text: string) {
    await field(name).fill(text);
    await field(name).press('Enter');
  }
  return {
    panel,
    button,
    field,
    enter,
    value,
    async add(...paths: string[]) {
      for (const path of paths) await enter('Variable to watch', path);
    },
    async set(path: string, text: string) {
      await value(path).click();
      await enter(`New value of ${path}`, text);
    },
    async setPeriod(text: string) {
      await panel.getByLabel('Period').fill(text);
      await page.keyboard.press('Enter');
    },
    /** Its lines, split at the commas. */
    async csv(which = 'All Samples') {
      await button('Export the samples').click();
      return (await downloaded(page, which))
        .trim()
        .split('\r\n')
        .map((line) => line.split(','));
    },
  };
}
