import { describe, expect, it } from 'vitest';
import { decisions, listSuggestions, planSuggestions, readSources } from '../suggest';
import { Bench, header } from '../testing/bench';
import { readingsOf } from '.';

const FILES = {
  'main.h': header('int sum(unsigned char *bytes, int n);\nint other(void);', 'scl_function(sum)'),
  'sum.c':
    '#include "main.h"\nint add(unsigned char *, int);\nint sum(unsigned char *b, int n) { return add(b, n); }\n',
  'lib/add.c': '#include "add.h"\nint add(unsigned char *b, int n) { T s = 0; while (n--) s += *b++; return s; }\n',
  'lib/add.h': 'typedef int T;\n',
  'user.c': '#include "main.h"\n/* int sum() { */\nint main(void) { return sum(0, 0); }\n',
  'other.c': '#define MAKE(name) int name(void) { return 1; }\nMAKE(other)\n',
};

const open = (files = {}) => new Bench({ ...FILES, ...files }, { topLevel: ['main.h'] });

async function programOf({ session }: Bench, scope = 'captured') {
  await readSources(session, scope);
  return readingsOf(session).last(JSON.stringify(scope)).program;
}

describe("the workspace's sources", () => {
  it('are read only as far as the functions need them', async () => {
    const bench = open();
    const paths = async (scope) => (await programOf(bench, scope)).sources.map(({ path }) => path);
    expect(await paths('captured')).toEqual(['lib/add.c', 'sum.c']);
    expect((await programOf(bench)).summaryOf('sum').parameters[0].written.answer).toBe('no');
    expect((await programOf(bench, 'everything')).definitionOf('other').file).toBe('other.c');
  });

  it('are waited for: nothing is accepted until they are read', async () => {
    const { session } = open();
    const state = () => [listSuggestions(session, 'captured').waiting, decisions(session).waiting];
    expect(state()).toEqual([true, true]);
    expect(planSuggestions(session, 'captured', { except: [] }).errors).toEqual(['The sources are still being read.']);
    await readSources(session, 'captured');
    expect(state()).toEqual([false, false]);
    expect(planSuggestions(session, 'captured', { except: [] }).errors).toEqual([]);
  });

  it('are read again only when they, or what they include, have changed', async () => {
    const bench = open();
    const first = await programOf(bench);
    bench.write('user.c', '');
    bench.write('main.h', bench.text().replace('#pragma', '/* A note. */\n#pragma'));
    expect(await programOf(bench)).toBe(first);
    bench.write('lib/add.h', 'typedef long T;\n');
    const second = await programOf(bench);
    expect(second.sources.map((source) => first.sources.includes(source))).toEqual([false, true]);
  });

  it('say what was skipped, and bring no error', async () => {
    const bench = open({ 'lib/add.c': '#include "gone.h"\nint add(unsigned char *b, int n) { return n +; }\n' });
    await readSources(bench.session, 'captured');
    const { sources, items } = listSuggestions(bench.session, 'captured');
    expect(sources.skipped.map(({ file, line, name }) => [file, line, name])).toEqual([
      ['lib/add.c', 1, undefined],
      ['lib/add.c', 2, 'add'],
    ]);
    expect([bench.errors(), items.length]).toEqual([[], 1]);
  });

  it('are not taken for a callee that every example defines', async () => {
    const examples = Array.from({ length: 40 }, (_, n) => [`examples/${n}/main.c`, 'int add(void) { return 0; }\n']);
    const bench = open({
      ...Object.fromEntries(examples),
      'sum.c': 'int sum(unsigned char *b, int n) { return add(); }',
    });
    await readSources(bench.session, 'captured');
    expect(listSuggestions(bench.session, 'captured').sources).toMatchObject({
      read: 1,
      skipped: [{ cause: "41 sources name 'add', so none was read for it." }],
    });
    bench.write('beside.c', 'int add(void) { return 1; }\n');
    expect((await programOf(bench)).definitionOf('add').file).toBe('beside.c');
  });
});
