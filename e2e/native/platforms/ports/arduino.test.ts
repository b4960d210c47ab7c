import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startTarget } from '../../../support/make';
import { run, runOk, scratch } from '../../../support/run';
import { PORTS, service } from './support/service';

const BUILDER = [
  '-compile -warnings all -fqbn arduino:avr:uno -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin',
  // Debian's compiler lacks what its core's WString.cpp expects.
  '-prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__',
].flatMap((words) => words.split(' '));

it("serves both hosts from a slow loop on a Uno, built with Debian's core", async () => {
  const served = service('avr', { link: 'arduino:Serial', runtimeSettings: { SR_EVENTS: 1, SR_TRACE_QUEUE_SIZE: 64 } });
  const [sketch, output] = [join(scratch(), 'sketch'), scratch()];
  for (const folder of [served.project, join(PORTS, 'arduino/sketch')]) cpSync(folder, sketch, { recursive: true });
  const [built] = await Promise.all([
    run('arduino-builder', [...BUILDER, '-build-path', output, join(sketch, 'sketch.ino')]),
    runOk('gcc', ['-O2', join(PORTS, 'arduino/uno.c'), '-lsimavr', '-o', join(sketch, '../uno')]),
  ]);
  expect(built.status, built.stdout + built.stderr).toBe(0);
  expect(built.stdout + built.stderr).not.toMatch(/stride\w+\.\w+:\d+:\d+: warning/);

  const uno = await startTarget([join(sketch, '../uno'), join(output, 'sketch.ino.elf')]);
  await served.expectAnswers(uno.device);
  await served.expectAnswersToC(uno.device);
  await uno.stop();
});
