import { type Browser, chromium, type Page } from '@playwright/test';
import { launchOptions } from '../studio/support/chromium';
import { cleanUp } from '../support/run';
import type { Figure } from './figure';

/** Long enough for the work that an action leaves behind. */
const AFTERMATH_MS = 1200;

/** The main thread's longest task during an action, in its own CPU time, which other programs do not lengthen. */
export async function longestTask(browser: Browser, page: Page, action: () => Promise<unknown>): Promise<number> {
  await browser.startTracing(page, { categories: ['toplevel', '__metadata'] });
  await action();
  await page.waitForTimeout(AFTERMATH_MS);
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const thread = ({ pid, tid }) => `${pid} ${tid}`;
  const main = new Set(
    events.filter(({ name, args }) => name === 'thread_name' && args.name === 'CrRendererMain').map(thread),
  );
  const tasks = events.filter((event) => main.has(thread(event)) && event.name.endsWith('::RunTask') && event.tdur);
  if (tasks.length === 0) throw new Error("The trace holds no task of the page's main thread.");
  return Math.round(tasks.reduce((longest, { tdur }) => Math.max(longest, tdur), 0) / 1000);
}

export const taskFigure = (name: string, value: number): Figure => ({
  name,
  value,
  unit: 'ms',
  target: { atMost: 50 },
});

/** Afterwards the browser is closed, and what `measure` started is ended. */
export async function inChromium(measure: (browser: Browser) => Promise<Figure[]>): Promise<Figure[]> {
  const browser = await chromium.launch(launchOptions());
  try {
    return await measure(browser);
  } finally {
    await browser.close();
    cleanUp();
  }
}
