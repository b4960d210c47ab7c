/** Puts a side's IM source together. */
import type { Diagnostic } from '../../c/diagnostics/diagnostic';
import type { FunctionInterface } from '../../database/database';
import type { WireHashes } from '../../wire/hash';
import { CIRCULAR, CircularOrderError } from '../../wire/shape';
import { conditional, joinParagraphs, type Lines, paragraphs } from '../c/code';
import { Definitions } from '../c/definitions';
import { heapAllocator } from '../marshal/heap';
import { cannotGenerate, spanOf, Unsupported } from '../options/problems';
import { banner, ENABLED, type FileNames, userIncludes } from './conventions';
import { addInterceptor, addOverride, declareLike, interceptionRoles } from './interceptor';
import { addMessage } from './messages';
import { moduleLines } from './module';
import { addObject } from './objects';
import { optionalLines } from './optional';
import { proxy } from './proxy';
import { addSharing } from './sharing';
import type { Side } from './side';
import { addStub, calleeNamed } from './stub';
import { addTestUnit } from './test-units';
import { addTracePoint } from './trace-points';
import { addVariables } from './variables';
import { addVariadicStub, variadicProxy } from './variadic';
import { linkCheck, wrappedIn, wrappingLines } from './wrapping';

/** What repeating the user's own prototypes and attributes would be warned about. */
const QUIETED = [
  'pragmas',
  'unknown-warning-option',
  'unknown-pragmas',
  // Any function may be weak, so each is compared with NULL.
  'address',
  'deprecated-declarations',
  'ignored-qualifiers',
  'mismatched-tags',
  'nonnull-compare',
  'redundant-decls',
  'pointer-bool-conversion',
  'vla-parameter',
  'array-parameter',
  // The proxies of inline functions, and so their routines, are used only with STANDALONE=1.
  'unused-function',
  // The reason for an undecided pointer is as long as its writer made it.
  'overlength-strings',
];

/** Whether the user's headers do not declare the function to a compiler. */
export const isUndeclared = ({ callee, origin }: FunctionInterface): boolean =>
  callee.kind === 'method' || (callee.kind === 'function' && origin.scope === 'scl');

function addFunction(side: Side, entry: FunctionInterface): void {
  const mode = side.modeOf(entry);
  const inline = entry.callee.kind === 'function' && entry.callee.inline;
  if (mode === '' || entry.callee.kind === 'callback') return;
  if (inline && isUndeclared(entry))
    throw new Unsupported("its body is under #ifdef _SCL, where the target's compiler cannot see it");
  if (entry.callee.kind === 'function' && !side.types.isNameable(side.typeOf(entry).returns))
    throw new Unsupported('the type of its result has no name. Give that a tag or a typedef, or capture a wrapper');
  const isProxy = side.name === 'target' ? mode === 'P' : mode.includes('S');
  if (isUndeclared(entry) && (isProxy || entry.callee.kind !== 'method')) {
    const declaration = declareLike(side.types, entry, entry.name);
    side.declarations.push(
      ...(side.name === 'host' ? conditional('!defined(SR_STANDALONE)', declaration) : declaration),
    );
  }

  const { variadic } = side.typeOf(entry);
  if (isProxy) {
    const lines = variadic ? variadicProxy(side, entry) : proxy(side, entry);
    side.calling.push(inline ? conditional('defined(SR_STANDALONE)', lines) : lines);
  }
  if (side.name === 'host') {
    if (mode === 'P') addStub(side, entry, (frame) => calleeNamed(side, entry, frame));
    else if (mode.includes('P')) addOverride(side, entry);
    return;
  }
  if (variadic) {
    addVariadicStub(side, entry);
    return;
  }
  if (mode.includes('I')) addInterceptor(side, entry);
  const callee = mode.includes('I') ? interceptionRoles(side, entry).interceptor : entry.name;
  if (mode.includes('S')) addStub(side, entry, (frame) => calleeNamed(side, entry, frame, callee));
}

/** Gathers the side's parts, and gives what went wrong. */
export function gather(side: Side, hashes: WireHashes): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const attempt = (entry: Pick<FunctionInterface, 'name' | 'origin'>, generate: () => void): void => {
    try {
      generate();
    } catch (error) {
      if (!(error instanceof Unsupported || error instanceof CircularOrderError)) throw error;
      const why = error instanceof Unsupported ? error.message : CIRCULAR;
      problems.push(cannotGenerate(spanOf(entry.origin), { name: entry.name, why }));
    }
  };
  for (const entry of side.database.functions) attempt(entry, () => addFunction(side, entry));
  for (const object of side.database.objects) addObject(side, object);
  const { messages, messageCalls, testUnits, unitCalls, tracePoints } = side.database;
  for (const [index, call] of messageCalls.entries()) attempt(call, () => addMessage(side, messages[index], call));
  for (const [index, call] of unitCalls.entries()) attempt(call, () => addTestUnit(side, testUnits[index], call));
  if (side.name === 'target') for (const point of tracePoints) attempt(point, () => addTracePoint(side, point));
  addVariables(side, hashes, attempt);
  addSharing(side, hashes, attempt);
  side.callbacks.finish(attempt);
  return problems;
}

/** Definitions of the types that the compiler will not find, or cannot name, in the user's headers. */
function ownTypes({ types, hidden, names, database }: Side): Lines {
  const definitions = new Definitions(
    types,
    (id) => !hidden.has(id),
    (name) => names.global('constant', name),
  );
  for (const id of types.inventedTypes()) definitions.need(id);
  for (const id of types.inventedTypes()) definitions.need(id);
  const twins = new Set(types.inventedTypes());
  const assertions = database.types.flatMap((type, id) => {
    const pointer = type.kind === 'typedef' && !hidden.has(id) ? database.types[type.type] : undefined;
    if (pointer?.kind !== 'pointer' || !twins.has(pointer.type)) return [];
    const twin = types.declare(pointer.type);
    return [`SR_STATIC_ASSERT(${twin}_matches_${id}, sizeof(${twin}) == sizeof(*(${types.declare(id)})0));`];
  });
  return joinParagraphs([types.nestedTypedefs(), ...definitions.groups, assertions]);
}

/** The C99 inline functions that a call may reach, which a build that does not inline them must find somewhere. */
function inlineDefinitions(side: Side): Record<'before' | 'after', Lines> {
  const names = new Set(
    side.database.functions.flatMap((entry) => {
      const { definitions } = entry.callee.kind === 'function' ? entry.callee : {};
      if (!definitions || side.modeOf(entry) === '') return [];
      const hasProxy = (name: string): boolean =>
        side.database.functions.some((other) => other.name === name && /S|^P$/.test(side.modeOf(other)));
      return side.name === 'target' || definitions.needs.every(hasProxy) ? definitions.names : [];
    }),
  );
  const wanted = 'SR_C99_INLINE && !defined(SR_STANDALONE)';
  return {
    // Weak, since one of the user's files may have them too.
    before: conditional(
      `${wanted} && SR_MAY_BE_MISSING`,
      [...names].map((name) => `#pragma weak ${name}`),
    ),
    after: conditional(
      wanted,
      [...names].map((name) => `extern __typeof__(${name}) ${name};`),
    ),
  };
}

function entryPoints({ options, module, variables }: Side, first: Lines): Lines {
  const entry = (name: string, statement: string): Lines => [
    `void ${options.name}${name}(void)`,
    '{',
    ...first,
    statement,
    '}',
  ];
  const [serve, poll] = variables ? ['srServeVariables', 'srPollVariables'] : ['srStubThread', 'srPoll'];
  const args = variables ? `&${module}, &${variables}` : `&${module}`;
  return paragraphs(entry('IMStubThread', `${serve}(${args});`), entry('IMPoll', `${poll}(${args});`));
}

export function sourceLines(side: Side, hashes: WireHashes, files: FileNames): Lines {
  const { database, options } = side;
  const isTarget = side.name === 'target';
  const module = moduleLines(side, hashes);
  const includes = userIncludes(database, options);
  const inlines = inlineDefinitions(side);
  const wraps = isTarget && wrappedIn(database, options).length > 0;
  const body = joinParagraphs([
    [
      '#include "srim.h"',
      ...(side.routines.sharing.state ? ['#include "srshared.h"'] : []),
      ...(side.variables ? ['#include "srvariable.h"'] : []),
      ...(database.testUnits.length > 0 ? ['#include "srtest.h"'] : []),
      ...(isTarget ? [`#include "${files.entry}"`] : []),
    ],
    conditional('SR_VERSION != 1 || !defined(SR_CHECKED)', [
      '#error "The runtime and this file come from different releases: generate both again."',
    ]),
    conditional(
      'defined(__GNUC__)',
      QUIETED.map((warning) => `#pragma GCC diagnostic ignored "-W${warning}"`),
    ),
    heapAllocator(side.routines),
    inlines.before,
    isTarget
      ? includes
      : conditional('defined(SR_STANDALONE)', [`#include "${files.standalone}"`, '#else', ...includes]),
    database.shadowingMacros.map((name) => `#undef ${name}`),
    inlines.after,
    ownTypes(side),
    wraps ? wrappingLines(side, files) : [],
    side.declarations,
    optionalLines(side),
    side.routines.lines(),
    ...side.served,
    module,
    ...side.calling,
    isTarget ? entryPoints(side, wraps ? [`${linkCheck(options)}();`] : []) : [],
  ]);
  if (!isTarget) return paragraphs(banner(database, "The host's side of the IM"), body);
  const disabled = ['/* C allows no empty file. */', `typedef int ${side.names.prefix}disabled;`];
  return paragraphs(banner(database, 'The Intercept Module'), [`#if ${ENABLED}`], body, [
    '#else',
    ...disabled,
    '#endif',
  ]);
}
