import { expect, test } from './support/studio';

const HEADER = `void fill(char *text, unsigned len);
int run(const short *codes);
#pragma scl_function(fill)
#pragma scl_function(run)
`;

test('the Pointer Wizard takes an expression and a terminated array, and the Inspector shows them', async ({
  studio,
  page,
}) => {
  await studio.openHeaders({ 'api.h': HEADER });
  const most = studio.wizard.getByRole('textbox', { name: 'Maximum Size' });
  const count = studio.wizard.getByRole('textbox', { name: 'Size Field' });
  const qualify = async (owner: string, field: string, direction: string) => {
    await studio.selectField(owner, field);
    await page.keyboard.press('Alt+Q');
    await studio.check('Sized', direction);
    await studio.press('Next');
    await most.fill('16');
  };

  await qualify('fill', 'text', 'INOUT');
  await studio.check('Variable');
  await count.fill('lem + 1');
  await expect(count).toHaveAccessibleDescription(/no field 'lem'/);
  await studio.expectAccessible('count-error');
  await count.fill('len + 1');
  await expect(count).not.toHaveAttribute('aria-invalid');
  await studio.finish();
  await expect(page.getByText('up to 16 × char, as len + 1 says').first()).toBeVisible();

  await qualify('run', 'codes', 'IN');
  await studio.check('Terminated');
  await studio.finish();
  await expect(page.getByText('of which the last is zero').first()).toBeVisible();
  await page.keyboard.press('Alt+Q');
  await studio.press('Next');
  await expect(studio.wizard.getByRole('radio', { name: 'Terminated' })).toBeChecked();
});
