import { join } from 'node:path';
import { scratch, writeFiles } from '../support/run';
import { expect, type Tab, test } from './workspaces/driver';

const makefile = (rate: number) => `CC = arm-none-eabi-gcc
CFLAGS = -mcpu=cortex-m0 -Iinc -Isdk/include -DRATE=${rate}
all: $(patsubst %.c,%.o,$(wildcard src/*.c))
tracing: CFLAGS += -DTRACING
tracing: all
`;

const PROJECT = {
  'pump/Makefile': makefile(1),
  'pump/src/main.c': '#include "pump.h"\nint main(void) { return pump_start(); }\n',
  'pump/inc/pump.h': '#include "hal.h"\nint pump_start(void);\n#ifdef TRACING\n#warning Tracing\n#endif\n',
  'pump/sdk/include/hal.h': 'int hal_init(void);\n#if RATE != 1\n#error Too fast\n#endif\n',
};

async function withMakefile(tab: Tab) {
  const { page } = tab;
  const root = scratch(PROJECT);
  await tab.drop(join(root, 'pump'));
  await expect(tab.editor).toContainText('pump_start');
  await expect(tab.button('Target: cortex-m-gcc')).toBeVisible();
  await tab.compiled('0 errors, 0 warnings(?!,)');
  expect((await tab.exported()).topLevel).toEqual(['pump/inc/pump.h']);

  await tab.button('Makefile: all').click();
  await page.getByLabel('Configuration', { exact: true }).selectOption('tracing');
  await expect(tab.dialog).toContainText('-DTRACING');
  await tab.expectAccessible('build-flags');
  await tab.button('Use These Flags').click();
  await tab.compiled('0 errors, 1 warning');

  writeFiles(root, { 'pump/Makefile': makefile(2) });
  await tab.drop(join(root, 'pump'));
  await tab.button('Import').click();
  await tab.compiled('1 error');
  expect((await tab.exported()).settings.compile.defines.slice(-2)).toEqual(['RATE=2', 'TRACING']);
}

async function withNoBuildFile(tab: Tab) {
  const { page } = tab;
  const root = scratch({
    'fw/CMakeLists.txt': '',
    'fw/app.h': '#include "regs.h"\n#include "board.h"\nint start(void);\n',
    'fw/soc/esp32/regs.h': '#error Another chip\n',
    'fw/soc/esp32c3/regs.h': '',
    'fw/tests/board.h': '#error Only for the tests\n',
    'boards/board.h': '#warning The real one\n',
  });
  await tab.drop(join(root, 'fw'));
  await expect(tab.dialog).toContainText('cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON');
  await page.getByLabel('Chip').selectOption('esp32c3');
  await tab.chooseTopLevel('fw/app.h');
  await expect(tab.button('Target: riscv32')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Guesses' })).toContainText('fw/soc/esp32c3');
  await tab.compiled('1 error');
  await tab.button('Use fw/tests/board.h').waitFor();
  await tab.drop(join(root, 'boards/board.h'));
  await tab.compiled('0 errors, 1 warning, on a guess');
  await tab.expectAccessible('guesses');
  await tab.button('That Is Right').click();
  await tab.compiled('0 errors, 1 warning(?!,)');
}

async function withLooseHeader(tab: Tab) {
  await tab.openHeaders({ 'store.h': '#pragma once\n#include <os.h>\nint store_read(uint8_t *to);\n' });
  await tab.button('Add an empty stand-in').click();
  await tab.button('Include <stdint.h>').click();
  await tab.compiled('0 errors, 0 warnings, on a guess');
  await tab.drop(join(scratch({ 'os.h': '#warning The real one\n' }), 'os.h'));
  await tab.compiled('0 errors, 1 warning');
  await expect(async () => {
    const { texts, topLevel } = await tab.exported();
    expect(Object.keys(texts)).toEqual(['os.h', 'store.h']);
    expect([topLevel, texts['store.h'].split('\n')[2]]).toEqual([['store.h'], '#include <stdint.h>']);
  }).toPass();
}

// One page serves all three, since starting it and its editor costs as much as any of them.
test('a workspace is set up from what is dropped', async ({ tab }) => {
  await tab.open();
  await test.step('a project opens with no question, switches its configuration and follows its Makefile', () =>
    withMakefile(tab));
  await tab.menu('SCL Samples');
  await tab.isIn('SCL Samples');
  await test.step('with no build file the chip is asked for, and what is guessed is said', () => withNoBuildFile(tab));
  await tab.menu('SCL Samples');
  await tab.isIn('SCL Samples');
  await test.step('a header that lacks an include gets it, and a stand-in gives way', () => withLooseHeader(tab));
});
