import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, scl, scratch } from '../../support/run';

const HEADER = { 'a.h': '#pragma once\nint twice(int n);\n#pragma scl_function(twice)\n' };
const fixture = (path: string) => readFileSync(join(ROOT, 'src/board/fixtures', path));

function build(main: string, ...options: string[]) {
  const cwd = scratch({ ...HEADER, 'fw/Makefile': fixture('cube/Makefile'), 'fw/Core/Src/main.c': fixture(main) });
  const header = () => readFileSync(join(cwd, 'im/firmware/strideFirmware.h'), 'utf8');
  return { cwd, header, ran: scl(['build', '--project=fw', 'a.h', '--output=im', ...options], { cwd }) };
}

it('refuses a link that the project lacks, and names those that it has', async () => {
  const { cwd, ran } = build('cube/Core/Src/main.c', '--link=stm32-hal:huart6');
  expect(await ran).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('It has stm32-hal:huart3, stm32-hal:huart2'),
  });
  expect(existsSync(join(cwd, 'im'))).toBe(false);
});

it.each([
  [[], 1],
  [['--rtos=none'], 0],
])('takes the RTOS from the project, with the options %j', async (options, threads) => {
  const { header, ran } = build('cube-rtos/Src/main.c', '--link=rtt', ...options);
  expect(await ran).toMatchObject({ status: 0 });
  expect(header()).toContain(`#define SR_THREADS ${threads}`);
});

it('scl sample writes into no folder that has other files', async () => {
  const cwd = scratch({ 'oven/Makefile': 'mine' });
  expect(await scl(['sample', '--port=0'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('other files'),
  });
  expect(readFileSync(join(cwd, 'oven/Makefile'), 'utf8')).toBe('mine');
});
