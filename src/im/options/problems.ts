/** What can be wrong when generating. docs/intercept-module.md explains each. */
import { type Diagnostic, defineDiagnostic } from '../../c/diagnostics/diagnostic';
import { baseName } from '../../c/source/file-system';
import { type Span, startOfFile } from '../../c/source/span';
import type { Database, FunctionInterface, Origin } from '../../database/database';
import { nearestHint } from '../../scl/reading/spelling';
import { type ImOptions, LARGEST_MAX_PAYLOAD, MODES, modeOf, whyNotDefault, whyNotMode } from '.';
import { flagsToCall } from './built-ins';
import type { Missed, OwnUse, Place } from './linking';

export const badOption = defineDiagnostic<string>({ code: 'IM-1', severity: 'error', message: (text) => text });

export const payloadTooLarge = defineDiagnostic<{ name: string; part: string; bytes: number; max: number }>({
  code: 'IM-2',
  severity: 'warning',
  message: ({ name, part, bytes, max }) =>
    `The ${part} of '${name}' can take ${bytes > 1e15 ? bytes.toExponential(1) : bytes} bytes, and the maximum payload ` +
    `is ${max}. A call that needs more will fail. Lower its maximum sizes, or raise --max_payload.`,
});

export const slotsTooLarge = defineDiagnostic<{
  name: string;
  bytes: number;
  pointer?: { path: string[]; max: number };
}>({
  code: 'IM-10',
  severity: 'warning',
  message: ({ name, bytes, pointer }) =>
    `Since '${name}' needs so much, the IM's frame slots take ${bytes} bytes of static memory, which few microcontrollers ` +
    `can spare. Lower ${pointer ? `the maximum of '${[name, ...pointer.path].join('.')}', which is ${pointer.max}` : 'what it sends'}` +
    ', or say what a call may take with --max_payload.',
});

export const cannotGenerate = defineDiagnostic<{ name: string; why: string }>({
  code: 'IM-3',
  severity: 'error',
  message: ({ name, why }) => `No code can be generated for '${name}': ${why}.`,
});

const defaultModeNarrowed = defineDiagnostic<{
  name: string;
  others: number;
  mode: string;
  given: string;
  why: string;
}>({
  code: 'IM-4',
  severity: 'warning',
  message: ({ name, others, mode, given, why }) =>
    `'${name}' cannot have the default mode ${mode}, since ${why}. It gets ${given ? `mode ${given}` : 'no code'}.` +
    (others > 0 ? ` The same goes for ${others} more.` : ''),
});

export const shadowsLibrary = defineDiagnostic<string>({
  code: 'IM-5',
  severity: 'warning',
  message: (name) =>
    `On a PC the runtime calls the C library's '${name}', and would reach this function or its proxy instead, so a C ` +
    'program built there may hang or fail to connect. Capture a wrapper with another name.',
});

export const emptyModule = defineDiagnostic<{ captured: boolean }>({
  code: 'IM-6',
  severity: 'warning',
  message: ({ captured }) =>
    `The IM has nothing in it, since ${
      captured
        ? 'no interface has a mode. Give one a mode, such as S.'
        : 'the headers capture nothing. Add a line such as `#pragma scl_function(f)`, or let `scl suggest` write them.'
    }`,
});

export const headerLeftOut = defineDiagnostic<string>({
  code: 'IM-9',
  severity: 'warning',
  message: (header) =>
    `The headers include ${header}, which would be a sixth file in firmware/. Put that line under #ifdef _SCL, and include the folder's Firmware.h, which has all of it, in the sources that need it.`,
});

export const missedCalls = defineDiagnostic<Missed>({
  code: 'IM-7',
  severity: 'warning',
  message: ({ name, uses }) =>
    `The linker cannot intercept '${name}' in the file that defines it, so no fake or trace will see its use in ` +
    `${listUses(uses)}. To catch every call, capture it with "DEFINITION" and "EXPLICIT", as the read-me shows.`,
});

export function listUses(uses: readonly OwnUse[], most = 6): string {
  const listed = [...new Set(uses.map(({ by, file, line }) => `${by} (${baseName(file)}:${line})`))];
  return listed.slice(0, most).join(', ') + (listed.length > most ? ` and ${listed.length - most} more` : '');
}

export const misdeclared = defineDiagnostic<Place & { name: string }>({
  code: 'IM-13',
  severity: 'error',
  message: ({ name, file, line }) =>
    `'${name}' is declared as '${name}()', but defined with parameters at ${baseName(file)}:${line}, so a call would ` +
    'pass it stray values. Write its parameters in the header.',
});

export const wrapsUnderLto = defineDiagnostic<string>({
  code: 'IM-8',
  severity: 'warning',
  message: (name) =>
    `The project optimizes at link time, which binds calls of '${name}' before the linker can intercept them, so its ` +
    'link will fail. Build without -flto, or give scl_function a context.',
});

export const builtInFaked = defineDiagnostic<string>({
  code: 'IM-11',
  severity: 'warning',
  message: (name) =>
    `A compiler may put code of its own in place of a call of '${name}', and no fake or trace would see that. Compile its ` +
    `callers with ${flagsToCall(name).join(' ')}. The zip's Makefile and CMake targets do so themselves.`,
});

export const macroFaked = defineDiagnostic<string>({
  code: 'IM-12',
  severity: 'warning',
  message: (name) =>
    `The headers define '${name}' as a macro too. Where that does the work itself, no fake or trace will see the call. ` +
    `Put #undef ${name} after the includes of each caller.`,
});

/** What the runtime and the PC's ports call. */
export const LIBRARY_CALLS: ReadonlySet<string> = new Set(
  `accept bind calloc cfmakeraw cfsetispeed cfsetospeed clock_gettime close closesocket connect dl_iterate_phdr exit fcntl fflush fprintf fputc
  fputs free freeaddrinfo fwrite gai_strerror getaddrinfo getenv getnameinfo getsockname getsockopt listen malloc memchr memcmp
  memcpy memmove memset nanosleep open poll printf pthread_cond_broadcast pthread_cond_init pthread_cond_timedwait
  pthread_condattr_destroy pthread_condattr_init pthread_condattr_setclock pthread_create pthread_detach
  pthread_mutex_lock pthread_mutex_unlock pthread_sigmask read realloc recv select send setsockopt shutdown sigfillset signal snprintf
  socket sprintf strcat strchr strcmp strcpy strerror strlen strncmp strrchr strspn strtoul tcgetattr tcsetattr vfprintf
  vsnprintf write`.split(/\s+/),
);

/** Thrown while an interface is generated, with the end of a sentence. */
export class Unsupported extends Error {}

export function spanOf({ header, line }: Pick<Origin, 'header' | 'line'>): Span {
  const at = Math.max(line, 1);
  return { ...startOfFile(header), line: at, endLine: at };
}

function optionErrors(database: Database, options: ImOptions): string[] {
  const errors: string[] = [];
  const { name, maxPayload, defaultMode } = options;
  const unknownMode = (mode: string): string[] =>
    mode === '' || MODES.some((known) => known === mode)
      ? []
      : [`'${mode}' is not a mode: the modes are ${MODES.join(', ')}.${nearestHint(mode, MODES)}`];

  if (!/^[A-Za-z_]\w*$/.test(name)) errors.push(`The IM's name '${name}' must be a C identifier.`);
  for (const part of [options.suffix, options.prototypeTag]) {
    if (part && !/^[\w.-]+$/.test(part)) errors.push(`'${part}' cannot be part of a file name here.`);
  }
  if (
    maxPayload !== undefined &&
    !(Number.isInteger(maxPayload) && maxPayload >= 1 && maxPayload <= LARGEST_MAX_PAYLOAD)
  ) {
    errors.push(`The maximum payload must be from 1 to ${LARGEST_MAX_PAYLOAD} bytes, not ${maxPayload}.`);
  }
  errors.push(...unknownMode(defaultMode ?? ''));

  const functions = new Map(database.functions.map((entry) => [entry.name, entry]));
  const units = database.testUnits.map((unit) => unit.name);
  for (const [interfaceName, mode] of Object.entries(options.modes ?? {})) {
    const entry = functions.get(interfaceName);
    const isUnit = units.includes(interfaceName);
    const why = entry ? whyNotMode(entry, mode) : mode !== 'S' && mode !== '' && 'a test unit is only ever a stub';
    if (unknownMode(mode).length > 0) errors.push(...unknownMode(mode));
    else if (!entry && !isUnit) {
      errors.push(
        `No interface is named '${interfaceName}'.${nearestHint(interfaceName, [...functions.keys(), ...units])}`,
      );
    } else if (why) {
      const nearest =
        entry?.callee.kind === 'callback'
          ? ''
          : nearestHint(
              mode,
              MODES.filter((other) => (entry ? !whyNotMode(entry, other) : other === 'S')),
            );
      errors.push(`'${interfaceName}' cannot have mode '${mode}': ${why}.${nearest}`);
    }
  }
  return [...new Set(errors)];
}

export function checkOptions(database: Database, options: ImOptions): Diagnostic[] {
  const errors = optionErrors(database, options);
  if (errors.length > 0) return errors.map((text) => badOption(startOfFile(`${options.name}.sidb`), text));
  return narrowings(database, options);
}

/** One warning for each cause. An inline function can only be a stub, so one that gets that needs no action. */
function narrowings({ functions }: Database, options: ImOptions): Diagnostic[] {
  const { defaultMode: mode, modes = {} } = options;
  if (!mode) return [];
  const byCause = new Map<string, { first: FunctionInterface; others: number }>();
  for (const entry of functions) {
    const { callee, name } = entry;
    const why = callee.kind !== 'callback' && !Object.hasOwn(modes, name) && whyNotDefault(entry, mode);
    if (!why || (callee.kind === 'function' && callee.inline && modeOf(entry, options) === 'S')) continue;
    const known = byCause.get(why);
    byCause.set(why, { first: known?.first ?? entry, others: known ? known.others + 1 : 0 });
  }
  return [...byCause].map(([why, { first, others }]) =>
    defaultModeNarrowed(spanOf(first.origin), { name: first.name, others, mode, given: modeOf(first, options), why }),
  );
}
