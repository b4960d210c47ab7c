/** The page in Chromium: what loads before the tree is usable, and how long its main thread is ever held. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { noteTreeTime, scriptsBeforeTree } from '../studio/support/first-load';
import { Tab } from '../studio/workspaces/driver';
import { program, scratch, start } from '../support/run';
import { type Figure, median } from './figure';
import { inChromium, longestTask, taskFigure } from './page-tasks';

const DECLARATIONS = 20_000;
const PROJECT_FILES = 10_000;
/** Between two visits, in which the last one's work ends. */
const IDLE_MS = 4000;
const SITE = process.env.SCL_SITE ?? 'dist/site';

async function firstLoad(page: Page, address: string): Promise<Figure> {
  const sizes = [...(await scriptsBeforeTree(page, address)).values()];
  return {
    name: 'JavaScript before the tree is usable, gzipped',
    value: sizes.reduce((sum, size) => sum + size) / 1000,
    unit: 'KB',
    target: { atMost: 250 },
    detail: `${sizes.length} files of the page and the worker`,
  };
}

async function firstCompile(page: Page, header: string): Promise<Figure> {
  await page.getByText('Saved', { exact: true }).waitFor();
  const [ours, clang] = [[], []] as number[][];
  for (let run = 0; run < 3; run++) {
    await page.reload();
    ours.push(Number(/\d+/.exec(await page.getByText(/^Compiled in \d/).innerText())));
    const started = performance.now();
    execFileSync('clang', ['-fsyntax-only', '-w', header]);
    clang.push(performance.now() - started);
  }
  return {
    name: 'First compile in a fresh worker',
    value: median(ours) / median(clang),
    unit: 'x clang',
    target: { atMost: 2.5 },
    detail: `${median(ours)} ms against ${median(clang).toFixed(0)} ms, ${DECLARATIONS} prototypes`,
  };
}

/** A Makefile, a header of its own, and an SDK of which that includes little. Each of those files has some 9 KB. */
function largeProject(): string {
  const files: Record<string, string> = {
    'plant/Makefile': 'plant.elf: main.c\n\tarm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -I. main.c -o $@\n',
    'plant/main.c': '#include "plant.h"\nint main(void) { for (;;) {} }\n',
    'plant/plant.h': '#pragma once\n#include <stdint.h>\n#include "sdk/part0/unit0.h"\nint32_t plant(int zone);\n',
  };
  for (let unit = 0; unit < PROJECT_FILES - 3; unit++) {
    const lines = Array.from({ length: 200 }, (_, index) => `int unit${unit}_${index}(const char *name, int count);\n`);
    files[`plant/sdk/part${Math.floor(unit / 100)}/unit${unit}.${unit % 2 ? 'c' : 'h'}`] = lines.join('');
  }
  return join(scratch(files), 'plant');
}

/** From the drop to a tree and "Saved", against from the start of a reload to the same tree. */
async function reopening(browser: Browser, address: string): Promise<Figure[]> {
  const folder = largeProject();
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
  page.setDefaultTimeout(300_000);
  const tree = page.locator('.interfaces .tree-label').first();
  await noteTreeTime(page);
  await page.goto(address);
  await tree.waitFor();
  const dropped = performance.now();
  await new Tab(page).drop(folder);
  await page.locator('[aria-label="Workspace: plant"]').waitFor();
  await tree.waitFor();
  await page.locator('.status-item:text-is("Saved")').waitFor();
  const imported = performance.now() - dropped;

  const reload = () => page.reload().then(() => tree.waitFor());
  const times: number[] = [];
  for (let run = 0; run < 3; run++) {
    await page.waitForTimeout(IDLE_MS);
    await reload();
    times.push(await page.evaluate(() => window.treeShownAt - performance.timeOrigin));
  }
  return [
    {
      name: `Reopening a project of ${PROJECT_FILES} files to a usable tree`,
      value: median(times) / imported,
      unit: 'x its import',
      target: { atMost: 0.1 },
      detail: `${median(times).toFixed(0)} ms against ${imported.toFixed(0)} ms`,
    },
    taskFigure('Longest task: reopening it', await longestTask(browser, page, reload)),
  ];
}

async function measure(browser: Browser, address: string): Promise<Figure[]> {
  const lines = Array.from({ length: DECLARATIONS }, (_, index) => `int call_${index}(const char *name, int count);`);
  const header = join(scratch({ 'sdk.h': `#pragma once\n${lines.join('\n')}\n` }), 'sdk.h');
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
  const { keyboard, mouse } = page;
  // Looking rows up by role is itself slow work for the main thread, so these go by text.
  const row = (text: string) => page.locator(`.interfaces .tree-label:text-is("${text}")`);
  const figures = [await firstLoad(page, address)];
  async function held(doing: string, action: () => Promise<unknown>) {
    figures.push(taskFigure(`Longest task: ${doing}`, await longestTask(browser, page, action)));
  }

  await row('Strings.h').dblclick();
  await held('loading the editor, once', () =>
    row('f_shout')
      .click()
      .then(() => page.locator('.view-line').first().waitFor()),
  );
  const chooser = page.waitForEvent('filechooser');
  await keyboard.press('ControlOrMeta+O');
  await held(`opening and compiling ${DECLARATIONS} declarations`, async () => {
    await (await chooser).setFiles(header);
    await page.locator('.status-item:text-is("0 interfaces")').waitFor();
  });
  await row('Global Functions').dblclick();
  await row('sdk.h').click();
  await held('expanding them', () => keyboard.press('ArrowRight').then(() => row('call_0').waitFor()));
  await held('compiling them for another target', async () => {
    await page.locator('[aria-label^="Target:"]').click();
    await page.locator('.menu-item', { hasText: 'x86-64' }).click();
    await page.locator('.status-item:text-matches("^Compiled in")').waitFor();
  });
  await held('scrolling them', async () => {
    await mouse.move(150, 400);
    for (let turn = 0; turn < 10; turn++) await mouse.wheel(0, 20_000);
  });
  await keyboard.press('Alt+Slash');
  await held('filtering them', () => keyboard.type('call_12', { delay: 200 }));
  await page.locator('.view-line').first().click();
  await held('typing in their header', () => keyboard.type('  ', { delay: 400 }));
  figures.push(await firstCompile(page, header));
  await page.close();
  return [...figures, ...(await reopening(browser, address))];
}

export default async function pageFigures(): Promise<Figure[]> {
  const server = start(process.execPath, [
    program(),
    'studio',
    '--port',
    process.env.SCL_PORT ?? '7252',
    '--site',
    SITE,
  ]);
  try {
    const [address] = await server.printed(/http:\/\/127\.0\.0\.1:\d+\//);
    return await inChromium((browser) => measure(browser, address));
  } finally {
    await server.stop();
  }
}
