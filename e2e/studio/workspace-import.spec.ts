import { cpSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { runOk, scl, scratch, writeFiles } from '../support/run';
import { expect, readTree, Tab, test, unzip } from './workspaces/driver';

/** The headers of Debian packages, as one tree. */
async function debianTree() {
  const listed = await runOk('dpkg', [
    '-L',
    'libc6-dev',
    'linux-libc-dev',
    'libmbedtls-dev',
    'zlib1g-dev',
    'libnewlib-dev',
  ]);
  const more = await runOk('dpkg', ['-L', `libstdc++-${(await runOk('g++', ['-dumpversion'])).trim()}-dev`]);
  const root = join(scratch(), 'sysroot');
  const paths = (listed + more)
    .split('\n')
    .filter((path) => path.startsWith('/usr/') && lstatSync(path, { throwIfNoEntry: false })?.isFile());
  for (const path of paths) cpSync(path, join(root, relative('/usr', path)));
  return { root, headers: paths.filter((path) => /\.(h|hpp)$/.test(path)).length };
}

test('a tree of 2,000 real headers compiles with no path typed, and a function is captured', async ({ tab, page }) => {
  const { root, headers } = await debianTree();
  expect(headers).toBeGreaterThanOrEqual(2000);
  await tab.open();
  await tab.drop(root);
  await expect(tab.dialog).toContainText(/Imported 2,\d{3} files/, { timeout: 90_000 });
  await page.getByRole('searchbox', { name: 'Filter headers' }).fill('sha256');
  await tab.row('Headers', 'sha256.h sysroot/include/mbedtls').click();
  await tab.expectAccessible('choose-headers');
  await tab.button(/^Skipped/).click();
  await page.getByLabel('Reason').selectOption('Not source: .a');
  await expect(tab.dialog).toContainText('libz.a');
  await tab.expectAccessible('skipped');
  await tab.dialog.getByRole('button', { name: 'Close' }).click();
  await tab.dialog.getByRole('button', { name: 'Compile' }).click();
  await expect(tab.notices).toContainText(/Added \d include director/, { timeout: 60_000 });
  await tab.compiled('0 errors, 0 warnings');

  await page.getByRole('tabpanel', { name: 'Interfaces' }).getByRole('searchbox').fill('mbedtls_sha256_self_test');
  await page.getByRole('treeitem', { name: 'mbedtls_sha256_self_test', exact: true }).click();
  await page.keyboard.press('Alt+C');
  await expect(tab.status).toContainText('1 interface');
  await tab.saved();
  await page.reload();
  await expect(tab.status).toContainText('1 interface', { timeout: 60_000 });
  await tab.compiled('0 errors');
  const changed = await unzip(await tab.download(() => tab.menu('Download Changed Files')));
  expect(Object.values(changed).join()).toContain('#pragma scl_function(mbedtls_sha256_self_test)');
  expect(Object.keys(changed)).toHaveLength(1);
});

test('export then import gives the same bytes and the same IM, as does scl build', async ({ tab, browser }) => {
  const header = (name: string, comment: string) =>
    `/* ${comment} */\r\nint ${name}(int x);\n#pragma scl_function(${name})\r\n`;
  const files = {
    'sdk/utf8.h': Buffer.from(`\ufeff#include "größe.h"\n${header('a', 'µs')}`),
    'sdk/utf16le.h': Buffer.from(`\ufeff${header('b', '温度')}`, 'utf16le'),
    'sdk/utf16be.h': Buffer.from(`\ufeff${header('c', '温度')}`, 'utf16le').swap16(),
    'sdk/latin1.h': Buffer.from(`${header('d', '25 °C')}\x1a`, 'latin1'),
    'sdk/shift_jis.h': Buffer.from(header('e', '\x89\xb7\x93\x78\x82\xf0\x93\xc7\x82\xde'), 'latin1'),
    'sdk/inc/größe.h': Buffer.from('typedef int size;\r'),
    'sdk/empty.h': Buffer.alloc(0),
  };
  await tab.open();
  await tab.pick('Import Folder…', join(scratch(files), 'sdk'));
  await expect(tab.dialog).toContainText('5 headers chosen');
  await tab.chooseTopLevel();
  await expect(tab.notices).toContainText('Added 1 include directory: sdk/inc.');
  await tab.menu('ppc32', /^Target:/);
  await tab.compiled('0 errors');
  const downloadIm = async (from: Tab) => readFileSync(await from.downloadIm());
  const im = await downloadIm(tab);
  const zip = await tab.exportZip();
  const exported = await unzip(zip);
  expect(exported).toEqual({ ...files, 'scl-workspace.json': expect.any(Buffer) });

  const other = await new Tab(await browser.newPage({ serviceWorkers: 'block' })).open();
  await other.pick('Import Zip…', zip);
  await other.isIn('sdk');
  expect(await unzip(await other.exportZip())).toEqual(exported);
  expect((await downloadIm(other)).equals(im)).toBe(true);
  await other.page.close();

  const output = join(scratch(), 'im.zip');
  expect(await scl(['build', zip, `--output=${output}`])).toMatchObject({ status: 0 });
  expect(readFileSync(output).equals(im)).toBe(true);
});

test('a new release shows what changed and keeps the pragmas', async ({ tab, page }) => {
  const uart = '#pragma once\nint uart_read(int port);\n\nint uart_close(int port);\n';
  const pragma = '#pragma scl_function(uart_read)';
  const newUart = uart.replace('\n\n', '\nint uart_flush(int port);\n\n');
  const releases = scratch({
    'hal-1.0/uart.h': uart,
    'hal-1.0/spi.h': 'int spi(void);\n',
    'hal-1.0/same.h': '',
    'hal-1.0/old.h': '',
    'hal-1.1/uart.h': newUart,
    'hal-1.1/spi.h': 'int spi(int bus);\n',
    'hal-1.1/same.h': '',
    'hal-1.1/can.h': 'int can(void);\n',
  });
  await tab.open();
  await tab.drop(join(releases, 'hal-1.0'));
  await tab.chooseTopLevel('hal-1.0/uart.h');
  await tab.append(pragma);
  await runOk('zip', ['-qr', 'hal-1.1.zip', 'hal-1.1'], { cwd: releases });
  await tab.drop(join(releases, 'hal-1.1.zip'));
  await expect(tab.dialog).toContainText('1 changed on both sides, 1 updated, 1 no longer there, 1 new, 1 unchanged');
  await expect(page.getByRole('region', { name: 'Differences' })).toContainText('+ int uart_flush(int port);');
  await tab.expectAccessible('review');
  await page.getByRole('radio', { name: 'Replace' }).check();
  await expect(tab.dialog).toContainText('This overwrites 1 pragma of yours.');
  await page.getByRole('radio', { name: 'Merge' }).check();
  await tab.button('Import').click();
  expect((await tab.exported()).texts).toEqual({
    'hal-1.0/uart.h': newUart + pragma,
    'hal-1.0/spi.h': 'int spi(int bus);\n',
    'hal-1.0/same.h': '',
    'hal-1.0/old.h': '',
    'hal-1.0/can.h': 'int can(void);\n',
  });
});

test('bad zips are refused with the cause, a cancelled import stops, and nothing changes', async ({ tab, page }) => {
  const good = zipSync({ 'a.h': [strToU8('int a;\n'), { level: 0 }], 'b.h': strToU8('int b;\n') });
  const many = (count: number) =>
    zipSync(Object.fromEntries(Array.from({ length: count }, (_, n) => [`h/${n}.h`, new Uint8Array()])), { level: 0 });
  const refused = {
    'its end is missing': good.subarray(0, good.length - 30),
    "'a.h' fails its checksum": Buffer.from(Buffer.from(good).toString('latin1').replace('int a', 'int x'), 'latin1'),
    "leaves its root: 'sdk/../../evil.h'": zipSync({ 'ok.h': good, 'sdk/../../evil.h': good }),
    'There are 50,001 source files, and the limit is 50,000.': many(50_001),
    'no C or C++ source files': zipSync({ 'manual.pdf': good }),
  };
  await tab.open();
  await tab.openHeaders({ 'mine.h': 'int mine;\n' });
  await tab.isIn('mine');
  const before = await tab.exported();
  const zip = join(scratch(), 'sdk.zip');
  for (const [cause, bytes] of Object.entries(refused)) {
    writeFileSync(zip, bytes);
    await tab.drop(zip);
    await expect(tab.notices).toContainText(cause);
  }

  writeFileSync(zip, many(45_000));
  const browser = await page.context().newCDPSession(page);
  await browser.send('Emulation.setCPUThrottlingRate', { rate: 4 });
  await tab.drop(zip);
  await expect(page.getByRole('progressbar')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(tab.notices).toContainText('The import was cancelled.');
  await browser.send('Emulation.setCPUThrottlingRate', { rate: 1 });
  await page.reload();
  await tab.isIn('mine');
  expect(await tab.exported()).toEqual(before);
});

test('a missing header that is dropped later is found, and is only included', async ({ tab }) => {
  await tab.open();
  await tab.openHeaders({ 'a.h': '#include <types.h>\nid_t f(void);\n' });
  await tab.compiled('1 error');
  await tab.drop(join(scratch({ 'types.h': 'typedef int id_t;\n' }), 'types.h'));
  await tab.compiled('0 errors');
  expect((await tab.exported()).topLevel).toEqual(['a.h']);
});

const SDK = {
  'fw/hal/hal.h':
    '#include "chip.h"\n#include "board.h"\n#include "hal_conf.h"\n#include <rtos/port.h>\nint hal_init(void);\n',
  'fw/hal/hal_conf_template.h': '#define HAL_TICK 1000\n',
  'fw/device/chip.h':
    '#if defined(CHIP_A)\n#include "a.h"\n#elif CHIP_REV == 7\n#include "rev7.h"\n#else\n#error "Select a chip"\n#endif\n',
  'fw/device/rev/rev7.h': '',
  'fw/boards/eval/board.h': '#define BOARD 1\n',
  'fw/boards/mini/board.h': '#define BOARD 2\n',
};

test('Problems settles an #error, an ambiguous include, a template and a stand-in', async ({ tab, page }) => {
  const fix = async (problem: RegExp, title: string) => {
    await page.getByRole('treeitem', { name: problem }).click();
    await tab.button(title).click();
  };
  await tab.open();
  await tab.drop(join(scratch(SDK), 'fw'));
  await tab.chooseTopLevel('fw/hal/hal.h');
  await fix(/Select a chip/, 'Show conditions…');
  await expect(tab.dialog.getByRole('listitem')).toContainText(['#if defined(CHIP_A)', '#elif CHIP_REV == 7', '#else']);
  await page.getByLabel('Define CHIP_REV').check();
  await tab.expectAccessible('conditions');
  await tab.button('Define').click();
  await expect(tab.notices).toContainText('fw/device/rev');
  await fix(/board\.h/, 'Choose among 2 files…');
  await tab.row('Candidates', 'fw/boards/mini/board.h').click();
  await tab.expectAccessible('candidates');
  await tab.button('Use This File').click();
  await fix(/hal_conf\.h/, 'Copy hal_conf_template.h');
  await tab.compiled('1 error');
  // The first error's fixes need no selection.
  await page.getByRole('region', { name: 'First error' }).getByText('Add an empty stand-in').click();
  await tab.compiled('0 errors');
  const { settings, texts } = await tab.exported();
  expect(settings.compile.defines).toEqual(['CHIP_REV=7']);
  expect(settings.compile.includeDirectories.map(({ path }) => path)).toEqual([
    'fw/device',
    'fw/device/rev',
    'fw/boards/mini',
    'stand-ins',
  ]);
  expect(texts['stand-ins/hal_conf.h']).toBe('#define HAL_TICK 1000\n');
});

test('the flags of a real CMake build set the workspace up', async ({ tab, page }) => {
  const root = scratch(SDK);
  writeFiles(root, {
    'fw/app/hal_conf.h': '#if !defined(__ARM_ARCH_6M__)\n#error "Not a Cortex-M0"\n#endif\n',
    'fw/app/rtos/port.h': '_Static_assert(sizeof(NAME) == 4, "name");\n',
    'fw/app/main.c': '#include "hal.h"\n',
    'fw/CMakeLists.txt': `cmake_minimum_required(VERSION 3.20)
      project(fw C)
      add_library(fw app/main.c)
      target_compile_options(fw PRIVATE -mcpu=cortex-m0plus)
      target_compile_definitions(fw PRIVATE CHIP_REV=7 NAME="a b")
      target_include_directories(fw PRIVATE app hal device device/rev boards/eval /opt/toolchain/include)`,
  });
  const cross = [
    'SYSTEM_NAME=Generic',
    'C_COMPILER=arm-none-eabi-gcc',
    'C_COMPILER_FORCED=1',
    'EXPORT_COMPILE_COMMANDS=1',
  ];
  await runOk('cmake', ['-S', 'fw', '-B', 'fw/build', ...cross.map((setting) => `-DCMAKE_${setting}`)], { cwd: root });
  expect(Object.keys(readTree(root))).toContain('fw/build/compile_commands.json');
  await tab.open();
  await tab.drop(join(root, 'fw'));
  await expect(tab.notices).toContainText('Read compile_commands.json');
  await expect(page.getByRole('region', { name: 'Guesses' })).toContainText("'/opt/toolchain/include'");
  await expect(tab.button('Target: cortex-m-gcc')).toBeVisible();
  await expect(tab.editor).toContainText('hal_init');
  await tab.compiled('0 errors');
  expect((await tab.exported()).settings.compile.includeDirectories).toContainEqual({
    path: 'fw/boards/eval',
    system: false,
  });
});
