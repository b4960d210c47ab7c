import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { compileOptions } from '../c';
import { parseCompileArguments, splitArguments } from '../c/options/arguments';
import { commandLine, optionsFile } from './command-line';
import { inWritingOrder, moveFiles, whyNoMove, whyNoNewFile } from './operations';
import { searchFiles } from './search';
import { DEFAULT_SETTINGS } from './settings';
import { workspaceOf } from './testing/workspaces';
import { applyChange } from './workspace';

const compile = compileOptions({ includeDirectories: [{ path: 'inc', system: false }], preincludes: ['inc/a.h'] });
const workspace = workspaceOf(
  { 'inc/a.h': 'int a(x);\r\n  int A(x), aa;\n', 'inc2/a.h': '', 'b.h': '' },
  { topLevel: ['inc/a.h', 'b.h'], settings: { ...DEFAULT_SETTINGS, compile } },
);

it('moves a folder with all that names it', () => {
  const { files, topLevel, settings } = applyChange(workspace, moveFiles(workspace, [{ from: 'inc', to: 'hal/api' }]));
  expect([...files.keys()].sort()).toEqual(['b.h', 'hal/api/a.h', 'inc2/a.h']);
  expect(topLevel).toEqual(['hal/api/a.h', 'b.h']);
  expect(settings.compile).toMatchObject({ includeDirectories: [{ path: 'hal/api' }], preincludes: ['hal/api/a.h'] });
});

it('refuses paths that would lose a file or not survive on a disk', () => {
  for (const path of [
    '',
    'B.h',
    'inc',
    'b.h/c.h',
    '../c.h',
    '/c.h',
    'a:b.h',
    'x//c.h',
    'scl-workspace.json',
    '.git/a.h',
  ]) {
    expect(whyNoNewFile(workspace, path), path).toBeDefined();
  }
  expect(whyNoMove(workspace, [{ from: 'inc', to: 'inc2' }])).toBe("There is already a file 'inc2/a.h'.");
  expect(whyNoMove(workspace, [{ from: 'inc', to: 'inc/sub' }])).toBe("'inc' cannot go inside itself.");
  expect(
    whyNoMove(
      workspace,
      ['inc/a.h', 'inc2/a.h'].map((from) => ({ from, to: 'a.h' })),
    ),
  ).toBe("Two files would be 'a.h'.");
  expect(whyNoMove(workspace, [{ from: 'b.h', to: 'B.h' }])).toBeUndefined();
});

it('searches for text as it is typed', () => {
  const places = (request) =>
    searchFiles({ workspace }, request).matches.map(({ line, column }) => `${line}:${column}`);
  expect(places({ text: 'a(x' })).toEqual(['1:5', '2:7']);
  expect(places({ text: 'a', matchCase: true, wholeWord: true })).toEqual(['1:5']);
});

it('writes a command line and an options file that give the options back', () => {
  const options = compileOptions({
    target: 'avr',
    overrides: { kinds: { size_t: 'unsigned long' } },
    includeDirectories: [{ path: 'my inc', system: true }],
    defines: ['NAME="a b"', "C='x'", 'F(x)=(x*$y)', `Q="it's"`],
  });
  const settings = { ...DEFAULT_SETTINGS, compile: options };
  const line = commandLine('s2scompile', settings, [], '').replace('s2scompile', "printf '%s\\n'");
  const words = execFileSync('sh', ['-c', line], { encoding: 'utf8' }).trimEnd().split('\n');
  expect(parseCompileArguments(words).options).toEqual(options);
  expect(parseCompileArguments(splitArguments(optionsFile(settings))).options).toEqual(options);
});

it('deletes from a disk last, unless that would take a file whose name changed only in case', () => {
  const workspace = workspaceOf({ 'uart.h': '', 'new.h': '' });
  expect(inWritingOrder(workspace, ['gone.h', 'uart.h', 'UART.h', 'new.h'])).toEqual([
    'UART.h',
    'uart.h',
    'new.h',
    'gone.h',
  ]);
});
