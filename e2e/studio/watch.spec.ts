import { expect, test } from '@playwright/test';
import { startTarget } from '../support/make';
import { cleanUp } from '../support/run';
import { Live } from './support/live';
import { downloaded, startWatched, watchPanel } from './support/watch';

test.afterAll(cleanUp);

test('variables are read, changed, plotted and exported, and the list is kept', async ({ page }) => {
  const { header, path, target, bridge } = await startWatched();
  const live = await Live.open(page, bridge.address);
  await live.openHeaders(header);
  const watch = watchPanel(page);
  const { panel } = watch;
  const alert = panel.getByRole('alert');

  await test.step('from the tree, with no step of Undo', async () => {
    await live.find('unseen');
    await page.keyboard.press('w');
    await page.getByRole('region', { name: 'Notices' }).getByRole('button', { name: 'Capture' }).click();
    await expect.poll(() => live.pragmas('watched.h')).toContain('scl_variable(unseen)');
    await live.compiled();
    await page.keyboard.press('Escape');
    await live.find('unseen');
    await page.keyboard.press('w');
    await live.find('output');
    await live.choose(live.selected, 'Watch');
    await watch.button('Connect to Watch').click();
    await expect(alert).toContainText('built without that variable');
    await expect(panel).toContainText(/[1-9]\d* samples/);
    await live.runCommand('Undo');
    await expect(alert).toContainText("'unseen' is not a variable");
    await watch.button('Remove unseen').click();
  });

  await test.step('refusals change nothing', async () => {
    await watch.field('Variable to watch').fill('loop.l');
    const offered = () => panel.locator('form option').evaluateAll((all) => all.map(({ value }) => value));
    await expect.poll(offered).toEqual(['loop.limits', 'loop.label']);
    await watch.add('table[3000]');
    await expect(alert).toHaveText("'table' has the indices 0 to 2999, not 3000.");
    await watch.add('wide', 'loop', 'table');
    await watch.setPeriod('0');
    await expect(alert).toContainText('The period takes 0.01 to');
    await watch.setPeriod('5');
    await watch.button('loop').click();
    await watch.button('limits').click();
    await watch.set('loop.limits[1]', '128');
    await expect(alert).toContainText("'loop.limits[1]'");
    await live.expectAccessible('watch-refusal');
    await page.keyboard.press('Escape');
    await expect(watch.value('loop.limits[1]')).toHaveText('0');
    await watch.button('limits').click();
    await watch.value('loop.label').scrollIntoViewIfNeeded();
    await expect(watch.value('loop.label')).toHaveText('"=1+1<b>"');
    await expect(panel.getByRole('row', { name: /revision/ }).getByRole('button')).toHaveCount(0);
    await watch.field('Record loop.label').check();
    await watch.set('loop.mode', 'MODE_OFF');
    await expect(watch.value('loop.mode')).toHaveText('MODE_OFF');
    await watch.button('table').click();
    await panel.getByRole('button', { name: /^Show more of table/ }).click();
    await watch.value('table[60]').scrollIntoViewIfNeeded();
    await expect(watch.value('table[60]')).toHaveText('-5');
    await watch.button('Remove table').click();
  });

  await test.step('a trigger pauses on a crossing', async () => {
    for (let times = 0; times < 4; times++) await watch.button('Zoom in').click();
    await watch.button('A scale for each line').click();
    await watch.button('Trigger').click();
    await watch.field('Threshold').fill('150');
    await expect(panel).toContainText('Armed.');
    await watch.set('loop.gain', '2.');
    await expect(panel).toContainText(/Triggered at .* Resume arms it again/);
    const [head, ...lines] = await watch.csv('Those in View');
    expect(head).toEqual(['time_s', 'lost', '"output"', '"wide"', '"loop.label"']);
    expect(lines[0].slice(3)).toEqual(['18446744073709551615', `"'=1+1<b>"`]);
    const time = /Triggered at (\S+) s/.exec(await panel.innerText())?.[1];
    expect(lines.find(([, , output]) => Number(output) >= 150)?.[0]).toBe(time);
    await watch.field('Plot').hover();
    await expect(watch.field('At the cursor')).toContainText(/wide\s*18446744073709551615.*=1\+1<b>/);
    await live.expectAccessible('watch-trigger');
    await watch.button('Trigger').click();
    await watch.button('Resume').click();
  });

  await test.step('a traced result is plotted, and Perfetto gets counters', async () => {
    const trace = await live.record();
    const add = await live.view('User', 'add');
    await add.call({ x: '2', y: '3' });
    await trace.getByRole('option', { name: /→ 5/ }).click();
    await trace.getByRole('button', { name: 'Export the trace' }).click();
    const { traceEvents } = JSON.parse(await downloaded(page, 'Perfetto'));
    const call = traceEvents.find(({ ph }) => ph === 'X');
    expect(traceEvents.some(({ ph, name, ts }) => ph === 'C' && name === 'output' && ts < call.ts)).toBe(true);
    await trace.getByRole('button', { name: 'Plot' }).click();
    await page.getByRole('menuitem', { name: 'add()' }).click();
    await expect(panel.getByRole('row', { name: /^add\(\)/ })).toContainText('5');
    await add.call({ x: '40', y: '2' });
    await expect(panel.getByRole('row', { name: /^add\(\)/ })).toContainText('42');
  });

  await test.step('a reset leaves a counted gap', async () => {
    await target.stop();
    await expect(panel).toContainText('Waiting for the target');
    await startTarget(path, target.port);
    await watch.value('loop.gain').scrollIntoViewIfNeeded();
    await expect(watch.value('loop.gain')).toHaveText('1');
    await expect(panel).toContainText(/samples, [\d,]+ lost/);
    await watch.button('Zoom out').click({ clickCount: 3 });
    await live.expectAccessible('watch-gap');
    const lines = (await watch.csv()).slice(1).map((line) => line.map(Number));
    expect(lines.some(([, lost]) => lost > 0)).toBe(true);
    expect(lines.filter(([time], at) => time < lines[at - 1]?.[0])).toEqual([]);
  });

  await live.saved();
  await page.reload();
  await live.runCommand('Show Watch');
  await expect(panel.getByRole('rowheader')).toHaveText([/^output/, /^wide/, 'loop', /^add\(\)/]);
  await expect(panel.getByLabel('Period')).toHaveValue('5');
  expect(live.errors).toEqual([]);
});
