import { describe, expect, it } from 'vitest';
import { Compiler, compileOptions, compileText, MemoryFileSystem, PRESET_NAMES } from '../../../../src/c';
import { encodeText } from '../../../../src/c/source/writing';
import { constantText } from '../../../../src/database/constants';
import { Random } from '../../../support/random/generator';
import { scratch } from '../../../support/run';
import { trials } from '../../../support/trials';
import { CLANG, GCC, runCompiler } from './support/compilers';

function preprocess(text: string): string {
  const compiler = new Compiler(new MemoryFileSystem({ 'main.h': text }));
  return compiler.preprocess('main.h', compileOptions(), { lineMarkers: false }).text;
}

/** Macros that call, paste and quote one another, themselves included. */
function macroProgram(random: Random): string {
  const macros = ['A', 'B', 'C', 'AB', 'F', 'G', 'H', 'V'].map((name) => ({
    name,
    parameters: name < 'F' ? undefined : name === 'V' ? ['a', '...'] : ['a', 'b'].slice(0, random.below(3)),
  }));
  function piece(parameters: string[], depth: number): string {
    const operand = () => random.pick([...parameters, 'A', 'B', 'x', 'F', '1']);
    const roll = random.below(100);
    if (roll < 25 && parameters.length > 0) return random.pick(parameters);
    if (roll < 32 && parameters.length > 0) return `#${random.pick(parameters)}`;
    if (roll < 42 && depth < 2) return random.several(2, 3, operand).join(random.pick(['##', ' ## ']));
    if (roll < 50 && parameters.includes('__VA_ARGS__') && depth === 0) {
      return random.percent(50) ? `__VA_OPT__(${sequence(parameters, 2)})` : '(x, ## __VA_ARGS__)';
    }
    if (roll < 60 || depth > 2) return random.pick(['x', 'y', '2', '+', '"s\\n"', "'\"'", '(x)', '()']);
    const { name, parameters: wanted } = random.pick(macros);
    if (!wanted || random.percent(15)) return name;
    const count = name === 'V' ? 1 + random.below(3) : wanted.length;
    return `${name}(${Array.from({ length: count }, () => sequence(parameters, depth + 1)).join(', ')})`;
  }
  const sequence = (parameters: string[], depth: number): string =>
    random.several(depth === 0 ? 1 : 0, 3, () => piece(parameters, depth)).join(' ');
  const definitions = macros.map(({ name, parameters }) => {
    const usable = parameters?.map((each) => each.replace('...', '__VA_ARGS__')) ?? [];
    return `#undef ${name}\n#define ${name}${parameters ? `(${parameters})` : ''} ${sequence(usable, 0)}`;
  });
  return [...definitions, `@ ${sequence([], 2)} A ; F G(${macros[5].parameters}) ; V(${sequence([], 2)}, B) ;`].join(
    '\n',
  );
}

function condition(random: Random, depth: number): string {
  const inner = () => condition(random, depth + 1);
  if (depth > 3 || random.percent(20)) {
    return random.pick([
      '0',
      '1',
      '7u',
      '-3',
      '0x7fffffff',
      '0xffffffffffffffff',
      "'a'",
      'NONE',
      'defined NONE',
      '010L',
    ]);
  }
  const operator = random.pick('+ - * & | ^ < >= == != && || << >> / % ? ! ~'.split(' '));
  if (operator === '?') return `(${inner()} ? ${inner()} : ${inner()})`;
  if (operator === '!' || operator === '~') return `${operator}(${inner()})`;
  if (/<<|>>|[/%]/.test(operator)) return `(${inner()} ${operator} ${1 + random.below(30)})`;
  return `${inner()} ${operator} ${inner()}`;
}

const tokens = (text: string) => text.match(/"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\w+|\S/g)?.join(' ');

describe("the preprocessor agrees with clang's", () => {
  it('on random macro programs', () => {
    const random = new Random(5);
    const programs = Array.from({ length: trials(1500, 40_000) }, () => macroProgram(random));
    const text = programs.join('\n');
    const { output, errors } = runCompiler(['clang'], ['-E', '-P', '-w', '-ferror-limit=0', '-xc'], text);
    const linesEach = programs[0].split('\n').length;
    const rejected = new Set(errors.map((line) => Math.floor((Number(line.split(':')[1]) - 1) / linesEach)));
    const [theirs, ours] = [output, preprocess(text)].map((each) => each.split('@').slice(1).map(tokens));
    expect(ours.length).toBe(theirs.length);
    expect(rejected.size).toBeLessThan(programs.length * 0.7);
    const wrong = programs.flatMap((program, i) =>
      rejected.has(i) || ours[i] === theirs[i] ? [] : [{ program, ours: ours[i], theirs: theirs[i] }],
    );
    // Around `, ##` clang departs from gcc, and there we follow gcc: we give its tokens, or refuse what it refuses.
    const unlikeGcc = ({ program, ours }) => {
      const gcc = runCompiler(['gcc'], ['-E', '-P', '-w', '-xc'], program);
      if (gcc.errors.length > 0) return !compileText(program).diagnostics.some(({ code }) => code === 'C-8');
      return tokens(gcc.output.split('@')[1]) !== ours;
    };
    expect(wrong.length).toBeLessThan(programs.length / 1000);
    expect(
      wrong
        .filter(unlikeGcc)
        .sort((a, b) => a.ours.length - b.ours.length)
        .slice(0, 2),
    ).toEqual([]);
  });

  it.each([
    ['#define V(a, b) a b', 'QUOTE(f(V(x,)))'],
    ['#define NONE\n#define BOTH(...) __VA_ARGS__ #__VA_ARGS__', 'BOTH(x NONE, y)'],
  ])('on the spaces in what it quotes: %s', (definitions, use) => {
    const text = `#define TEXT(x) #x\n#define QUOTE(x) TEXT(x)\n${definitions}\n${use}\n`;
    expect(tokens(preprocess(text))).toBe(tokens(runCompiler(['clang'], ['-E', '-P', '-xc'], text).output));
  });

  it('on random conditions', () => {
    const random = new Random(6);
    const line = (i: number) => `#if ${condition(random, 0)}\nyes${i}\n#endif\n`;
    const text = Array.from({ length: trials(2000, 50_000) }, (_, i) => line(i)).join('');
    const { output, errors } = runCompiler(['clang'], ['-E', '-P', '-w', '-xc'], text);
    expect(errors).toEqual([]);
    expect(tokens(preprocess(text))).toBe(tokens(output));
  });
});

function constant(random: Random, depth: number): string {
  const inner = () => constant(random, depth + 1);
  if (depth > 3 || random.percent(20)) {
    return random.pick([
      '0',
      '200',
      '7u',
      '-3',
      '40000',
      '0x8000',
      '0xffffffff',
      '5000000000',
      '3L',
      "'\\xfe'",
      'sizeof(long)',
    ]);
  }
  const operator = random.pick('+ - * & | ^ < >= == && << >> / % ? ~ cast cast'.split(' '));
  const types = ['char', 'unsigned char', 'short', 'unsigned short', 'unsigned', 'long', 'unsigned long', '_Bool'];
  if (operator === 'cast') return `(${random.pick(types)})(${inner()})`;
  if (operator === '?') return `(${inner()} ? ${inner()} : ${inner()})`;
  if (operator === '~') return `~(${inner()})`;
  return `(${inner()} ${operator} ${/<<|>>|[/%]/.test(operator) ? 1 + random.below(14) : inner()})`;
}

describe('constants', () => {
  it.each(['x86-64', 'cortex-m-clang', 'win64', 'msp430'] as const)(
    'have the value and size that clang gives on %s',
    (target) => {
      const random = new Random(7);
      const { scope } = compileText('', { target });
      const value = (text: string) => {
        const outcome = scope.evaluate(scope.tokenize(text));
        return outcome.ok ? outcome.value.value : outcome.message;
      };
      const assertions = Array.from({ length: trials(500, 20_000) }, () => {
        const text = constant(random, 0);
        return `_Static_assert((unsigned long long)(${text}) == ${value(text)}ull && sizeof(${text}) == ${value(`sizeof(${text})`)}, "");`;
      });
      expect(runCompiler(CLANG[target], ['-fsyntax-only', '-w', '-xc'], assertions.join('\n')).errors).toEqual([]);
    },
  );
});

describe('the standard integer types', () => {
  const NAMES = [
    'size_t',
    'ptrdiff_t',
    'wchar_t',
    'intptr_t',
    'uintmax_t',
    'int8_t',
    'uint16_t',
    'int32_t',
    'uint64_t',
  ];
  const LIMITS = [
    'CHAR_MIN',
    'UCHAR_MAX',
    'SHRT_MIN',
    'UINT_MAX',
    'LONG_MIN',
    'ULLONG_MAX',
    'SIZE_MAX',
    'INT32_MIN',
    'UINT32_C(1)',
  ];
  const INCLUDES =
    '#include <stddef.h>\n#include <stdint.h>\n#include <limits.h>\n#include <stdarg.h>\n#include <float.h>\n';

  it.each(PRESET_NAMES.filter((name) => name !== 'default'))("are those of the target's compiler on %s", (target) => {
    const { scope } = compileText(INCLUDES, { target });
    const facts = [
      ...NAMES.flatMap((name) => [`sizeof(${name})`, `(${name})-1 < 0`]),
      ...NAMES.map((name) => `_Generic((${name})0, int: 1, long: 2, unsigned: 3, unsigned long: 4, default: 5)`),
      ...LIMITS.flatMap((name) => [`(unsigned long long)${name}`, `sizeof(${name})`]),
      ...['sizeof(va_list)', 'sizeof(long double)', 'LDBL_MANT_DIG', 'DBL_MAX_EXP', '__BYTE_ORDER__'],
    ];
    // Debian's compiler is the ESP8266's, whose `int32_t` is `int`. The ESP32's has `long`.
    const comparable = facts.filter((fact) => target !== 'xtensa' || !fact.startsWith('_Generic((int32_t)'));
    const assertions = comparable.map((fact) => {
      const outcome = scope.evaluate(scope.tokenize(fact));
      return `_Static_assert((${fact}) == ${outcome.ok && outcome.value.value}ull, "${fact}");`;
    });
    const compiler = GCC[target] ?? CLANG[target];
    const freestanding = target === 'x86' ? CLANG.x86 : compiler;
    const { errors } = runCompiler(
      freestanding,
      ['-fsyntax-only', '-ffreestanding', '-w', '-xc'],
      INCLUDES + assertions.join('\n'),
    );
    expect(errors).toEqual([]);
  });
});

it.each([
  ['windows-1252', '25 °C, 3 µs, größer', 'é'],
  ['shift_jis', '温度センサーのデータ', 'ア'],
  ['gbk', '读取传感器温度，返回状态', '温'],
  ['utf-8', '25 °C, 温度', 'é'],
] as const)('a narrow literal in %s has the bytes that gcc gives it', (encoding, words, letter) => {
  const header = `#define TEXT "${words}"
    #define QUOTE(x) #x
    #define QUOTED QUOTE("${words}")
    #define LETTER '${letter}'
    #if '${letter}' < 0
    #define NEGATIVE 1
    #else
    #define NEGATIVE 0
    #endif
    typedef char mixed[sizeof("${words}" "\\u00e9\\n")];`;
  const files = { 'text.h': encodeText(header, encoding) };
  const unit = compileText('#include "text.h"', { target: 'x86-64' }, files);
  const { scope } = unit;
  const value = (text: string) => {
    const outcome = scope.evaluate(scope.tokenize(text));
    return outcome.ok && outcome.value.value;
  };
  const facts = ['sizeof TEXT', 'sizeof QUOTED', 'LETTER', 'NEGATIVE', 'sizeof(mixed)', '__builtin_strlen(TEXT)'];
  const assertions = facts.map((fact) => `_Static_assert(${fact} == ${value(fact)}, "${fact}");`).join('\n');
  const flags = ['-fsyntax-only', '-w', '-include', `${scratch(files)}/text.h`, '-xc'];
  expect(runCompiler(['gcc'], flags, assertions).errors).toEqual([]);
  expect(value('TEXT')).toBe(words);
  const carried = constantText(unit.scope.macro('TEXT').value, unit, () => true);
  expect(runCompiler(['gcc'], flags, `_Static_assert(!__builtin_strcmp(TEXT, ${carried}), "");`).errors).toEqual([]);
});
