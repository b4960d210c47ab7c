/** Headers that share a parse must come out as each does alone. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { trials } from '../../e2e/support/trials';
import {
  type CompileOptions,
  Compiler,
  compileOptions,
  hasErrors,
  inspect,
  type Loc,
  MemoryFileSystem,
  printType,
  type Unit,
} from '../c';
import { resolveUnit } from '../scl';
import { type Build, buildDatabase } from './build';
import { describeUnit } from './describe';

const guarded = (name: string, ...lines: string[]): string =>
  [`/* ${name} */`, `#ifndef ${name}`, `#define ${name}`, ...lines, '#endif', ''].join('\n');

const SDK = {
  'sdk/base.h': guarded(
    'BASE_H',
    '#include <stdint.h>',
    '#ifndef WIDTH\n#define WIDTH 4\n#endif',
    '#define TWICE (WIDTH * 2)\n#define LATE (EXTRA + 1)\n#define JOIN(a, b) a##b\n#define JOINED JOIN(EX, TRA)',
    '#define SIZE sizeof(own_t)\n#define ONE (1u)\n#define TWO (ONE << 1)\n#define PORT ((cell_t *)0x4000)',
    '#define IN\n#define SAME(x) x',
    'struct later; enum { RED, GREEN };',
    'typedef struct { char c; uint32_t n[WIDTH]; } cell_t;',
    'int legacy(); int unnamed(int); extern int table[];',
    'int fill(cell_t *cell);',
  ),
  'sdk/uart.h': guarded(
    'UART_H',
    '#include "base.h"',
    '#ifdef FAST\ntypedef uint64_t baud_t;\n#else\ntypedef uint16_t baud_t;\n#endif',
    'typedef struct { char c; baud_t baud; struct later *next; struct { int n; } inner; } uart_t;',
    '/** Sends. */\nint send(IN uart_t *uart, char line[__LINE__]);',
    '#pragma scl_ptr_opaque(struct later *)',
  ),
  'sdk/later.h': '#pragma once\n#include "base.h"\nstruct later { char c; long l; };\nint unnamed(int count);\n',
  'sdk/wire.h': guarded('WIRE_H', '#pragma pack(push, 1)', 'struct wire { char c; int n; };', '#pragma pack(pop)'),
  'sdk/all.h': '#pragma once\n#include "uart.h"\n#include "wire.h"\n#include "later.h"\n#include "ops.h"\n',
  'sdk/ops.h': guarded(
    'OPS_H',
    '#pragma push_macro("WIDTH")\n#undef WIDTH\n#define WIDTH 9\ntypedef char nine[WIDTH];\n#pragma pop_macro("WIDTH")',
    '#if __has_include("option.h")\n#include "option.h"\n#endif',
    '#pragma weak operate\n#ifdef _MSC_VER\n#include "level.h"\n#endif',
    '_Pragma("scl_function(operate)") int operate(void);',
  ),
  'sdk/count.h': guarded('COUNT_H', 'typedef char counted[__COUNTER__ + 1];', 'enum { NEXT = __COUNTER__ };'),
  'sdk/level.h': guarded('LEVEL_H', 'enum { LEVEL = __INCLUDE_LEVEL__ };'),
  'sdk/packs.h': '#pragma pack(2)\n',
  'sdk/again.h': '#undef FAST\n#define ONE 1\nint again(void);\n#warning again\n',
  'sdk/members.h': 'int first; char second;\n',
  'sdk/needs.h': guarded('NEEDS_H', 'typedef struct { own_t value; } needs_t;'),
  'sdk/lacks.h': guarded('LACKS_H', '#include "missing.h"', 'int lacks(gone_t gone);', 'int after(void);'),
  'sdk/broken.h': guarded('BROKEN_H', 'int broken(int;', 'gone_t gone(void);', '}', 'int whole(void);'),
  'sdk/cut.h': 'int cut(int a b) { }\n',
  'sdk/space.h': guarded(
    'SPACE_H',
    '#ifdef __cplusplus\nconstexpr int twice(int n) { return 2 * n; }\n#define FOUR twice(2)',
    'namespace hal { struct Pin { int n; }; int over(int); }\nint over(int);\n#endif',
  ),
  'main.h': guarded('MAIN_H', '#include "sdk/all.h"', 'void fail(void);'),
  'other/near.h': '#pragma once\n#include "../sdk/uart.h"\n',
};

const INCLUDES = [
  ...Object.keys(SDK).map((path) => `#include "${path}"`),
  ...['stdint.h', 'stdbool.h', 'stddef.h', 'uart.h'].map((name) => `#include <${name}>`),
];

/** Each `@` is the header's number. */
const LINES = [
  ...['WIDTH 4', 'WIDTH 8', 'FAST', 'EXTRA 1', 'EXTRA @', 'ONE (2u)', 'OWN_@ TWO', 'BASE_H', 'cell_t box_t'].map(
    (each) => `#define ${each}`,
  ),
  ...['WIDTH', 'ONE', 'BASE_H', 'UART_H', '_SCL'].map((each) => `#undef ${each}`),
  ...['pack(1)', 'pack()', 'pack(push, 2)', 'pack(pop)', 'push_macro("ONE")', 'pop_macro("ONE")'].map(
    (each) => `#pragma ${each}`,
  ),
  ...['fill', 'send', 'unnamed'].map((each) => `#pragma scl_function(${each})`),
  'int own@(int n);\n#pragma scl_function(own@)',
  'typedef char own_t;',
  'typedef long own_t;',
  'typedef unsigned char uint32_t;',
  'typedef int bool;',
  'struct later { short s; };',
  'struct later;',
  'struct mine@ { char c; int n[__COUNTER__ + 1]; };',
  'struct whole@ { struct later inner; };',
  'int legacy(int n);',
  'int unnamed(int);',
  'int unnamed(int other) __attribute__((weak));',
  'int unnamed(int n) { return n; }',
  'int table[3];',
  'enum { EXTRA = 5 };',
  '_Static_assert(sizeof(struct wire) == 5, "wire");',
  'struct open@ {\n#include "sdk/members.h"\n};',
  'SAME(\n#include "sdk/members.h"\n)',
  '#ifdef _SCL\n#include "sdk/uart.h"\n#endif',
  'extern "C" {\n#include "sdk/all.h"\n}',
  '#ifdef __cplusplus\nnamespace hal { int over(char); }\n#endif',
  '#ifdef __cplusplus\nint over(char);\nusing namespace hal;\n#endif',
  '#ifdef __cplusplus\nnamespace in@ {\n#include "sdk/wire.h"\n}\n#endif',
  '#include "missing.h"',
  '#include "h0.h"',
  'gone_t own@(void);',
  'int bad@(int a b);',
  'IN',
  'static',
  'int unfinished@',
  'extern "C" {',
];

const lines = (most: number, ...from: string[][]) =>
  fc.array(fc.oneof(...from.map((each) => fc.constantFrom(...each))), { maxLength: most });

/** Headers of one project begin much alike. */
const project = fc.record({
  common: lines(4, INCLUDES, INCLUDES, INCLUDES, LINES),
  headers: fc.array(fc.record({ before: lines(2, INCLUDES, LINES), after: lines(3, INCLUDES, LINES, LINES) }), {
    minLength: 2,
    maxLength: 5,
  }),
  options: fc.constantFrom<Partial<CompileOptions>>(
    { target: 'cortex-m-gcc' },
    { target: 'cortex-m-gcc', language: 'c++' },
    { target: 'cortex-m-gcc', preincludes: ['sdk/base.h'], macros: true },
    { target: 'win64' },
  ),
  edit: fc.tuple(
    fc.constantFrom('h0.h', 'sdk/base.h', 'sdk/uart.h', 'sdk/option.h', 'main.h'),
    fc.constantFrom('\n', '#define WIDTH 2\n', 'typedef int added_t;\n', '#pragma scl_values(added_t)\n'),
  ),
});

/** All that a unit says, with places as files and lines. */
function everything(unit: Unit) {
  const place = (loc: Loc) => [unit.span(loc), unit.includeChain(loc), unit.isSclOnly(loc)];
  const macro = ({ name, text, value, loc, predefined }: ReturnType<Unit['macros']>[number]) =>
    predefined ? name : [name, text, value?.value, value && printType(value.type), unit.span(loc)];
  const model = resolveUnit(unit);
  return {
    inspection: inspect([unit]),
    diagnostics: [unit.diagnostics, model.diagnostics],
    files: unit.files.map((file) => ({
      ...file,
      includedBy: file.includedBy.map((by) => ({ ...by, loc: unit.span(by.loc) })),
      inactive: unit.inactiveRanges(file.path),
    })),
    declarations: unit.declarations.map((each) => [
      each.qualifiedName,
      'type' in each && printType(each.type),
      each.attributes,
      each.kind === 'function' && [
        each.hasBody,
        each.linkage,
        each.overloads?.length,
        each.type.parameters[0]?.attributes,
      ],
      place(each.loc),
      unit.span(each.start, each.end),
      unit.scope.lookup(each.qualifiedName) === each,
    ]),
    macros: unit
      .macros()
      .filter(({ loc }) => unit.fileOf(loc)?.system === false)
      .map(macro),
    count: unit.macros().length,
    userMacros: unit.userMacros().flat().map(macro),
    pragmas: unit.pragmas.map(({ span, fileScope, scope }) => [span, fileScope, scope.macro('ONE')?.text]),
    meta: hasErrors([...unit.diagnostics, ...model.diagnostics]) ? undefined : describeUnit(model),
  };
}

const asText = (value: unknown): string =>
  JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each), 1);

/** How many units have the very declaration that an earlier one has. */
function sharers(units: readonly Unit[], name: string): number {
  const found = units.flatMap(({ scope }) => scope.lookup(name) ?? []);
  return found.length - new Set(found).size;
}

/** Writes a header for each body, and gives a check that returns their units. */
function comparer(files: MemoryFileSystem, bodies: string[][], chosen: Partial<CompileOptions>): () => Unit[] {
  const headers = bodies.map((lines, n) => {
    const body = lines.map((line) => line.replaceAll('@', `${n}`));
    files.write(`h${n}.h`, n % 2 === 1 ? ['#pragma once', ...body].join('\n') : guarded(`H${n}`, ...body));
    return `h${n}.h`;
  });
  const options = compileOptions({ ...chosen, includeDirectories: [{ path: 'sdk', system: false }] });
  const compiler = new Compiler(files);
  const outcome = ({ diagnostics, database, includes }: Build) => asText([diagnostics, database, [...includes.keys()]]);
  return () => {
    const together = buildDatabase({ files, headers, options, compiler });
    const models = headers.map((path) => resolveUnit(new Compiler(files).compile(path, options)));
    const units = together.models.map(({ unit }) => unit);
    for (const [n, unit] of units.entries()) expect(asText(everything(unit))).toBe(asText(everything(models[n].unit)));
    expect(outcome(together)).toBe(outcome(buildDatabase({ files, headers, options }, models)));
    return units;
  };
}

it.each(LINES)('gives what separate parses give with %j in the first header or in others', (line) => {
  const sdk = ['#include "sdk/uart.h"', '#include "sdk/space.h"'];
  const options = { target: 'cortex-m-gcc', language: line.includes('__cplusplus') ? 'c++' : 'c' } as const;
  comparer(new MemoryFileSystem(SDK), [[...sdk, line], sdk, [line, ...sdk], [...sdk, line]], options)();
});

it('gives random sets of headers what separate parses give', () => {
  let shared = 0;
  const numRuns = trials(25, 3000);
  fc.assert(
    fc.property(project, ({ common, headers, options, edit: [edited, added] }) => {
      const files = new MemoryFileSystem(SDK);
      const bodies = headers.map(({ before, after }) => [...before, ...common, ...after]);
      const compare = comparer(files, bodies, options);
      shared += sharers(compare(), 'cell_t');
      files.write(edited, added + new TextDecoder().decode(files.read(edited)));
      shared += sharers(compare(), 'cell_t');
    }),
    { seed: 20, numRuns },
  );
  expect(shared).toBeGreaterThan(numRuns / 2);
});

describe('headers that include one SDK', () => {
  const options = compileOptions({ target: 'cortex-m-gcc' });
  const TOPS = {
    'a.h': guarded('A_H', '#define A_MAX 3', '#define FAST', '#include "sdk/all.h"', 'int a(char text[A_MAX]);'),
    'b.h': guarded('B_H', '#define FAST', 'typedef int b_t;', '#include "main.h"', 'int unnamed(int count);'),
    'c.h': '#pragma once\n#define FAST\n#include <stdbool.h>\n#include "sdk/all.h"\n#undef ONE\n',
  };
  const compileAll = (compiler: Compiler) => Object.keys(TOPS).map((path) => compiler.compile(path, options));

  it('share its parse, whatever of their own comes first and however deep it lies', () => {
    expect(sharers(compileAll(new Compiler(new MemoryFileSystem({ ...SDK, ...TOPS }))), 'send')).toBe(2);
  });

  it('share it when it lacks a header, and each says so', () => {
    const files = new MemoryFileSystem({ ...SDK, ...TOPS, 'sdk/option.h': '#include "lacks.h"\n' });
    const units = compileAll(new Compiler(files));
    expect(sharers(units, 'lacks')).toBe(2);
    for (const { diagnostics } of units) expect(diagnostics).toMatchObject([{ detail: { name: 'missing.h' } }]);
  });

  it.each(['a.h', 'b.h'])('compile only %s again when it is edited, and not the SDK', (path) => {
    const files = new MemoryFileSystem({ ...SDK, ...TOPS });
    const compiler = new Compiler(files);
    const before = compileAll(compiler);
    files.write(path, `${new TextDecoder().decode(files.read(path))}int added(void);\n`);
    const after = compileAll(compiler);
    expect(after.filter((unit) => !before.includes(unit)).map((unit) => unit.path)).toEqual([path]);
    expect(sharers([before[0], ...after], 'send')).toBe(3);
  });
});
