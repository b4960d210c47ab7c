/** The Watch panel in Chromium, on a PC target behind the bridge. `SCL_SECONDS` shortens the minute. */
import type { Browser, Page } from '@playwright/test';
import { Live } from '../studio/support/live';
import { startWatched, watchPanel } from '../studio/support/watch';
import type { Figure } from './figure';
import { inChromium, longestTask, taskFigure } from './page-tasks';

const SECONDS = Number(process.env.SCL_SECONDS ?? 60);
const PATHS = ['ticks', 'noise', 'square', 'output'];
/** More than the plot keeps of one value. */
const FULL = 300_000;

/** Found by class, since looking up by role is itself slow work for the main thread. */
async function counts(page: Page) {
  const text = (await page.locator('.watch-counts').textContent()) ?? '';
  const [received, lost = 0] = (text.match(/\d[\d,]*/g) ?? []).map((each) => Number(each.replaceAll(',', '')));
  return { received, lost };
}

/** In MB, after garbage collection, with what typed arrays hold. */
async function memory(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  for (let round = 0; round < 2; round++) await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  if (backingStorageSize === undefined) throw new Error('This Chromium does not say what typed arrays hold.');
  return (usedSize + backingStorageSize) / 2 ** 20;
}

async function measure(browser: Browser): Promise<Figure[]> {
  const { header, bridge } = await startWatched({ CFLAGS: '-O2' });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
  const live = await Live.open(page, bridge.address);
  await live.openHeaders(header);
  const watch = watchPanel(page);
  await live.runCommand('Show Watch');
  await watch.setPeriod('1');
  await watch.add(...PATHS);
  const add = await live.view('User', 'add');
  await add.call({ x: '2', y: '3' });
  await add.last.waitFor();
  await page.locator('.watch-counts', { hasText: /^[1-9]/ }).waitFor();
  await add.field('y').focus();

  let calls = 0;
  const before = await counts(page);
  const task = await longestTask(browser, page, async () => {
    for (const end = Date.now() + 1000 * SECONDS; Date.now() < end; calls++) {
      await page.keyboard.press('Enter');
      await page.waitForTimeout(100);
    }
  });
  const after = await counts(page);
  const received = after.received - before.received;
  if (received < 900 * SECONDS && after.lost === before.lost) throw new Error(`Only ${received} samples came.`);
  if ((await add.value('return').textContent()) !== '5') throw new Error('The calls were not answered.');

  // A shorter period fills the plot in seconds, and then turns all of it over.
  await watch.setPeriod('0.05');
  const heldAt = async (count: number): Promise<number> => {
    while ((await counts(page)).received < count) await page.waitForTimeout(500);
    return memory(page);
  };
  const [full, later] = [await heldAt(FULL), await heldAt(2 * FULL)];
  await watch.setPeriod('1');
  await watch.button('Zoom out').click({ clickCount: 4 });
  const [download, file] = [page.waitForEvent('download', { timeout: 120_000 }), page.locator('.menu-item').first()];
  await watch.button('Export the samples').click();
  const fullTask = await longestTask(browser, page, () => file.click().then(() => download));
  if (live.errors.length > 0) throw new Error(live.errors.join('\n'));
  return [
    {
      name: `Lost, of four 32-bit variables at 1,000 samples a second for ${SECONDS} s`,
      value: after.lost - before.lost,
      unit: 'samples',
      target: { atMost: 0 },
      detail: `${received} came, during ${calls} calls`,
    },
    taskFigure('Longest task meanwhile', task),
    taskFigure('Longest task: drawing and exporting a full plot', fullTask),
    {
      name: `Growth of the page's memory from ${FULL} samples to twice as many`,
      value: later - full,
      unit: 'MB',
      target: { atMost: 2 },
      detail: `${full.toFixed(1)} MB, then ${later.toFixed(1)} MB`,
    },
  ];
}

export default async function watchFigures(): Promise<Figure[]> {
  return inChromium(measure);
}
