/** The Trace panel in Chromium, flooded by the samples' PC target through the bridge. */
import { join } from 'node:path';
import type { Browser } from '@playwright/test';
import { Live, startBridge } from '../studio/support/live';
import { startTarget } from '../support/make';
import { ROOT, runOk, scratch } from '../support/run';
import type { Figure } from './figure';
import { inChromium, longestTask, taskFigure } from './page-tasks';

/** The calls of a round fit the target's queue, so that the page must take every event. */
const [ROUNDS, CALLS] = [5, 20_000];

async function measure(browser: Browser): Promise<Figure[]> {
  const output = scratch();
  await runOk(process.execPath, ['scripts/sample.js', '--c++', '--build-only', '--output', output], { cwd: ROOT });
  const target = await startTarget(join(output, 'build/target'), 0, { env: { STRIDE_TIMEOUT_MS: '600000' } });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
  const live = await Live.open(page, (await startBridge(target.device)).address);
  await live.switchToCxx();
  await live.record();
  const poll = await live.view('User', 'f_poll');
  await poll.field('times').fill(`${CALLS}`);
  // Looking up by role is itself slow work for the main thread, so these go by class and label.
  const events = async () => {
    const text = (await page.locator('.trace-counts').textContent()) ?? '';
    const [kept, dropped = 0] = (text.replaceAll(',', '').match(/\d+/g) ?? []).map(Number);
    return kept + dropped;
  };
  const press = (label: string) => page.locator(`[aria-label="${label}"]`).click();
  const figures: Figure[] = [];
  async function held(doing: string, action: () => Promise<unknown>) {
    figures.push(taskFigure(`Longest task: ${doing}`, await longestTask(browser, page, action)));
  }

  await held(`a flood of ${2 * ROUNDS * CALLS} events`, async () => {
    for (let round = 1; round <= ROUNDS; round++) {
      await page.keyboard.press('Enter');
      do await page.waitForTimeout(500);
      while ((await events()) < 2 * round * CALLS);
    }
  });
  await press('Find in the trace');
  await held('filtering a full trace', () => page.keyboard.type('sensor', { delay: 300 }));
  await held('its summary', () => press('Summary by function'));
  for (const format of ['CSV', 'JSON Lines', 'Perfetto']) {
    await press('Export the trace');
    const item = page.locator('.menu-item', { hasText: format });
    await held(`exporting it: ${format}`, () => Promise.all([page.waitForEvent('download'), item.click()]));
  }
  if (live.errors.length > 0) throw new Error(live.errors.join('\n'));
  return figures;
}

export default async function traceFigures(): Promise<Figure[]> {
  return inChromium(measure);
}
