/** Headers as SDKs and their generators write them. */
import { expect, it } from 'vitest';
import { Compiler, compileOptions, MemoryFileSystem } from './index';

const compile = (texts: Record<string, string>) =>
  new Compiler(new MemoryFileSystem(texts)).compile(Object.keys(texts)[0], compileOptions());

it('finds a file that is included by its path on another machine, but not by its name alone', () => {
  const config = { 'gen/config.h': '#include "/builds/fw/inc/board.h"\nint leds[BOARD_LED];\n' };
  expect(compile({ ...config, 'inc/board.h': '#define BOARD_LED 25\n' }).diagnostics).toEqual([]);
  expect(compile({ ...config, 'board.h': '' }).diagnostics).toMatchObject([{ code: 'C-2' }]);
});

it.each([
  'typedef struct { word flags; } State;',
  'word flags;',
  'void set(word flags);',
  'struct s { volatile word flags; };',
])('names the empty macro that should be a type in %s', (text) => {
  const { diagnostics } = compile({ 'a.h': `#define word\n${text}\n` });
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("the macro 'word'"), fixes: [] }]);
});

it.each([
  ['API int f(void);', ['Define API as nothing']],
  ['struct s { LIST_LINKS; int n; };', []],
  ['struct s { LINKS(s); int n; };', []],
  ['struct s { char c; int n; } MY_PACKED_END s1;', []],
])('offers to define a word away only where no layout depends on it: %s', (text, titles) => {
  const [first] = compile({ 'a.h': text }).diagnostics;
  expect(first.fixes.map(({ title }) => title)).toEqual(titles);
});
