/** The options that `scl build` and `scl instrument` share. */
import type { Diagnostic } from '../../c/diagnostics/diagnostic';
import { LINK_FORMS } from '../../im/firmware/links';
import { type ImOptions, LARGEST_MAX_PAYLOAD, MODES, type ModeOrNone, RTOS_NAMES, type Rtos } from '../../im/options';
import { badOption } from '../../im/options/problems';
import { integerOption, type OptionDefinition, UsageError } from './command';

export interface TypedImOptions {
  im_name?: string;
  im_suffix?: string;
  default_mode?: string;
  mode?: string[];
  max_payload?: string;
  python?: boolean;
  strip_path?: boolean;
  disable_access_class?: boolean;
  suppress_exception_handling?: boolean;
  prototype?: string;
  link?: string;
  rtos?: string;
  setting?: string[];
}

export const imFlags = (defaultName: string): OptionDefinition[] => [
  { flags: '--im_name <name>', description: `The IM's name; by default ${defaultName}` },
  { flags: '--im_suffix <text>', description: 'What follows the name in file names; IM by default' },
  { flags: '--default_mode <mode>', description: `One of ${MODES.join(', ')}, or # for nothing` },
  { flags: '--mode <mode(name,...)>', description: 'The mode of these interfaces; may be repeated', repeats: true },
  { flags: '--max_payload <bytes>', description: 'The most that one command or response may take; 65535 by default' },
  { flags: '--strip_path', description: 'Include headers without their directories' },
  { flags: '--disable_access_class', description: 'Register each SUID singly, as all but one IM of a program must' },
  { flags: '--suppress_exception_handling', description: 'Do not catch C++ exceptions' },
];

export const FOLDER_FLAGS: OptionDefinition[] = [
  { flags: '--python', description: 'Add python/, the Python package with a type stub for this API' },
  { flags: '--link <link>', description: `Add firmware/, with the port for one of ${LINK_FORMS}` },
  {
    flags: '--rtos <name>',
    description: `One of ${RTOS_NAMES.join(', ')}; by default what the link or the project implies`,
  },
  {
    flags: '--setting <macro=n>',
    description: 'A setting of the runtime in firmware/; may be repeated',
    repeats: true,
  },
];

function setting(text: string): [string, number] {
  const [, name, value] = /^(\w+)=(\d+|0x[\da-f]+)$/i.exec(text) ?? [];
  if (!name) throw new UsageError(`--setting takes a macro and a number, as in SR_RX_SIZE=1024, not '${text}'.`);
  return [name, Number(value)];
}

/** The generator refuses a mode that it does not know. */
function mode(text: string): ModeOrNone {
  if (/^[SP]*D/.test(text)) {
    throw new UsageError(
      `'${text}' is the old form of a mode. Use I for D, and give scl_function the context, mangling and group.`,
    );
  }
  return (text === '#' ? '' : text) as ModeOrNone;
}

function modes(typed: string[]): [string, ModeOrNone][] {
  return typed.flatMap((text) => {
    const [, given, list] = /^\s*([^()]*?)\s*\(([^()]*[^()\s,][^()]*)\)\s*$/.exec(text) ?? [];
    if (!list) throw new UsageError(`--mode takes a mode and interface names, as in P(f1,f2), not '${text}'.`);
    return list
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((name): [string, ModeOrNone] => [name, mode(given)]);
  });
}

export function imOptions(typed: TypedImOptions, initial: ImOptions): ImOptions {
  const needsLink = (['rtos', 'setting'] as const).find((key) => typed[key] !== undefined);
  if (needsLink && (typed.link ?? initial.link) === undefined) {
    throw new UsageError(`--${needsLink} is for firmware/, which --link adds. The links are ${LINK_FORMS}.`);
  }
  const given: Partial<ImOptions> = {
    name: typed.im_name,
    suffix: typed.im_suffix,
    defaultMode: typed.default_mode === undefined ? undefined : mode(typed.default_mode),
    modes: typed.mode && Object.fromEntries([...Object.entries(initial.modes ?? {}), ...modes(typed.mode)]),
    maxPayload:
      typed.max_payload === undefined
        ? undefined
        : integerOption('max_payload', typed.max_payload, 1, LARGEST_MAX_PAYLOAD),
    python: typed.python,
    stripPath: typed.strip_path,
    disableAccessClass: typed.disable_access_class,
    suppressExceptionHandling: typed.suppress_exception_handling,
    prototypeTag: typed.prototype,
    link: typed.link,
    rtos: typed.rtos as Rtos | undefined,
    runtimeSettings: typed.setting && { ...initial.runtimeSettings, ...Object.fromEntries(typed.setting.map(setting)) },
  };
  return { ...initial, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

/** What the generator refuses among the options is wrong usage, not an error in the input. */
export function refuseBadOptions(diagnostics: readonly Diagnostic[]): void {
  const refused = diagnostics.filter(({ code }) => code === badOption.code);
  if (refused.length > 0) throw new UsageError(refused.map(({ message }) => message).join(' '));
}
