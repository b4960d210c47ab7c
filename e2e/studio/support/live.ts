/** Drives the live views, and runs the targets and the bridge that they reach. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { program, ROOT, start } from '../../support/run';
import { Studio } from './studio';

export const sampleFiles = (suffix: string) =>
  readdirSync(join(ROOT, 'samples'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(suffix) && !/^oven|operator\.c$/.test(path))
    .sort()
    .map((path) => join(ROOT, 'samples', path));

export async function startBridge(device: string) {
  const site = process.env.SCL_SITE ? [`--site=${process.env.SCL_SITE}`] : [];
  const server = start(process.execPath, [program(), 'studio', '--port=0', `--device=${device}`, ...site]);
  const [address] = await server.printed(/http:\S+/);
  return { ...server, address };
}

export class Live extends Studio {
  readonly errors: string[] = [];

  static async open(page: Page, address: string) {
    const live = new Live(page);
    page.on('pageerror', (error) => live.errors.push(error.stack ?? error.message));
    await page.goto(address);
    await live.compiled();
    return live;
  }

  async switchToCxx() {
    await this.runCommand('Settings');
    await this.page.getByLabel('Language').selectOption('c++');
    await this.page.getByRole('dialog').locator('button[type=submit]').click();
    await expect(this.page.getByRole('dialog')).toBeHidden();
    await this.compiled();
  }

  /** Opens a view by its key, or brings it to the front. */
  async view(role: 'User' | 'Owner', name: string) {
    const title = `${role}: ${name}`;
    const tab = this.page.getByRole('tab', { name: title, exact: true });
    if (await tab.count()) await tab.click();
    else {
      await this.find(name);
      await this.page.keyboard.press(role[0].toLowerCase());
    }
    const panel = this.page.getByRole('tabpanel', { name: title, exact: true });
    const button = (label: string | RegExp) => panel.getByRole('button', { name: label, exact: true });
    const field = (label: string) => panel.getByLabel(label, { exact: true });
    const fill = async (values: Record<string, string>) => {
      for (const [label, text] of Object.entries(values)) {
        if (await field(label).evaluate((element) => element.tagName === 'SELECT'))
          await field(label).selectOption(text);
        else await field(label).fill(text);
      }
    };
    const last = panel.getByRole('list', { name: 'History' }).getByRole('listitem').first();
    return {
      panel,
      button,
      field,
      fill,
      last,
      /** A value in the newest entry of the history. */
      value: (label: string) => last.locator(`dt:text-is("${label}") + dd > :first-child`),
      async call(values: Record<string, string> = {}) {
        await fill(values);
        await button(/^(Call|Send)$/).click();
      },
    };
  }

  async panel(name: 'Trace' | 'Console' | 'Tests') {
    await this.page.getByRole('tab', { name, exact: true }).click();
    return this.page.getByRole('tabpanel', { name, exact: true });
  }

  async record() {
    const trace = await this.panel('Trace');
    await trace.getByRole('button', { name: 'Record' }).click();
    await expect(trace.getByRole('button', { name: 'Stop' })).toBeVisible();
    return trace;
  }
}

/** What the sample target must do over any transport. `look` is called where there is something to see. */
export async function exerciseSample(live: Live, look = async (_name: string) => {}) {
  const trace = await live.record();

  const ioctl = await live.view('User', 'f_io_control');
  await ioctl.call({ dwCode: 'SENDMSG', 'pBufIn.sendmsg.number': '5'.repeat(20) });
  await expect(ioctl.panel.getByRole('alert')).toContainText("'pBufIn.sendmsg.number' is 20 long");
  await expect(ioctl.last).toHaveCount(0);
  await ioctl.call({ 'pBufIn.sendmsg.number': '555', 'pBufIn.sendmsg.text': '<img src=x> & é' });
  await expect(ioctl.value('return')).toHaveText('0');
  await look('user');
  await ioctl.call({ dwCode: 'READMSG' });
  await expect(ioctl.field('pBufIn.sendmsg.text')).toHaveCount(0);
  await expect(ioctl.last).toContainText('"<img src=x> & é"');
  await expect(ioctl.value('pdwActualOut')).toHaveText('16');

  const confirm = await live.view('Owner', 'f_confirm');
  await confirm.field('Take its calls').check();
  await expect(confirm.panel).toContainText('Calls come here');
  const regulate = await live.view('User', 'f_regulate');
  await regulate.call({ zone: '3' });
  await live.page.getByRole('button', { name: 'Answer It' }).click();
  await expect(confirm.panel).toContainText('The zone is too hot. Shut it down?');
  await confirm.fill({ return: '1' });
  await look('owner');
  await confirm.button('Answer').click();
  await live.view('User', 'f_regulate');
  await expect(regulate.value('return')).toHaveText('-1');

  const sensor = await live.view('Owner', 'f_read_sensor');
  await sensor.fill({ return: '17' });
  await sensor.field('Give this answer to every call').check();
  await sensor.field('Take its calls').check();
  await expect(sensor.panel).toContainText('Overriding');
  await live.view('User', 'f_regulate');
  await regulate.call();
  await expect(regulate.value('return')).toHaveText('17');

  const alarm = await live.view('Owner', 'MSG_OVERHEATED');
  await alarm.field('Subscribe').check();
  await expect(alarm.panel).toContainText('Subscribed');
  const heater = await live.view('User', 'MSG_HEATER_SET');
  await heater.call({ 'command.zone': '2', 'command.degrees': '45.1' });
  await expect(heater.value('MSG_HEATER_SETTLED')).toHaveText('{zone: 2, degrees: 45.1}');
  await live.view('Owner', 'MSG_OVERHEATED');
  await expect(alarm.last).toContainText('"set too hot"');
  const zone = await live.view('User', 'MSG_ZONE_READ');
  await zone.call({ 'command.zone': '1' });
  await expect(zone.value('return')).toHaveText('{zone: 1, degrees: 17}');

  const events = trace.getByRole('listbox').getByRole('option');
  await expect(events).toContainText([
    /f_read_sensor \(zone: 3\) → 35/,
    /f_read_sensor \(zone: 3\) → 17/,
    /MSG_HEATER_SET /,
    /alarm: set too hot/,
    /MSG_ZONE_READ/,
    /zone 1 is at 17\.0 degrees/,
  ]);
  await events.filter({ hasText: 'MSG_ZONE_READ' }).click();
  await look('trace');
  return { trace, events };
}
