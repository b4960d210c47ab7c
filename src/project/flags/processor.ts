/** The target that a compiler's name and flags describe. */
import type { CompileOptions } from '../../c/options/options';
import type { PresetName, TargetOverrides } from '../../c/options/target';
import { armMacros } from './arm';

const TRIPLETS: [RegExp, PresetName][] = [
  [/^(?:x86_64|amd64)-.*(?:mingw|windows-gnu)/, 'mingw64'],
  [/^(?:x86_64|amd64)-.*windows/, 'win64'],
  [/^i[3-6]86-.*(?:mingw|windows)/, 'win32'],
  [/^(?:x86_64|amd64)-/, 'x86-64'],
  [/^i[3-6]86-/, 'x86'],
  [/^(?:aarch64|arm64)\b/, 'aarch64'],
  [/^(?:arm|thumb)[\w.]*-(?!.*linux).*eabi/, 'cortex-m-gcc'],
  [/^riscv32\b/, 'riscv32'],
  [/^xtensa-(?!.*linux)/, 'xtensa'],
  [/^(?:powerpc|ppc)-/, 'ppc32'],
  [/^avr\b/, 'avr'],
  [/^(?:msp430|cl430|icc430)\b/, 'msp430'],
  [/^(?:armcc|iccarm|armcl)\b/, 'cortex-m-gcc'],
  [/^(?:ti)?armclang\b/, 'cortex-m-clang'],
  [/^riscv-.*(?:embed|elf)\b/, 'riscv32'],
];

const OVERRIDES: Record<string, TargetOverrides> = {
  '-fshort-enums': { adaptiveEnums: true },
  '-fno-short-enums': { adaptiveEnums: false },
  '-funsigned-char': { plainCharIsUnsigned: true },
  '-fno-signed-char': { plainCharIsUnsigned: true },
  '-fsigned-char': { plainCharIsUnsigned: false },
  '-fno-unsigned-char': { plainCharIsUnsigned: false },
  '/J': { plainCharIsUnsigned: true },
  '-mbig-endian': { bigEndian: true },
  '-mlittle-endian': { bigEndian: false },
  '--enum_is_int': { adaptiveEnums: false },
  '--char_is_signed': { plainCharIsUnsigned: false },
  '--signed_chars': { plainCharIsUnsigned: false },
  '--bigend': { bigEndian: true },
  '--endian=big': { bigEndian: true },
  '-fpack-struct': { packAlignment: 1 },
  '-fshort-wchar': { kinds: { wchar_t: 'unsigned short' } },
};

export interface Processor {
  /** Absent if no preset fits, or the command does not say. */
  target?: PresetName;
  overrides: TargetOverrides;
  /** What the compiler itself defines for the chip, and what it does not. */
  defines: string[];
  undefines: string[];
}

export function presetOfTriplet(triplet: string): PresetName | undefined {
  return TRIPLETS.find(([pattern]) => pattern.test(triplet))?.[1];
}

export function isMicrosoftCompiler(compiler: string): boolean {
  return /(?:^|[\\/])(?:clang-)?cl(?:\.exe)?$/i.test(compiler);
}

type FlagValue = (name: RegExp) => string;

const CPU = /^(?:-mcpu|--cpu)=/;

function presetOf(compiler: string, flags: readonly string[], flagValue: FlagValue): PresetName | undefined {
  const name = compiler.replace(/.*[\\/]/, '').toLowerCase();
  const triplet = flagValue(/^--target=/) || name;
  const named = presetOfTriplet(triplet);
  if (flagValue(CPU).startsWith('cortex-m') || named === 'cortex-m-gcc') {
    return name.includes('clang') ? 'cortex-m-clang' : 'cortex-m-gcc';
  }
  if (flagValue(/^-march=/).startsWith('rv')) return flagValue(/^-march=/).startsWith('rv32') ? 'riscv32' : undefined;
  if (isMicrosoftCompiler(compiler)) return named ?? (/[\\/]x86[\\/]cl/i.test(compiler) ? 'win32' : 'win64');
  if (named && named !== 'x86-64') return named;
  if (!named && /-(?:elf|eabi\w*|linux)\b/.test(triplet)) return undefined;
  if (flags.includes('-m32')) return 'x86';
  return flags.includes('-m64') || flagValue(/^-march=/).startsWith('x86-64') ? 'x86-64' : named;
}

/** Some compilers take a flag's value as the next word. */
function joinValues(words: readonly string[]): string[] {
  const isValued = (word?: string): boolean => /^(?:--cpu|--fpu|--endian|--?target)$/.test(word ?? '');
  return words.flatMap((word, at) => {
    if (isValued(word)) return `${word.replace(/^-+/, '--')}=${words[at + 1] ?? ''}`;
    return isValued(words[at - 1]) ? [] : word;
  });
}

export function processorOf(compiler: string, words: readonly string[]): Processor {
  const flags = joinValues(words);
  const flagValue: FlagValue = (name) =>
    (flags.findLast((flag) => name.test(flag))?.replace(name, '') ?? '').toLowerCase();
  const target = presetOf(compiler, flags, flagValue);
  const overrides: TargetOverrides = Object.assign(
    {},
    /armcc(?:\.exe)?$/i.test(compiler) && !flags.includes('--wchar32') && OVERRIDES['-fshort-wchar'],
    ...flags.map((flag) => (Object.hasOwn(OVERRIDES, flag) ? OVERRIDES[flag] : undefined)),
  );
  const packing = Number(flagValue(/^(?:-fpack-struct=|[/-]Zp)/));
  if ([1, 2, 4, 8, 16].includes(packing)) overrides.packAlignment = packing;

  const processor: Processor = { target, overrides, defines: [], undefines: [] };
  const chip = flagValue(/^-mmcu=/);
  if (target === 'cortex-m-gcc' || target === 'cortex-m-clang') {
    const triplet = /^(?:arm|thumb)(v[\w.]+)-/.exec(flagValue(/^--target=/))?.[1];
    const macros = armMacros(target, {
      cpu: flagValue(CPU),
      architecture: flagValue(/^-march=/) || triplet || '',
      fpu: flagValue(/^(?:-mfpu|--fpu)=/),
      floatAbi: flagValue(/^-mfloat-abi=/),
      thumb: flags.includes('-mthumb') || flags.includes('--thumb'),
      secure: flags.includes('-mcmse') || flags.includes('--cmse'),
    });
    Object.assign(processor, macros);
  } else if (target === 'msp430') {
    if (chip) processor.defines.push(`__${chip.toUpperCase()}__`);
    if (flags.includes('-mlarge') || flagValue(/^--data_model=/) === 'large') {
      processor.defines.push('__MSP430X__', '__MSP430X_LARGE__');
      // Twenty bits, kept in four bytes.
      overrides.sizes = { pointer: 4 };
      overrides.kinds = { ...overrides.kinds, size_t: 'unsigned long', ptrdiff_t: 'long' };
    }
  } else if (chip.startsWith('at') && target === 'avr') {
    processor.defines.push(`__AVR_${chip.toUpperCase().replace(/X?MEGA|TINY/, (family) => family.toLowerCase())}__`);
  }
  return processor;
}

/** The options without what `processorOf` gave them, for another target. */
export function withoutProcessor(options: CompileOptions): CompileOptions {
  const isKept = (macro: string): boolean => !/^__(?:ARM_|AVR_|MSP430|thumb|SOFTFP)/.test(macro);
  return {
    ...options,
    overrides: {},
    defines: options.defines.filter(isKept),
    undefines: options.undefines.filter(isKept),
  };
}
