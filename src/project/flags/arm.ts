/** The macros by which CMSIS and the RTOSes choose their code for a 32-bit Arm. The presets describe a Cortex-M4. */
import { macroName } from '../../c/options/options';
import { presetTarget } from '../../c/options/presets';
import type { PresetName } from '../../c/options/target';

/** Each in lower case, and empty if the command does not say. */
interface ArmFlags {
  cpu: string;
  architecture: string;
  fpu: string;
  floatAbi: string;
  thumb: boolean;
  secure: boolean;
}

/** By the name of a core, or of an architecture. */
const ARCHITECTURES: [RegExp, string][] = [
  [/^cortex-m[01](?!\d)|v6s?-?m/, '6M'],
  [/^cortex-m3(?!\d)|v7-?m/, '7M'],
  [/^cortex-m[47](?!\d)|v7e-?m/, '7EM'],
  [/^cortex-m23|v8-?m\.base/, '8M_BASE'],
  [/^cortex-m(?:33|35|52|55|85)|v8(?:\.1)?-?m\.main/, '8M_MAIN'],
  [/^cortex-r[4578](?!\d)|v7-?r/, '7R'],
  [/^cortex-a(?:[5789]|1[257])(?!\d)|v7-?a/, '7A'],
  [/^arm7tdmi|^arm92[02]t|v4t/, '4T'],
  [/^arm9\d6e|v5te/, '5TE'],
];

/** By name; false for a macro that is not defined. */
type Macros = Record<string, string | number | false>;

function architectureMacros(name: string, { cpu, architecture, thumb, secure }: ArmFlags): Macros {
  const version = Number(name[0]);
  const profile = /[MRA]/.exec(name)?.[0];
  const isSmall = name === '6M' || name === '8M_BASE' || version < 6;
  const isThumb = thumb || profile === 'M';
  const hasDsp =
    name === '8M_MAIN' ? (cpu ? !cpu.includes('nodsp') : architecture.includes('+dsp')) : !isSmall && name !== '7M';
  return {
    __ARM_ARCH_7EM__: false,
    [`__ARM_ARCH_${name}__`]: 1,
    __ARM_ARCH: version,
    __ARM_ARCH_PROFILE: profile === 'M' ? "'M'" : (profile?.charCodeAt(0) ?? false),
    __ARM_ARCH_ISA_THUMB: isSmall ? 1 : 2,
    __thumb__: isThumb && 1,
    __thumb2__: isThumb && !isSmall && 1,
    __ARM_FEATURE_DSP: hasDsp && 1,
    __ARM_FEATURE_SIMD32: hasDsp && 1,
    __ARM_FEATURE_SAT: !isSmall && 1,
    __ARM_FEATURE_UNALIGNED: !isSmall && 1,
    __ARM_FEATURE_CMSE: version === 8 && (secure ? 3 : 1),
  };
}

function floatMacros({ cpu, fpu, floatAbi }: ArmFlags): Macros {
  // Arm's and IAR's compilers name the unit, and then use its registers.
  const abi = floatAbi || (/\.fp/.test(cpu) || /^vfpv\d_/.test(fpu) ? 'hard' : 'soft');
  if (abi === 'soft') return {};
  const isSingle = fpu && fpu !== 'auto' ? /sp|xd/.test(fpu) : /^cortex-m(?:4|33|35)|\.sp|nofp\.dp/.test(cpu);
  return {
    __SOFTFP__: false,
    __ARM_FP: isSingle ? 4 : 14,
    ...(abi === 'hard' && { __ARM_PCS: false, __ARM_PCS_VFP: 1 }),
  };
}

/** How the macros differ from the preset's. */
export function armMacros(preset: PresetName, flags: ArmFlags): { defines: string[]; undefines: string[] } {
  const name = ARCHITECTURES.find(([pattern]) => pattern.test(flags.cpu || flags.architecture))?.[1];
  const wanted = { ...(name && architectureMacros(name, flags)), ...floatMacros(flags) };
  const present = new Map(presetTarget(preset).macros.map((definition) => [macroName(definition), definition]));
  const changes = Object.entries(wanted)
    .map(([macro, value]) => ({ macro, now: value === false ? undefined : value === 1 ? macro : `${macro}=${value}` }))
    .filter(({ macro, now }) => now !== present.get(macro));
  return {
    defines: changes.flatMap(({ now }) => now ?? []),
    undefines: changes.map(({ macro }) => macro).filter((macro) => present.has(macro)),
  };
}
