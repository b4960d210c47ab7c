import { expect, it } from 'vitest';
import { moduleFile, moduleSetup, previewModule } from '../../../engine/generate';
import { benchOf } from '../../../engine/testing/bench';
import { MODES } from '../../../im/options';
import { ROLES, ticking, whyNotLetter, withLetter } from './modes';

const open = () =>
  benchOf('int plain(void);\nint caught(void);', 'scl_function(plain)', 'scl_function(caught, "DEFINITION")');
const [plain, caught] = moduleSetup(open().session).interfaces;

it.each([
  ['S', 'P', true, 'P', 'SPI'],
  ['S', 'T', true, 'S', 'SIT'],
  ['S', 'S', false, '', ''],
  ['P', 'S', true, 'S', 'SPI'],
])('from %s, setting %s to %s gives %j without interception and %j with it', (from, letter, ticked, ...wanted) => {
  expect([plain, caught].map((entry) => withLetter(entry, from, letter, ticked))).toEqual(wanted);
});

it('reaches every legal mode by ticking, and no other', () => {
  const reached = (entry) => {
    const modes = new Set([entry.defaultMode]);
    for (const mode of modes)
      for (const { letter } of ROLES) modes.add(withLetter(entry, mode, letter, !mode.includes(letter)));
    return [...modes].sort();
  };
  expect(reached(caught)).toEqual(['', ...MODES].sort());
  expect(reached(plain)).toEqual(['', 'P', 'S']);
  expect(whyNotLetter(plain, 'T')).toContain('interception attributes');
});

it('stores only the modes that differ from their defaults', () => {
  expect(ticking({}, [plain, caught], 'S', true)).toEqual({ caught: 'SI' });
  expect(ticking({ caught: 'SI' }, [caught], 'S', false)).toEqual({});
});

it('drops the modes that the headers no longer allow, and links generated code to its declaration', () => {
  const { session } = open();
  const options = { name: 'plant', modes: { gone: 'S', plain: 'PI' } };
  expect(previewModule(session, options).errors).toEqual([]);
  expect([...moduleFile(session, options, 'plantIM.c').links.values()]).toContainEqual(
    expect.objectContaining({ file: 'main.h', line: 3 }),
  );
});
