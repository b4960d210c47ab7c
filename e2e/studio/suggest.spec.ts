import { expect, test } from './support/studio';

const HEADER = `#pragma once
#include <stddef.h>
#include <stdint.h>

typedef struct Radio Radio;

int radio_open(const char *name, Radio **radio);
int radio_send(Radio *radio, const uint8_t *data, size_t len);

/** @param[out] buf Takes the packet.
 *  @return The number of bytes received. */
int radio_receive(Radio *radio, uint8_t *buf, size_t room);

int radio_set_key(Radio *radio, const uint8_t *key);
static int radio_crc(int seed);
`;
const CAPTURES = ['open', 'send', 'receive', 'set_key'].map((name) => `#pragma scl_function(radio_${name})\n`).join('');

test('reviewing a header by keyboard, and undoing it', async ({ studio, page }) => {
  const { keyboard } = page;
  const list = page.getByRole('tree', { name: 'Suggestions' });
  const chosen = list.locator('[data-focused]');
  await studio.openHeaders({ 'radio.h': HEADER });
  await studio.runCommand('Suggest Qualifications for the Workspace');
  await expect(list).toBeFocused();
  await expect(page.getByText('5 confident, 1 open question, 4 functions to capture')).toBeVisible();
  await expect(page.getByRole('button', { name: '1 left out' })).toBeVisible();
  await studio.expectAccessible('suggest-review');

  await expect(chosen).toHaveAccessibleName('radio_open.name');
  await keyboard.press('Enter');
  await expect
    .poll(() => studio.pragmas('radio.h'))
    .toEqual(['scl_function(radio_open)', 'scl_string(radio_open.name, 256)']);
  await keyboard.press('ArrowDown');
  await expect(chosen).toHaveAccessibleName('radio_open.radio');
  await keyboard.press('s');
  await expect(chosen).toHaveAccessibleName('radio_send.data');
  await keyboard.press('w');
  await expect(studio.wizard).toContainText('Suggested, with');
  await expect(studio.wizard.getByRole('radio', { name: 'Sized', exact: true })).toBeChecked();
  await studio.expectAccessible('suggest-wizard');
  await keyboard.press('Escape');
  await expect(list).toBeFocused();

  await keyboard.press('Shift+A');
  await expect(list.getByRole('treeitem')).toHaveCount(1);
  await expect(chosen).toHaveAccessibleName('radio_set_key.key');
  await expect
    .poll(() => studio.pragmas('radio.h'))
    .toContain('scl_ptr_sized(radio_receive.buf, "OUT", "PRIVATE", 1024, room, return)');
  expect((await studio.pragmas('radio.h')).join()).not.toContain('radio_open.radio');
  await keyboard.press('ControlOrMeta+Z');
  await expect.poll(() => studio.pragmas('radio.h')).toHaveLength(2);

  await page.getByRole('button', { name: 'Captured Functions' }).click();
  await page.getByRole('button', { name: 'Accept All Confident' }).click();
  await page.getByRole('separator', { name: 'Height of the bottom pane' }).dblclick();
  await expect(page.getByText('Capture more functions')).toBeInViewport({ ratio: 1 });
});

test('misleading defaults are counted, warned of, fixed and listed by Generate IM', async ({ studio, page }) => {
  await studio.openHeaders({ 'radio.h': HEADER + CAPTURES });
  const undecidedOnly = page.getByRole('button', { name: 'Show only what needs a decision' });
  await undecidedOnly.click();
  await expect(studio.row('data')).toHaveAccessibleDescription(/size\?/);
  await expect(studio.row('Interfaces')).toHaveAccessibleDescription('5');
  await undecidedOnly.click();
  await studio.status.getByRole('button', { name: '5 fields to decide' }).click();
  await expect(studio.selected).toHaveAccessibleName('name');
  await page.keyboard.press('Alt+N');
  await expect(studio.selected).toHaveAccessibleName('radio');

  await page.getByRole('treeitem', { name: "Only one element of 'radio_send.data'" }).click();
  await page.getByRole('button', { name: 'Accept the suggestion' }).click();
  await expect(studio.status).toContainText('4 fields to decide');
  expect(await studio.pragmas('radio.h')).toContain('scl_ptr_sized(radio_send.data, "IN", "PRIVATE", 1024, len)');

  await page.keyboard.press('Alt+G');
  await page.getByRole('tab', { name: 'Warnings' }).click();
  const warnings = page.getByRole('list', { name: 'Warnings' });
  await expect(warnings).toContainText("Only one element of 'radio_set_key.key'");
  await expect(warnings).not.toContainText('radio_send.data');
  await studio.expectAccessible('suggest-generate');
  await page.getByRole('button', { name: 'Review 4 Undecided Fields' }).click();
  await expect(page.getByRole('tree', { name: 'Suggestions' })).toBeFocused();
});
