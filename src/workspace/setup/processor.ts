/** The target that a compiler's name and flags describe. */
import type { PresetName, TargetOverrides } from '../../c/options/target';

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
  [/^msp430\b/, 'msp430'],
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
  '-fpack-struct': { packAlignment: 1 },
  '-fshort-wchar': { kinds: { wchar_t: 'unsigned short' } },
};

/** The presets describe a Cortex-M4. CMSIS chooses its code by these macros. */
const CORTEX_ARCHITECTURES: [RegExp, string, number][] = [
  [/^cortex-m[01](?!\d)/, '6M', 6],
  [/^cortex-m3(?!\d)/, '7M', 7],
  [/^cortex-m23/, '8M_BASE', 8],
  [/^cortex-m(?:33|35|52|55|85)/, '8M_MAIN', 8],
];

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

function presetOf(
  compiler: string,
  flags: readonly string[],
  flagValue: (name: RegExp) => string,
): PresetName | undefined {
  const name = compiler.replace(/.*[\\/]/, '').toLowerCase();
  const triplet = flagValue(/^--target=/) || (flags.includes('-target') ? flags[flags.indexOf('-target') + 1] : name);
  const named = presetOfTriplet(triplet ?? '');
  if (flagValue(/^(?:-mcpu|--cpu)=/).startsWith('cortex-m') || named === 'cortex-m-gcc') {
    return name.includes('clang') ? 'cortex-m-clang' : 'cortex-m-gcc';
  }
  if (flagValue(/^-march=/).startsWith('rv32')) return 'riscv32';
  if (isMicrosoftCompiler(compiler)) return named ?? (/[\\/]x86[\\/]cl/i.test(compiler) ? 'win32' : 'win64');
  if (named && named !== 'x86-64') return named;
  if (!named && /-(?:elf|eabi\w*|linux)\b/.test(triplet ?? '')) return undefined;
  if (flags.includes('-m32')) return 'x86';
  return flags.includes('-m64') || flagValue(/^-march=/).startsWith('x86-64') ? 'x86-64' : named;
}

export function processorOf(compiler: string, flags: readonly string[]): Processor {
  const flagValue = (name: RegExp): string =>
    (flags.findLast((flag) => name.test(flag))?.replace(name, '') ?? '').toLowerCase();
  const target = presetOf(compiler, flags, flagValue);
  const overrides: TargetOverrides = Object.assign({}, ...flags.map((flag) => OVERRIDES[flag]));
  const packing = Number(flagValue(/^(?:-fpack-struct=|[/-]Zp)/));
  if ([1, 2, 4, 8, 16].includes(packing)) overrides.packAlignment = packing;

  const processor: Processor = { target, overrides, defines: [], undefines: [] };
  const chip = flagValue(/^-mmcu=/);
  const architecture = CORTEX_ARCHITECTURES.find(([cpu]) => cpu.test(flagValue(/^(?:-mcpu|--cpu)=/)));
  if (architecture) {
    processor.undefines.push('__ARM_ARCH_7EM__', '__ARM_ARCH');
    if (architecture[1] !== '8M_MAIN') processor.undefines.push('__ARM_FEATURE_DSP');
    processor.defines.push(`__ARM_ARCH_${architecture[1]}__`, `__ARM_ARCH=${architecture[2]}`);
  } else if (chip && target === 'msp430') processor.defines.push(`__${chip.toUpperCase()}__`);
  else if (chip.startsWith('at') && target === 'avr') {
    processor.defines.push(`__AVR_${chip.toUpperCase().replace(/X?MEGA|TINY/, (family) => family.toLowerCase())}__`);
  }
  return processor;
}
