/** `firmware/` as a project's build sees it. */
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { ImOptions } from '../../../../src/im';
import { fixture } from '../../../support/fixtures';
import { linkFolder, sourcesIn } from '../../../support/folder';
import { generate, strictFlags } from '../../../support/im';
import { WARNINGS } from '../../../support/make';
import { type Files, run, runOk, scl, scratch } from '../../../support/run';

const ARM = `-mcpu=cortex-m4 -mthumb ${WARNINGS} -Wno-unknown-pragmas`.split(' ');

function forRtt(name: string, header: string, im: Partial<ImOptions> = {}) {
  const options = { target: 'cortex-m-gcc' } as const;
  return generate({ files: fixture(name), headers: [header], options, im: { link: 'rtt', ...im } });
}

it.each([
  ['reference', 'service.h'],
  ['shared', 'api.h'],
  ['messages', 'door.h'],
  ['variables', 'variables.h'],
])('the estimate for %s is near what the linker makes', async (name, header) => {
  const { directory, estimate } = forRtt(name, header);
  const { flash, ram } = await linkFolder(directory);
  expect(Math.abs((estimate?.flash ?? 0) / flash - 1)).toBeLessThan(0.2);
  expect(Math.abs((estimate?.ram ?? 0) / ram - 1)).toBeLessThan(0.1);
});

it('follows the settings, in the estimate as in the firmware', async () => {
  const runtimeSettings = { SR_ARENA_SIZE: 16384, SR_RX_SIZE: 2048, SR_CALL_DEPTH: 2, SR_CHECKED: 1 };
  const { directory, estimate } = forRtt('shared', 'api.h', { runtimeSettings });
  const { ram } = await linkFolder(directory);
  expect(ram).toBeGreaterThan(24_000);
  expect(Math.abs((estimate?.ram ?? 0) / ram - 1)).toBeLessThan(0.05);
});

it('holds no feature that the IM does not use, for a linker that collects no section', async () => {
  const cwd = join(forRtt('reference', 'service.h').directory, 'firmware');
  await runOk('arm-none-eabi-gcc', [...ARM, '-c', 'strideRuntime.c'], { cwd });
  const symbols = await runOk('arm-none-eabi-nm', ['strideRuntime.o'], { cwd });
  expect(symbols).toContain('srGetText');
  expect(symbols).not.toMatch(/Pool|Trace|Shared|Double|srBegin|srStatusText/);
});

it.each([
  ['gcc -std=c99 -pedantic', 'c'],
  ['clang', 'c'],
  ['g++ -x c++', 'c++'],
] as const)('links whole and draws no strict warning from %s', async (compiler, language) => {
  const im = { link: 'rtt', modes: { fields: 'SPIT', name: 'SPIT' }, runtimeSettings: { SR_CHECKED: 1 } } as const;
  const files = { ...fixture('strict'), 'strideIMApi.h': '#include "strideFirmware.h"\n' };
  const cwd = join(generate({ files, headers: ['strict.h'], im }).directory, 'firmware');
  expect(readdirSync(cwd)).toHaveLength(5);
  const [command, ...flags] = `${compiler} ${WARNINGS} -Wno-unknown-pragmas -I. -I../sources -nostdlib -r`.split(' ');
  const words = [...flags, ...strictFlags(language), ...sourcesIn(cwd), '../sources/user.c', '-o', 'all.o'];
  await runOk(command, words, { cwd });
  expect(await runOk('nm', ['-uC', 'all.o'], { cwd })).not.toMatch(/ (sr|pal|stride)/);
  await runOk(
    command,
    [...words, '-DSTRIDE_ENABLED=0', '-w'].filter((word) => !word.endsWith('user.c')),
    { cwd },
  );
  expect(await runOk('nm', ['--defined-only', 'all.o'], { cwd })).toBe('');
});

const MOTOR = `#pragma once
typedef enum { STOP, RUN } motor_mode;
typedef struct {
#ifdef HAS_BRAKE
    int brake;
#endif
    char step;
    int speed;
} motor_config;
int motor_set(motor_config config, motor_mode mode);
`;

/** Builds from a companion that the project lacks, drops the folder at `place`, and compiles from the project's root. */
async function dropped(files: Files, header: string, directories: string[], place: string) {
  const project = scratch(files);
  const companion = join(
    scratch({ 'motor_scl.h': `#pragma once\n#include "${join(project, header)}"\n#pragma scl_function(motor_set)\n` }),
    'motor_scl.h',
  );
  const output = scratch();
  const built = await scl(['build', '--target=cortex-m-gcc', ...directories, companion, '--link=rtt', '-o', output], {
    cwd: project,
  });
  expect(built.stderr).toBe('');
  cpSync(join(output, 'firmware'), join(project, place), { recursive: true });
  return (...more: string[]) =>
    run('arm-none-eabi-gcc', [...ARM, ...directories, ...more, '-fsyntax-only', join(place, 'strideIM.c')], {
      cwd: project,
    });
}

it.each([
  ['below an include directory', 'inc/drivers/motor.h', ['-Iinc'], 'tools/deep/scl'],
  ['beside an include directory', 'src/motor.h', ['-Iinc'], 'a/b/c/d/e'],
  ['with no include directory', 'src/motor.h', [], 'firmware'],
  ['in the same folder', 'src/motor.h', [], 'src'],
])('finds a header %s', async (_, header, directories, place) => {
  const compile = await dropped({ [header]: MOTOR, 'inc/other.h': '' }, header, directories, place);
  expect(await compile()).toMatchObject({ status: 0, stderr: '' });
});

it('stops a build whose layout differs, and names the type', async () => {
  const compile = await dropped({ 'inc/motor.h': MOTOR }, 'inc/motor.h', ['-Iinc'], 'firmware');
  const complaints = async (flag: string) =>
    (await compile(flag)).stderr.match(/(?<=assertion failed: ").*?(?= when)/g);
  expect(await complaints('-fno-short-enums')).toEqual(['motor_mode had a size of 1']);
  expect(await complaints('-DHAS_BRAKE')).toContain('motor_config.step had an offset of 0');
  expect(await complaints('-fpack-struct')).toContain('motor_config had a size of 8');
});

it.each([
  [['--link=uart'], "'uart' is not a link: the links are rtt, stm32-hal:HANDLE,"],
  [['--rtos=freertos'], '--rtos is for firmware/, which --link adds.'],
  [['--link=rtt', '--setting=SR_RX_SIZE'], '--setting takes a macro and a number'],
])('scl build refuses %s as wrong usage', async (words, message) => {
  const cwd = scratch(fixture('reference'));
  const result = await scl(['build', 'service.h', ...words, '-o', 'im'], { cwd });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
