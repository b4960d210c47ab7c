/** The seven exercises that STRIDE's users know, by their own labels: with the mouse, and by keyboard alone. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Locator } from '@playwright/test';
import { unzipSync } from 'fflate';
import { SOLUTIONS } from '../native/samples/solved';
import { make, runPair } from '../support/make';
import { ROOT, scratch } from '../support/run';
import { expect, type Studio, test } from './support/studio';

const MAPPING = { m_intptr: 'UNION_DISC_INTPTR', m_charptr: 'UNION_DISC_CHARPTR', m_floatptr: 'UNION_DISC_FLOATPTR' };

const PROGRAM = [
  ...Object.keys(SOLUTIONS).map((path) => `#include "${basename(path)}"`),
  readFileSync(new URL('fixtures/exercises.c', import.meta.url), 'utf8'),
].join('\n');

/** The solved pragmas, a full checklist, one warning, and an IM that builds and answers. */
async function expectSolved(studio: Studio) {
  const { page } = studio;
  for (const [path, pragmas] of Object.entries(SOLUTIONS)) {
    const written = (await studio.pragmas(path)).filter((pragma) => pragma.includes('f_sclwiz'));
    expect(written.filter((pragma) => path.startsWith('Capture') || !pragma.startsWith('scl_function'))).toEqual(
      pragmas,
    );
  }
  await expect(studio.status).toContainText('0 errors, 1 warning');
  await expect(page.getByRole('tree', { name: 'Problems' })).toContainText('m_charptr');
  await page.getByRole('tab', { name: 'Exercises' }).click();
  await expect(page.getByText('7 of 7 done')).toBeVisible();

  const im = scratch({ ...unzipSync(await studio.downloadIm()), 'program.c': PROGRAM });
  const folder = join(ROOT, 'samples/target');
  const sources = readdirSync(folder).flatMap((name) => (name.endsWith('.c') ? join(folder, name) : []));
  const [target, host] = [
    await make(im, 'target', { SOURCES: sources.join(' ') }),
    await make(im, 'host', { SOURCES: 'program.c' }),
  ];
  expect(await runPair(target, host)).toBe('9 1 16 49 3 4 2.5 1\n');
}

test('the seven exercises, step by step with the mouse', async ({ studio, page }) => {
  const { wizard } = studio;
  async function expand(row: Locator) {
    await row.dblclick();
    await expect(row).toHaveAttribute('aria-expanded', 'true');
  }
  async function navigateTo(header: string, name: string) {
    await page.getByRole('button', { name: 'Collapse All' }).click();
    await expect(studio.row('ParameterList')).toHaveCount(0);
    await expand(studio.row(header));
    await studio.choose(studio.row(name), 'Expand All');
  }

  await page.getByRole('tab', { name: 'Interfaces' }).click();
  await expand(studio.row('Global Functions'));
  await expand(studio.row('Functions.h').last());
  await studio.choose(studio.row('f_sclwiz_capture_ex'), 'Capture');
  await expect(studio.row('f_sclwiz_capture_ex')).toContainText('captured');
  await studio.compile();

  await navigateTo('Casting.h', 'f_sclwiz_cast_ex');
  await studio.choose(studio.row('pcast'), 'Cast');
  await expect(wizard).toHaveAccessibleName('SCL Cast Wizard');
  await studio.press('Browse Cast To Type');
  await expect(studio.picker.getByRole('treeitem').first()).toHaveAccessibleName('Enums');
  await studio.pick('enum_types');
  await wizard.getByRole('textbox', { name: 'Cast To Type' }).press('*');
  await studio.finish();
  await studio.compile();

  await navigateTo('FunctionCallbacks.h', 'f_sclwiz_funcptr_ex_1');
  await studio.choose(studio.row('pFunc1'), 'Specify Function Candidates');
  await expect(wizard).toHaveAccessibleName('SCL Function Pointer Wizard');
  await wizard.getByRole('textbox', { name: 'Candidates' }).click();
  await page.keyboard.type('MyCallback1');
  await studio.finish();
  await navigateTo('FunctionCallbacks.h', 'f_sclwiz_funcptr_ex_2');
  await studio.choose(studio.row('pFunc2'), 'Specify Function Candidates');
  await studio.browse('Candidates', ...[1, 2, 3, 4, 5].map((number) => `f_candidate_${number}`));
  await studio.finish();
  await studio.compile();

  await navigateTo('Pointers.h', 'f_sclwiz_sizedptr_ex');
  await studio.choose(studio.row('pstr'), 'Qualify Pointer');
  await expect(wizard).toHaveAccessibleName('SCL Pointer Wizard');
  await studio.check('Sized', 'PRIVATE', 'IN');
  await studio.press('Next');
  await studio.check('Variable');
  await studio.browse('Size Field', 'size');
  await studio.browse('Maximum Size', 'MAX_SIZE');
  await studio.finish();
  await studio.compile();

  await navigateTo('Strings.h', 'f_sclwiz_string_ex');
  await studio.choose(studio.row('pstr'), 'Qualify Pointer as String');
  await expect(wizard).toHaveAccessibleName('SCL String Wizard');
  await studio.browse('Maximum Size', 'MAX_STRING_SIZE');
  await studio.finish();
  await studio.compile();

  await navigateTo('Unions.h', 'f_sclwiz_union_ex');
  await studio.choose(studio.row('u'), 'Qualify Union');
  await expect(wizard).toHaveAccessibleName('SCL Union Wizard');
  await studio.browse('Discriminant Field', 'disc');
  await wizard.getByRole('checkbox', { name: 'Map Members to Values' }).check();
  for (const [member, value] of Object.entries(MAPPING)) {
    await wizard.getByRole('listbox', { name: 'Members' }).getByRole('option', { name: member }).click();
    await studio.press('Add');
    await studio.pick(value);
  }
  await studio.finish();
  await studio.compile();

  await navigateTo('Values.h', 'f_sclwiz_values_ex');
  await studio.choose(studio.row('val'), 'Specify Values');
  await expect(wizard).toHaveAccessibleName('SCL Values Wizard');
  await studio.check('Specify Values List');
  await studio.press('Browse Values');
  await studio.picker.getByRole('treeitem', { name: 'HDR_10' }).click();
  await studio.picker.getByRole('treeitem', { name: 'HDR_15' }).click({ modifiers: ['Shift'] });
  await studio.pick();
  await studio.finish();
  await studio.compile();

  await expectSolved(studio);
});

test('the seven exercises, by keyboard alone', async ({ studio, page }) => {
  const { keyboard } = page;
  const { wizard, picker } = studio;
  async function press(...keys: string[]) {
    for (const key of keys) await keyboard.press(key);
  }
  async function tabTo(control: Locator) {
    for (
      let stops = 0;
      stops < 20 && !(await control.evaluate((each) => each.contains(document.activeElement)));
      stops++
    ) {
      await press('Tab');
    }
  }
  async function goTo(name: string) {
    await press('Alt+Slash');
    await keyboard.type(name);
    await press('Enter');
    await expect(studio.selected).toHaveAccessibleName(name);
    await expect(studio.tree).toBeFocused();
  }
  async function openWizard(name: string, field: string, keys: string) {
    await goTo(name);
    await press('*');
    await expect(studio.row(field)).toBeVisible();
    // U alone opens the User view.
    await (field === 'u' ? press('d', 'ArrowDown') : keyboard.type(field.slice(0, 3)));
    await expect(studio.selected).toHaveAccessibleName(field);
    await press(keys);
    await expect(wizard.locator('input:focus')).toBeVisible();
  }
  /** Searches in the picker behind a button. `keys` then act in its list. */
  async function browse(button: string, search: string, ...keys: string[]) {
    await tabTo(wizard.getByRole('button', { name: button, exact: true }));
    await press('Enter');
    await expect(picker.getByRole('searchbox')).toBeFocused();
    await keyboard.type(search);
    await expect(picker.locator('[aria-busy=false] [data-focused]')).toContainText(search);
    await press(...keys, 'Enter');
    await expect(picker).toBeHidden();
    await expect(wizard.locator(':focus')).toBeVisible();
  }
  async function finish() {
    await tabTo(wizard.getByRole('button', { name: 'Finish' }));
    await press('Enter');
    await expect(wizard).toBeHidden();
    await expect(studio.tree).toBeFocused();
    await press('F7');
    await studio.compiled();
  }

  await goTo('f_sclwiz_capture_ex');
  await press('Alt+C');
  await expect(studio.row('f_sclwiz_capture_ex')).toHaveCount(2);

  await openWizard('f_sclwiz_cast_ex', 'pcast', 'Alt+T');
  await browse('Browse Cast To Type', 'enum_types');
  await expect(wizard.getByRole('textbox', { name: 'Cast To Type' })).toBeFocused();
  await press('*');
  await finish();

  await openWizard('f_sclwiz_funcptr_ex_1', 'pFunc1', 'Alt+F');
  await keyboard.type('MyCallback1');
  await finish();
  await openWizard('f_sclwiz_funcptr_ex_2', 'pFunc2', 'Alt+F');
  await browse('Browse Candidates', 'f_candidate', 'ArrowDown', 'ControlOrMeta+A');
  await finish();

  await openWizard('f_sclwiz_sizedptr_ex', 'pstr', 'Alt+Q');
  await press('Enter');
  await browse('Browse Size Field', 'size');
  await browse('Browse Maximum Size', 'MAX_SIZE');
  await finish();

  await openWizard('f_sclwiz_string_ex', 'pstr', 'Alt+S');
  await browse('Browse Maximum Size', 'MAX_STRING_SIZE');
  await finish();

  await openWizard('f_sclwiz_union_ex', 'u', 'Alt+Q');
  await browse('Browse Discriminant Field', 'disc');
  await expect(wizard.getByRole('checkbox')).toBeChecked();
  for (const [index, value] of Object.values(MAPPING).entries()) {
    if (index > 0) await press('Shift+Tab', 'ArrowDown');
    await browse('Add', value);
  }
  await finish();

  await openWizard('f_sclwiz_values_ex', 'val', 'Alt+V');
  await press('ArrowRight');
  await browse('Browse Values', 'HDR_', 'ArrowDown', 'Shift+End');
  await finish();

  await expectSolved(studio);
});
