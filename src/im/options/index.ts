/** How an IM is generated, as plain data. */
import type { Database, FunctionInterface } from '../../database/database';

/** Stub, Proxy, Interceptor and Tracer. */
export const MODES = ['S', 'P', 'I', 'PI', 'IT', 'PIT', 'SI', 'SPI', 'SIT', 'SPIT'] as const;
export type Mode = (typeof MODES)[number];
/** The empty mode generates nothing. */
export type ModeOrNone = Mode | '';

export const RTOS_NAMES = ['none', 'freertos', 'zephyr'] as const;
export type Rtos = (typeof RTOS_NAMES)[number];

export interface ImOptions {
  name: string;
  /** Of file names. `IM` by default. */
  suffix?: string;
  /** Without it: `I` for functions with a context, `S` for the rest. */
  defaultMode?: ModeOrNone;
  /** By interface name. */
  modes?: Record<string, ModeOrNone>;
  maxPayload?: number;
  stripPath?: boolean;
  disableAccessClass?: boolean;
  suppressExceptionHandling?: boolean;
  /** Appended to the name of the prototype header. */
  prototypeTag?: string;
  /** Adds `firmware/`, with the port for this link: `rtt` or `stm32-hal:huart2`, as `--link` takes it. */
  link?: string;
  /** By default, what the link implies. */
  rtos?: Rtos;
  /** Values for the runtime's settings in `firmware/`, by macro: `SR_ARENA_SIZE`. */
  runtimeSettings?: Record<string, number>;
  /** Adds `python/`. */
  python?: boolean;
}

export const DEFAULT_IM_NAME = 'stride';
/** A trace event stores its length in three bytes. */
export const LARGEST_MAX_PAYLOAD = 0xff0000;

const hasContext = ({ callee }: FunctionInterface): boolean => callee.kind === 'function' && !!callee.interception;

/** Whether a mode with `I` has the linker intercept it. */
export const isWrappable = (entry: FunctionInterface): boolean => !hasContext(entry) && !whyNotMode(entry, 'I');

/** Why the interface cannot have the mode, as the end of a sentence; undefined if it can. */
export function whyNotMode({ callee }: FunctionInterface, mode: ModeOrNone): string | undefined {
  if (callee.kind === 'callback') return 'it is a callback, which follows the functions that it is passed to';
  if (mode !== 'S' && mode !== '' && callee.kind === 'function' && callee.variadic)
    return 'it takes a variable number of arguments, which cannot be passed on';
  if (mode.includes('I') && callee.kind === 'method') return 'it is a method, which is called through its object';
  if (mode.includes('I') && callee.kind === 'function' && callee.inline && !callee.interception)
    return 'its header defines it inline, so no call of it reaches the linker';
  if (mode === 'P' && callee.kind === 'function' && callee.inline) return 'its header defines it inline';
  return undefined;
}

/** A test unit has a stub or nothing. */
export function unitModeOf(name: string, { modes, defaultMode }: ImOptions): ModeOrNone {
  if (modes && Object.hasOwn(modes, name)) return modes[name];
  return defaultMode === '' ? '' : 'S';
}

export function whyNotDefault(entry: FunctionInterface, mode: ModeOrNone): string | undefined {
  if (!mode.includes('I') || !isWrappable(entry)) return whyNotMode(entry, mode);
  return 'others were captured with a context and it was not: name it in --mode to intercept it at the link';
}

/** A default mode that an interface cannot have leaves it a stub if the mode has one, and else nothing. */
export function modeOf(entry: FunctionInterface, { modes, defaultMode }: ImOptions): ModeOrNone {
  if (modes && Object.hasOwn(modes, entry.name)) return modes[entry.name];
  if (defaultMode === undefined) return hasContext(entry) && !whyNotMode(entry, 'I') ? 'I' : 'S';
  if (!whyNotDefault(entry, defaultMode)) return defaultMode;
  return defaultMode.includes('S') ? 'S' : '';
}

/**
 * Where no capture has a context, a default mode with `I` can only mean interception at link time. Where some have, it
 * means those, since their build may have no place for the linker's options.
 */
export function withWrappedDefaults({ functions }: Database, options: ImOptions): ImOptions {
  const { defaultMode: mode } = options;
  if (!mode?.includes('I') || !MODES.includes(mode as Mode) || functions.some(hasContext)) return options;
  const wrapped = functions.filter(isWrappable).map(({ name }) => [name, mode]);
  return { ...options, modes: { ...Object.fromEntries(wrapped), ...options.modes } };
}

/** A workspace's headers may have moved on since its modes were chosen. One that no longer applies is dropped. */
export function withoutStaleModes(database: Database | undefined, { modes = {}, ...options }: ImOptions): ImOptions {
  const kept = (database?.functions ?? []).filter(
    (entry) => Object.hasOwn(modes, entry.name) && !whyNotMode(entry, modes[entry.name]),
  );
  return kept.length > 0
    ? { ...options, modes: Object.fromEntries(kept.map(({ name }) => [name, modes[name]])) }
    : options;
}
