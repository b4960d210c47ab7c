import { expect, it } from 'vitest';
import { moduleFile, moduleSetup, previewModule } from '../../../engine/generate';
import { benchOf } from '../../../engine/testing/bench';
import { MODES } from '../../../im/options';
import { ROLES, ticking, whyNotLetter, withLetter } from './modes';

const open = () =>
  benchOf(
    'int plain(void);\nint caught(void);\nstatic inline int inlined(void) { return 0; }',
    'scl_function(plain)',
    'scl_function(caught, "DEFINITION")',
    'scl_function(inlined)',
  );
const [plain, caught, inlined] = moduleSetup(open().session).interfaces;

it.each([
  ['S', 'P', true, 'S', 'SPI'],
  ['S', 'T', true, 'S', 'SIT'],
  ['S', 'S', false, '', ''],
  ['', 'P', true, '', 'P'],
  ['P', 'S', true, 'S', 'SPI'],
])('from %s, setting %s to %s gives %j if it is inline and else %j', (from, letter, ticked, ifInline, otherwise) => {
  expect([inlined, plain, caught].map((entry) => withLetter(entry, from, letter, ticked))).toEqual([
    ifInline,
    otherwise,
    otherwise,
  ]);
});

it('reaches every legal mode by ticking, and no other', () => {
  const reached = (entry) => {
    const modes = new Set([entry.defaultMode]);
    for (const mode of modes)
      for (const { letter } of ROLES) modes.add(withLetter(entry, mode, letter, !mode.includes(letter)));
    return [...modes].sort();
  };
  for (const entry of [plain, caught]) expect(reached(entry)).toEqual(['', ...MODES].sort());
  expect(reached(inlined)).toEqual(['', 'S']);
  expect(whyNotLetter(inlined, 'T')).toContain('defines it inline');
});

it('stores only the modes that differ from their defaults', () => {
  expect(ticking({}, [plain, caught], 'S', true)).toEqual({ caught: 'SI' });
  expect(ticking({ caught: 'SI' }, [caught], 'S', false)).toEqual({});
});

it('drops the modes that the headers no longer allow, and links generated code to its declaration', () => {
  const { session } = open();
  const options = { name: 'plant', modes: { gone: 'S', inlined: 'PI' } };
  expect(previewModule(session, options).errors).toEqual([]);
  expect([...moduleFile(session, options, 'plantIM.c').links.values()]).toContainEqual(
    expect.objectContaining({ file: 'main.h', line: 3 }),
  );
});
