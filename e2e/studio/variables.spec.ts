import { expect, test } from './support/studio';

const HEADER = `#pragma once
#include <stdint.h>
typedef struct { float gain; char label[8]; unsigned enabled : 1; const char *unit; } Loop;
extern Loop loop;
`;

const SOURCE = `#include "loop.h"
Loop loop;
volatile uint32_t ticks;
static int integral;
`;

test('variables are captured from Type Info, qualified and generated', async ({ studio, page }) => {
  await studio.openHeaders({ 'loop.h': HEADER, 'loop.c': SOURCE });
  await studio.find('integral');
  await page.keyboard.press('Alt+C');
  await expect(page.getByText(/it is static, so no other file can reach it/).first()).toBeVisible();
  await studio.expectAccessible('variables-static');

  for (const name of ['ticks', 'loop']) {
    await studio.find(name);
    await page.keyboard.press('Alt+C');
    await expect.poll(() => studio.pragmas('loop.h')).toContain(`scl_variable(${name})`);
    await studio.compiled();
  }
  await studio.find('ticks');
  await page.keyboard.press('Alt+C');
  await studio.wizard.getByRole('checkbox', { name: 'Read Only' }).check();
  await studio.expectAccessible('variables-capture');
  await studio.finish();

  await studio.selectField('loop', 'label');
  await page.keyboard.press('Alt+S');
  await studio.finish();
  expect(await studio.pragmas('loop.h')).toEqual([
    'scl_variable(ticks, "READ")',
    'scl_variable(loop)',
    expect.stringMatching(/^scl_string\([lL]oop.label, 8\)$/),
  ]);
  expect(await studio.fileText('loop.h')).toContain('extern volatile uint32_t ticks;');
  await studio.find('loop');
  await studio.expectAccessible('variables-tree');
  expect((await studio.downloadIm()).length).toBeGreaterThan(0);
});
