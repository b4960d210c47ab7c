/** The real compilers that the front end is checked against. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { Compiler, type FileSystem, inspect, type PresetName, type Unit } from '../../../../../src/c';
import { parseCompileArguments } from '../../../../../src/c/options/arguments';

/** Clang 14 has no Xtensa. */
export const CLANG: Record<Exclude<PresetName, 'xtensa'>, string[]> = {
  // No real target is the default one, but WebAssembly's layout is the same.
  default: ['clang', '--target=wasm32'],
  'cortex-m-gcc': ['clang', '--target=thumbv7em-none-eabi', '-fshort-enums'],
  'cortex-m-clang': ['clang', '--target=thumbv7em-none-eabi'],
  aarch64: ['clang', '--target=aarch64-linux-gnu'],
  x86: ['clang', '--target=i686-linux-gnu'],
  'x86-64': ['clang', '--target=x86_64-linux-gnu'],
  win32: ['clang', '--target=i686-pc-windows-msvc'],
  win64: ['clang', '--target=x86_64-pc-windows-msvc'],
  mingw64: ['clang', '--target=x86_64-w64-mingw32'],
  riscv32: ['clang', '--target=riscv32-unknown-elf'],
  ppc32: ['clang', '--target=powerpc-linux-gnu'],
  avr: ['clang', '--target=avr'],
  // Unlike GCC, TI's compiler and the ABI, clang has a signed `char` there.
  msp430: ['clang', '--target=msp430', '-funsigned-char'],
};

export const GCC = {
  'cortex-m-gcc': ['arm-none-eabi-gcc', '-mcpu=cortex-m4', '-mthumb'],
  x86: ['gcc', '-m32'],
  'x86-64': ['gcc'],
  mingw64: ['x86_64-w64-mingw32-gcc'],
  riscv32: ['riscv64-unknown-elf-gcc', '-march=rv32imac', '-mabi=ilp32'],
  xtensa: ['xtensa-lx106-elf-gcc'],
  ppc32: ['powerpc-linux-gnu-gcc'],
  avr: ['avr-gcc', '-mmcu=atmega328p'],
} satisfies Partial<Record<PresetName, string[]>>;

/** Runs a compiler on text. A compiler that is not installed is an error. */
export function runCompiler([program, ...flags]: string[], args: string[], input: string) {
  const result = spawnSync(program, [...flags, ...args, '-'], { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (result.error) throw result.error;
  const errors = result.stderr.split('\n').filter((line) => /\berror\b/.test(line));
  return { output: result.stdout, errors: result.status === 0 ? [] : errors.length > 0 ? errors : [result.stderr] };
}

/** The disk, with some files in memory on top. */
function diskWith(files: Record<string, string>): FileSystem {
  return {
    read(path) {
      if (Object.hasOwn(files, path)) return new TextEncoder().encode(files[path]);
      try {
        return readFileSync(path);
      } catch {
        return undefined;
      }
    },
    list(directory) {
      try {
        return readdirSync(directory);
      } catch {
        return [];
      }
    },
  };
}

export function compileOnDisk(text: string, args: string[]): Unit {
  return new Compiler(diskWith({ 'main.h': text })).compile('main.h', parseCompileArguments(args).options);
}

/** A static assertion of every size, alignment and offset that `scl inspect` reports. */
export function layoutAssertions(unit: Unit, wanted: (type: { name: string; file: string }) => boolean): string[] {
  const names = new Set<string>();
  const assertions = inspect([unit])
    .types.filter(wanted)
    .flatMap(({ name, size, align, fields }) => {
      const offsets = fields.filter(({ bitField }) => !bitField);
      for (const each of [name.replace(/^\w+ /, ''), ...offsets.map((field) => field.name)]) names.add(each);
      return [
        `sizeof(${name}) == ${size}`,
        `_Alignof(${name}) == ${align}`,
        ...offsets.map((field) => `__builtin_offsetof(${name}, ${field.name}) == ${field.bitOffset / 8}`),
      ];
    });
  return [
    // A header may define a member's name as a macro afterwards.
    ...[...names].map((name) => `#undef ${name}`),
    ...assertions.map((condition) => `_Static_assert(${condition}, "${condition}");`),
  ];
}
