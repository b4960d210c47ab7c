import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BOARD } from '../../../support/firmware';
import { strictFlags } from '../../../support/im';
import { WARNINGS } from '../../../support/make';
import { runOk, writeFiles } from '../../../support/run';
import { RAM, throughOpenOcd } from './support/probe';
import { PORTS, service } from './support/service';

/** No section is collected, and there is no heap to link. */
async function firmware(more: string[] = []) {
  const served = service('cortex-m-gcc', { link: 'rtt' });
  const script = readFileSync(join(BOARD, 'board.ld'), 'utf8').replace('0x20000000', `${RAM.start}`);
  writeFiles(served.project, { 'board.ld': script });
  const flags = `-mcpu=cortex-m4 -mthumb -Os ${WARNINGS} -I. --specs=nano.specs -nostartfiles -Tboard.ld -o rtt.elf`;
  const sources = [...served.sources, ...['main.c', ...more].map((name) => join(PORTS, 'rtt', name))];
  await runOk('arm-none-eabi-gcc', [...flags.split(' '), ...strictFlags('c'), ...sources], { cwd: served.project });
  return { ...served, path: join(served.project, 'rtt.elf') };
}

it('serves calls larger than its rings through OpenOCD, to both hosts, with no clock', async () => {
  const built = await firmware();
  const { device } = await throughOpenOcd(built.path);
  await built.expectAnswers(device);
  await built.expectAnswersToC(device);
});

it('leaves the usual id to a console that the firmware has', async () => {
  const built = await firmware(['console.c']);
  const { device, ram } = await throughOpenOcd(built.path, 'SCL RTT');
  expect(ram.toString('latin1').match(/SEGGER RTT/g)).toHaveLength(1);
  await built.expectAnswers(device);
});
