import { describe, expect, it } from 'vitest';
import {
  compileText,
  PRESET_NAMES,
  type PresetName,
  presetTarget,
  type RecordType,
  type Unit,
} from '../../../../src/c';
import { Random } from '../../../support/random/generator';
import { trials } from '../../../support/trials';
import { CLANG, GCC, layoutAssertions, runCompiler } from './support/compilers';
import { type RecordChoices, randomClasses, randomRecords } from './support/random-records';

type Program = ReturnType<typeof randomRecords>;

/** Each record's size, alignment and member offsets, in bits, as clang dumps them. */
function clangLayouts(compiler: string[], language: string, { text, records }: Program): Map<string, string> {
  const uses = records.map(({ name }, i) => `int use${i} = sizeof(${name});`).join('\n');
  const flags = ['-fsyntax-only', '-w', '-Xclang', '-fdump-record-layouts-simple', '-x', language];
  const { output, errors } = runCompiler(compiler, flags, `${text}\n${uses}`);
  expect(errors).toEqual([]);
  const dump =
    /Type: (\w+ r\d+)\n\nLayout: <ASTRecordLayout\s+Size:(\d+)[^>]*?\sAlignment:(\d+)[^>]*?FieldOffsets: \[(.*?)\]/g;
  return new Map(
    [...output.matchAll(dump)].map(([, name, size, align, offsets]) => [name, `${size} ${align} [${offsets}]`]),
  );
}

function disagreements(unit: Unit, { records }: Program, theirs: Map<string, string>): string[] {
  expect(unit.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const laidOut = records.flatMap(({ name, text }) => {
    const { layout, fields } = unit.scope.lookupTag(name.split(' ')[1]) as RecordType;
    const offsets = fields.map(({ bitOffset }) => bitOffset).join(', ');
    return layout ? [{ name, text, ours: `${layout.size * 8} ${layout.align * 8} [${offsets}]` }] : [];
  });
  // Only a few shapes of C++ class are refused.
  expect(laidOut.length / records.length).toBeGreaterThan(unit.options.language === 'c' ? 0.9999 : 0.8);
  return laidOut
    .filter(({ name, ours }) => ours !== theirs.get(name))
    .map(({ name, text, ours }) => `${text} is ${ours}, not ${theirs.get(name)}`)
    .slice(0, 3);
}

const COUNT = trials(600, 20_000);

const CLANG_GAPS: Partial<Record<PresetName, RecordChoices>> = {
  default: { without: ['long double'] },
  // Unlike gcc, clang ignores a typedef's lower alignment there.
  mingw64: { without: ['loose typedefs'] },
};

describe('random records', () => {
  // Clang 14 aligns `short` to 2 on AVR, against the ABI, so avr-gcc is the judge there.
  const presets = PRESET_NAMES.filter((preset) => preset !== 'avr' && preset in CLANG);

  it.each(presets)('are laid out as by clang on %s', (target) => {
    const program = randomRecords(new Random(1), COUNT, presetTarget(target), CLANG_GAPS[target]);
    const theirs = clangLayouts(CLANG[target], 'c', program);
    expect(disagreements(compileText(program.text, { target }), program, theirs)).toEqual([]);
  });

  it.each(Object.keys(GCC) as (keyof typeof GCC)[])('are laid out as by gcc on %s', (target) => {
    // Where the two compilers disagree, the front end follows clang.
    const without: RecordChoices['without'] = ['vectors', 'bit-field attributes'];
    if (target === 'mingw64') without.push('packed bit-fields');
    const program = randomRecords(new Random(2), COUNT, presetTarget(target), { without });
    const assertions = layoutAssertions(compileText(program.text, { target }), ({ name }) => / r\d/.test(name));
    const { errors } = runCompiler(
      GCC[target],
      ['-fsyntax-only', '-w', '-xc'],
      [program.text, ...assertions].join('\n'),
    );
    const explain = (error: string) => `${error} ${program.records[Number(/ r(\d+)/.exec(error)?.[1])]?.text}`;
    expect(errors.slice(0, 3).map(explain)).toEqual([]);
  });

  it.each([1, 2, 4, 8])('follow --targ_pack_alignment=%i as clang follows -fpack-struct', (packAlignment) => {
    const program = randomRecords(new Random(3), COUNT / 4, presetTarget('x86-64'));
    const theirs = clangLayouts([...CLANG['x86-64'], `-fpack-struct=${packAlignment}`], 'c', program);
    const unit = compileText(program.text, { target: 'x86-64', overrides: { packAlignment } });
    expect(disagreements(unit, program, theirs)).toEqual([]);
  });
});

describe('random classes', () => {
  it.each(['x86-64', 'x86', 'cortex-m-gcc', 'win32', 'win64'] as const)('are laid out as by clang on %s', (target) => {
    const program = randomClasses(new Random(4), COUNT);
    const theirs = clangLayouts(CLANG[target], 'c++', program);
    expect(disagreements(compileText(program.text, { target, language: 'c++' }), program, theirs)).toEqual([]);
  });
});
