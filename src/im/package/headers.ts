/** The IM's headers, for the user's own files. */
import type { Database, FunctionInterface } from '../../database/database';
import { mentions } from '../../database/database';
import { conditional, joinParagraphs, type Lines, lastName, paragraphs } from '../c/code';
import { CTypes, hiddenTypes, spellingMacros } from '../c/types';
import { type ImOptions, modeOf } from '../options';
import { banner, ENABLED, type FileNames, guarded, userIncludes, withCLinkage } from '../source/conventions';
import { declareLike, interceptionNames, interceptionOf, overrideSetter } from '../source/interceptor';
import { declareObject, defineMacro } from '../source/objects';
import { isUndeclared } from '../source/source';
import { linkCheck, wrappedIn } from '../source/wrapping';

export const plainTypes = (database: Database): CTypes =>
  new CTypes(database.types, new Set(), (hint) => `srUnnamed${hint}`);

/** Tells the types that the user's compiler can spell. */
export function visibilityIn(database: Database): (id: number) => boolean {
  const hidden = hiddenTypes(database);
  const isVisible = (id: number): boolean =>
    !hidden.has(id) && ('origin' in database.types[id] || mentions(database.types[id]).every(isVisible));
  return isVisible;
}

export function declareFunctions(
  types: CTypes,
  entries: FunctionInterface[],
  nameOf: (entry: FunctionInterface) => string,
): Lines {
  const isC = ({ callee }: FunctionInterface): boolean => callee.kind !== 'function' || callee.linkage === 'C';
  const declare = (entry: FunctionInterface): Lines => declareLike(types, entry, nameOf(entry), '');
  return [
    ...withCLinkage(entries.filter(isC).flatMap(declare)),
    ...entries.filter((entry) => !isC(entry)).flatMap(declare),
  ];
}

/** A macro is expanded only where it is used, so a file need not know the types of the functions that it ignores. */
const typeMacro = (types: CTypes, entry: FunctionInterface): string =>
  `#define ${interceptionNames(entry.name).type} ${types.declare(types.pointerTo(entry.type))}`;

const CHECKED = [
  '#ifndef srCHECKED_AS',
  '/* The function as a plain pointer. It does not compile unless the function has the type. */',
  '#if defined(__cplusplus)',
  '#define srCHECKED_AS(type, function) reinterpret_cast<void (*)(void)>(static_cast<type>(function))',
  '#elif defined(__GNUC__)',
  '#define srCHECKED_AS(type, function) \\',
  '((void)sizeof(char[__builtin_types_compatible_p(__typeof__(1 ? (function) : (type)0), type) ? 1 : -1]), \\',
  '(void (*)(void))(function))',
  '#else',
  '#define srCHECKED_AS(type, function) ((void)sizeof((function) == (type)0), (void (*)(void))(function))',
  '#endif',
  '#endif',
];

function group(types: CTypes, database: Database, name: string, members: FunctionInterface[]): Lines {
  const mangled = (entry: FunctionInterface): string => interceptionNames(entry.name).mangled;
  const isImplicit = (entry: FunctionInterface): boolean => interceptionOf(entry)?.mangling === 'IMPLICIT';
  const renames = members
    .filter(isImplicit)
    .flatMap((entry) => [
      ...(database.shadowingMacros.includes(entry.name) ? [`#undef ${entry.name}`] : []),
      `#define ${lastName(entry.name)} ${lastName(mangled(entry))}`,
    ]);
  return [
    `#ifdef ${name}`,
    ...declareFunctions(types, members, mangled),
    ...renames,
    '#else',
    ...members.map(unmangled),
    '#endif',
  ];
}

/** Makes `srTEST_INTERCEPT(f)` plain `f`. */
const unmangled = ({ name }: FunctionInterface): string =>
  `#define ${lastName(interceptionNames(name).mangled)} ${lastName(name)}`;

export function interceptionGroups(database: Database, options: ImOptions): Map<string, FunctionInterface[]> {
  const groups = new Map<string, FunctionInterface[]>();
  for (const entry of database.functions) {
    const name = interceptionOf(entry)?.group;
    if (!name || !modeOf(entry, options).includes('I')) continue;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push(entry);
  }
  return groups;
}

/** Each macro pastes its own argument: one passed on to another macro would be renamed first. */
export function prototypeHeader(database: Database, options: ImOptions, files: FileNames): Lines {
  const types = plainTypes(database);
  const groups = interceptionGroups(database, options);
  const wrapped = wrappedIn(database, options);
  const intercepted = [...groups.values(), wrapped].flat();
  const passedOver = database.functions.filter(
    (entry) => interceptionOf(entry) && !modeOf(entry, options).includes('I'),
  );
  const check = linkCheck(options);
  const declarations = joinParagraphs([
    withCLinkage(
      intercepted.flatMap(({ name }) => {
        const { double, real } = interceptionNames(name);
        return [`extern void (*volatile ${double})(void);`, `extern void (*const ${real})(void);`];
      }),
    ),
    withCLinkage(wrapped.length > 0 ? [`void ${check}(void);`] : []),
    wrapped
      .map(({ name }) => interceptionNames(name).double)
      .map((double) => `#define ${double} (*(${check}(), &${double}))`),
    intercepted.map((entry) => typeMacro(types, entry)),
    ...[...groups].map(([name, members]) => group(types, database, name, members)),
    passedOver.map(unmangled),
  ]);
  return paragraphs(
    [
      ...banner(database, 'Interception and test doubles'),
      `/* Include it last. ${files.readMe} says in which files. */`,
    ],
    guarded(
      files.prototypes,
      paragraphs(
        [`#if ${ENABLED}`],
        CHECKED,
        [
          '#define srTEST_INTERCEPT(f) __im_##f',
          '#define imDELEGATE(f) __im_##f',
          '#define srDOUBLE_SET(f, replacement) ((void)(__imDouble_##f = srCHECKED_AS(__imType_##f, replacement)))',
          '/* Gives NULL when no double is set. */',
          '#define srDOUBLE_GET(f, pointer) ((void)srCHECKED_AS(__imType_##f, *(pointer) = (__imType_##f)__imDouble_##f))',
          '#define srDOUBLE_RESET(f) ((void)(__imDouble_##f = 0))',
          '#define srDOUBLE_REAL(f) ((__imType_##f)__imReal_##f)',
        ],
        spellingMacros(declarations),
        declarations,
        [
          '#else',
          '',
          '#define srTEST_INTERCEPT(f) f',
          '#define imDELEGATE(f) f',
          '#define srDOUBLE_SET(f, replacement) ((void)sizeof((replacement) == 0))',
          '#define srDOUBLE_GET(f, pointer) ((void)(*(pointer) = 0))',
          '#define srDOUBLE_RESET(f) ((void)0)',
          '#define srDOUBLE_REAL(f) f',
          '',
          '#endif',
        ],
      ),
    ),
  );
}

export function entryHeader(database: Database, { name }: ImOptions, files: FileNames): Lines {
  const entries = [
    '/* The body of a thread that serves calls. It returns when the runtime is told to stop. */',
    `void ${name}IMStubThread(void);`,
    '',
    '/* With no threads: serves what has arrived and returns. Call it from the main loop. */',
    `void ${name}IMPoll(void);`,
  ];
  return paragraphs(
    banner(database, "The IM's entry points"),
    guarded(files.entry, paragraphs(['#include "sr.h"'], withCLinkage(entries))),
  );
}

/** What a host program needs beyond the user's headers: the prototypes and objects that they lack, and overrides. */
export function hostHeader(database: Database, options: ImOptions, files: FileNames): Lines {
  const types = plainTypes(database);
  const isVisible = visibilityIn(database);
  const undeclared = database.functions.filter(
    (entry) => isUndeclared(entry) && modeOf(entry, options) !== '' && isVisible(entry.type),
  );
  const overridable = database.functions.filter((entry) => modeOf(entry, options).includes('PI'));
  const prototypes = declareFunctions(types, undeclared, ({ name }) => name);
  const overrides = paragraphs(
    CHECKED,
    [
      '/* Takes the calls of a function that has mode PI, and gives them back. Each gives an srStatus. */',
      '#define srOVERRIDE_SET(f, replacement) __imOverride_##f(srCHECKED_AS(__imType_##f, replacement))',
      '#define srOVERRIDE_RESET(f) __imOverride_##f(0)',
    ],
    withCLinkage(overridable.map(({ name }) => `srStatus ${overrideSetter(name)}(void (*)(void));`)),
    overridable.map((entry) => typeMacro(types, entry)),
  );
  return paragraphs(
    banner(database, 'For host programs'),
    guarded(
      `host_${files.prototypes}`,
      paragraphs(
        ['#include "sr.h"', '#include "srcompiler.h"'],
        conditional('defined(SR_STANDALONE)', [
          `#include "${files.standalone}"`,
          '#else',
          ...userIncludes(database, options),
          ...prototypes,
          ...database.objects.flatMap((object) => [...declareObject(types, object), ...defineMacro(types, object)]),
        ]),
        overridable.length > 0 ? overrides : [],
      ),
    ),
  );
}
