import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';

/** The page notes in `treeShownAt` when its tree first has rows: polling from outside would be late. */
export async function noteTreeTime(page: Page): Promise<void> {
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector('[aria-label=Interfaces] [role=treeitem]')) return;
      observer.disconnect();
      Object.assign(window, { treeShownAt: Date.now() });
    });
    observer.observe(document, { childList: true, subtree: true });
  });
}

/** Visits the Studio, and gives the gzipped size of each script that was asked for before the tree had rows. */
export async function scriptsBeforeTree(page: Page, address: string): Promise<Map<string, number>> {
  const asked = new Map<string, number>();
  page.context().on('request', (request) => asked.has(request.url()) || asked.set(request.url(), Date.now()));
  await noteTreeTime(page);
  await page.goto(address);
  await page.getByRole('tree', { name: 'Interfaces' }).waitFor();
  const shownAt = await page.evaluate(() => window.treeShownAt);

  const sizes = new Map<string, number>();
  for (const [url, at] of [...asked]) {
    if (at <= shownAt && url.endsWith('.js'))
      sizes.set(url, gzipSync(await (await page.request.get(url)).body()).length);
  }
  if (![...sizes.keys()].some((url) => url.includes('engine'))) throw new Error("The worker's script was not seen.");
  return sizes;
}
