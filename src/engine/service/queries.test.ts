import { describe, expect, it } from 'vitest';
import { rowsOf } from '../../studio/features/interfaces/rows';
import { inspect } from '../inspect/inspect';
import { completions, definition, findDeclarations, hover, inactiveRanges, nodeAt } from '../language';
import { exercises } from '../outline/exercises';
import { expandableBelow, nodeInfo, outline, rowDetails } from '../outline/outline';
import { INTERFACES_ID, ROOT_ID } from '../outline/types';
import { summary } from '../summary';
import { Bench, benchOf, header, sampleFiles } from '../testing/bench';

function drawn({ session }, request) {
  const all = { expanded: new Set(), closed: new Set(), filter: '', undecidedOnly: false, ...request };
  return rowsOf(outline(session, all)).map(({ label, level }) => ' '.repeat(level - 1) + label);
}

/** The position at `|` in a piece of the text. */
function at(bench, marked, file = 'main.h') {
  const text = bench.text(file);
  const before = text.slice(0, text.indexOf(marked.replace('|', '')) + marked.indexOf('|')).split('\n');
  return { file, line: before.length, column: before.at(-1).length + 1 };
}

describe('the tree', () => {
  const BODY =
    'typedef struct node { struct node *next; char *name; } node_t;\nint put(node_t *list, int n);\nvoid other(void);';
  const list = () => benchOf(BODY, 'scl_function(put)', 'scl_ptr(node_t.next, "IN", "PRIVATE")');

  it('expands a recursive type once', () => {
    const bench = list();
    const expanded = new Set([ROOT_ID, ...expandableBelow(bench.session, [INTERFACES_ID])]);
    expect(drawn(bench, { expanded })).toEqual([
      'Workspace',
      ' Interfaces',
      '  main.h',
      '   put',
      '    ParameterList',
      '     list',
      '      next',
      '      name',
      '       *name',
      '     n',
      '    ReturnValue',
      ' Type Info',
    ]);
  });

  it('filters to the matches and the way to them', () => {
    expect(drawn(list(), { filter: 'OTH' })).toEqual([
      'Workspace',
      ' Type Info',
      '  Global Functions',
      '   main.h',
      '    other',
    ]);
    expect(drawn(list(), { undecidedOnly: true }).slice(-2)).toEqual(['     list', '      name']);
  });

  it('looks inside a header whose own name matches', () => {
    const bench = benchOf('void main_loop(void);\nvoid other(void);');
    expect(drawn(bench, { filter: 'main' }).slice(-2)).toEqual(['   main.h', '    main_loop']);
    expect(drawn(bench, { filter: 'main.h' }).at(-1)).toBe('   main.h');
  });

  it('marks a field that needs a decision, and counts it upward', () => {
    const bench = list();
    const ids = [bench.node('put.list.name'), bench.node('put'), bench.node('put.list')];
    const marks = [...rowDetails(bench.session, ids).values()].map((detail) => detail.marks.map(({ text }) => text));
    expect(marks).toEqual([['string?'], ['1'], ['IN', '1']]);
    expect(nodeInfo(bench.session, ids[0]).wizards).toEqual(['string', 'pointer', 'cast']);
  });

  it('keeps the last good state while the text is broken, until asked for what parses now', () => {
    const bench = list();
    expect(summary(bench.session).stale).toEqual([]);
    bench.write('main.h', bench.text().replace('scl_function(put)', 'scl_function(pu'));
    expect(summary(bench.session)).toMatchObject({ errors: 1, stale: ['main.h'] });
    expect(drawn(bench, { filter: 'put' })).toContain(' Interfaces');
    bench.session.showCurrent();
    expect(drawn(bench, { filter: 'put' })).not.toContain(' Interfaces');
  });
});

describe('the Inspector', () => {
  it('shows what goes each way, with the most bytes', () => {
    const bench = benchOf(
      'int rd(void *buf, unsigned char room);',
      'scl_function(rd)',
      'scl_ptr_sized(rd.buf, "OUT", "PRIVATE", 100, room, return)',
    );
    const { toOwner, toUser } = inspect(bench.session, bench.node('rd')).exchange;
    const brief = ({ bytes, cargo }) => [bytes, ...cargo.map(({ name, text }) => `${name}: ${text}`)];
    expect(brief(toOwner)).toEqual([2, 'room: unsigned char']);
    expect(brief(toUser)).toEqual([105, 'buf: up to 100 bytes, as the return value says', 'return: int']);
  });

  it('counts the objects whose changes travel', () => {
    const bench = benchOf(
      'void fill(short *kept);',
      'scl_function(fill)',
      'scl_ptr_sized(fill.kept, "INOUT", "SHARED", 50)',
    );
    const { toOwner, toUser } = inspect(bench.session, bench.node('fill')).exchange;
    expect([toOwner.changing, toUser.bytes, toUser.changing]).toEqual([100, 0, 100]);
  });

  it('traces each property to its pragma or its default', () => {
    const bench = benchOf('typedef struct { char *s; } T;\nvoid f(T t);', 'scl_function(f)', 'scl_string(T, s, 9)');
    expect(inspect(bench.session, bench.node('f.t.s')).properties).toMatchObject([
      { value: 'text of up to 8 characters', sources: [{ text: 'scl_string(T, s, 9)', span: { line: 8 } }] },
      { value: 'IN, PRIVATE', sources: [], byDefault: expect.stringContaining('IN') },
    ]);
  });

  it.each([
    ['default', 12, 32],
    ['x86-64', 24, 64],
  ])('maps padding and bit-fields for the %s target', (target, size, offset) => {
    const bench = new Bench(
      { 'main.h': header('struct s { char c; long l; unsigned a : 3; };') },
      { compile: { target } },
    );
    const map = inspect(bench.session, bench.declaration('Structs', 's')).byteMap;
    expect(map.size).toBe(size);
    expect(map.lanes[0].map(({ name, offset, bits }) => [name, offset, bits])).toEqual([
      ['c', 0, 8],
      [undefined, 8, offset - 8],
      ['l', offset, offset],
      ['a', 2 * offset, 3],
      [undefined, 2 * offset + 3, offset - 3],
    ]);
  });
});

describe('the editor', () => {
  const BODY =
    '#define MAX (4 * 8)\n/** A point. */\ntypedef struct { short x; char *tag; } pt;\nint f(pt *p, char *buf, int n);\n#if 0\nint off;\n#endif';
  const open = (...pragmas) => benchOf(BODY, 'scl_function(f)', ...pragmas);

  it('hovers with type, size, value and documentation', () => {
    const bench = open('scl_string(f.buf, MAX)');
    const told = (marked) =>
      Object.values(hover(bench.session, at(bench, marked)))
        .flat()
        .join(' ');
    expect(told('f(p|t *p')).toMatch(/^typedef struct \{\.\.\.\} pt Size 8, alignment 4.*A point\./);
    expect(told('buf, M|AX')).toContain('32 (0x20)');
    expect(told('*t|ag')).toContain('Offset 4');
    expect(told('f.b|uf')).toContain('text of up to 31 characters');
    expect(told('scl_s|tring')).toContain('scl_string(target, max)');
  });

  it('goes from a pragma to what it names, and dims what is left out', () => {
    const bench = open('scl_string(f.p->tag, MAX)');
    expect(definition(bench.session, at(bench, '->t|ag'))).toMatchObject(at(bench, '*|tag'));
    expect(definition(bench.session, at(bench, 'tag, |MAX'))).toMatchObject({ line: 3 });
    expect(inactiveRanges(bench.session, 'main.h')).toMatchObject([{ line: 8 }]);
  });

  it.each([
    ['scl_st|', 'scl_string'],
    ['scl_ptr(f.|', 'buf'],
    ['scl_string(f.p->|)', 'tag'],
    ['scl_ptr(f.buf, |', '"OUT"'],
    ['scl_ptr(f, buf, "IN", "|', 'POOL'],
    ['scl_ptr_sized(f.buf, "IN", "PRIVATE", M|', 'MAX'],
    ['scl_ptr_sized(f.buf, "IN", "PRIVATE", 4, |', 'n'],
    ['scl_cast(f.buf, |', 'pt'],
  ])('completes %s with %s', (typed, wanted) => {
    const bench = open(typed.replace('|', ''));
    expect(completions(bench.session, at(bench, typed)).items.map(({ label }) => label)).toContain(wanted);
  });

  it('finds the node of a declaration, a parameter and a pragma', () => {
    const bench = open('scl_string(f.p->tag, MAX)');
    const found = ['int |f(', 'int |n)', 'scl_|string', 'short |x'].map((marked) =>
      nodeAt(bench.session, at(bench, marked)),
    );
    expect(found).toEqual([
      bench.node('f'),
      bench.node('f.n'),
      bench.node('f.p.tag'),
      bench.declaration('Structs', 'pt.x'),
    ]);
    expect(findDeclarations(bench.session, 'ma')).toMatchObject([{ name: 'MAX', kind: 'macro' }]);
  });
});

it('ticks off an exercise when the model has it right, however it was written', () => {
  const bench = new Bench(sampleFiles());
  const solved = () => Object.entries(exercises(bench.session)).flatMap(([id, state]) => (state.solved ? id : []));
  expect(solved()).toEqual([]);
  bench.finish('string', bench.node('f_sclwiz_string_ex.pstr'), { max: '47' });
  expect(solved()).toEqual([]);
  bench.finish('string', bench.node('f_sclwiz_string_ex.pstr'), { max: '47 + 1' });
  expect(solved()).toEqual(['string']);
});
