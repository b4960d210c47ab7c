/** Interceptors: they stand between a caller and a function on the target, for doubles, overrides and traces. */
import type { FunctionInterface, Interception } from '../../database/database';
import { asTraced } from '../../wire/calls';
import { conditional, inNamespaceOf, type Lines, lastName, paragraphs, when } from '../c/code';
import type { CTypes, FunctionType } from '../c/types';
import { isWrappable } from '../options';
import { Frame } from './frame';
import { ending, remoteCall, returnedStorage } from './proxy';
import { type Side, sourceComment } from './side';
import { addStub, calleeFound } from './stub';
import { isWeak, wrappedSymbol } from './wrapping';

/** The names that the IM shares with the user's files through its prototype header. */
export function interceptionNames(name: string): Record<'mangled' | 'double' | 'real' | 'type', string> {
  const last = lastName(name);
  return {
    mangled: `${name.slice(0, -last.length)}__im_${last}`,
    double: `__imDouble_${last}`,
    real: `__imReal_${last}`,
    type: `__imType_${last}`,
  };
}

export function interceptionOf({ callee }: FunctionInterface): Interception | undefined {
  return callee.kind === 'function' ? callee.interception : undefined;
}

/** The function that callers reach, and the one that does the work. */
export function interceptionRoles(
  { types }: Side,
  entry: FunctionInterface,
): { interceptor: string; original: string } {
  if (isWrappable(entry)) {
    const symbol = wrappedSymbol(types, entry);
    return { interceptor: `SR_WRAPPER(${symbol})`, original: `SR_WRAPPED(${symbol})` };
  }
  const { mangled } = interceptionNames(entry.name);
  const atDefinition = interceptionOf(entry)?.context === 'DEFINITION';
  return { interceptor: atDefinition ? entry.name : mangled, original: atDefinition ? mangled : entry.name };
}

/** Declares a function with the entry's prototype and linkage, as `name`. */
export function declareLike(types: CTypes, entry: FunctionInterface, name: string, externC = 'SR_EXTERN_C '): Lines {
  const isC = entry.callee.kind !== 'function' || entry.callee.linkage === 'C';
  return inNamespaceOf(name, [
    `${isC ? externC : ''}${types.prototype(types.at(entry.type) as FunctionType, lastName(name))};`,
  ]);
}

const declareWeak = (side: Side, entry: FunctionInterface, name = entry.name): Lines =>
  inNamespaceOf(name, [`SR_WEAK ${side.types.prototype(side.typeOf(entry), lastName(name))};`]);

/** The result goes to the host and back by itself: with no output, and no change to who owns what. */
function isAmendable(side: Side, entry: FunctionInterface): boolean {
  const { returns, parameters } = entry;
  if (side.typeOf(entry).noreturn) return false;
  if (returns === undefined) return true;
  const mayChange = (index: number): boolean => {
    const node = parameters.at(index)?.node;
    return node !== undefined && (side.shape.holdsOuts(node) || side.ownedHolders.has(node));
  };
  return !side.ownedHolders.has(returns) && !side.shape.needsOf(returns).some(mayChange);
}

/** The statements that send a call to its double, to the host or to the original. */
function route(side: Side, entry: FunctionInterface, frame: Frame, statics: Lines): Lines {
  const { double } = interceptionNames(entry.name);
  const { types } = side;
  const chosen = frame.body.local('function', (name) => types.declare(types.pointerTo(entry.type), name));
  const choose = `${chosen} = (${side.pointerTypeOf(entry)})${double};`;
  const { original } = interceptionRoles(side, entry);
  const { result } = frame;
  const local = [
    `if (!${chosen}) ${chosen} = ${original};`,
    ...when(`${side.isMissing(entry, original)} && !${chosen}`, [
      `srMissing("${entry.name}");`,
      ...(result ? [`srZero(&${result}, sizeof ${result});`, ...frame.returnStatement] : ['return;']),
    ]),
    ...frame.invoke(chosen),
  ];
  if (!side.modeOf(entry).includes('P')) return [...frame.declareResult(false), choose, ...local];

  const flag = side.names.global(entry.name, 'overridden');
  side.declarations.push(`static srOverrideFlag ${flag};`);
  side.controls.push({
    id: `SR_ID(srOP_OVERRIDE, ${entry.suid})`,
    lines: [`srServeOverride(${side.call}, &${flag});`],
  });
  const returnIn = returnedStorage(side, entry, frame);
  const remote = [
    ...frame.declareResult(true),
    ...remoteCall(side, entry, frame, statics, { returnIn }),
    `if (srEndOverride(${side.call}, &${flag})) return${frame.result ? ` ${frame.result}` : ''};`,
  ];
  const overridden = `!${chosen} && srOverridden(&${flag})`;
  if (!isAmendable(side, entry)) return [choose, ...when(overridden, remote), ...local];

  const { call } = side;
  const [amendment, id] = [frame.body.local('amendment', 'int'), `SR_ID(srOP_AMEND, ${entry.suid})`];
  side.controls.push({ id, lines: [`(void)srRun(${call});`] });
  return [
    choose,
    `${amendment} = 0;`,
    ...when(overridden, [...remote, `${amendment} = SR_AMENDMENT(${call});`]),
    ...local,
    ...when(amendment, [
      `srBegin(${call}, &${side.module}, ${id}, "${entry.name}");`,
      ...returnIn,
      `while (srAttempt(${call})) {`,
      `srPutByte(${call}, ${amendment});`,
      ...frame.resultAlone('put'),
      '}',
      ...when(`srOk(${call})`, frame.resultAlone('get')),
      `(void)srEndOverride(${call}, &${flag});`,
    ]),
  ];
}

function traced(side: Side, entry: FunctionInterface, frame: Frame, callee: string): Lines {
  const { call } = side;
  const event = (kind: string, payload: Lines): Lines =>
    when(`srOpenEvent(${call}, ${kind})`, [...payload, `srCloseEvent(${call});`]);
  enableTracing(side);
  return [
    ...frame.declareResult(false),
    `srBeginTrace(${call}, ${entry.suid});`,
    ...frame.declareCall(side.memory.of(asTraced(side.database, entry)).notes),
    ...event('srEVENT_CALL', frame.command('put')),
    ...frame.invoke(callee),
    ...event('srEVENT_RETURN', frame.response('put')),
  ];
}

export function enableTracing(side: Side): void {
  side.serveOnce('SR_ID(srOP_TRACE, 0)', `srServeTrace(${side.call});`);
}

/** Declares the names that the user's headers lack. The definition that may be missing has one of them. */
function declareRoles(side: Side, entry: FunctionInterface): Lines {
  const { interceptor, original } = interceptionRoles(side, entry);
  const prototype = (name: string): string => side.types.prototype(side.typeOf(entry), name);
  const weak = original !== entry.name && isWeak(entry);
  return [
    ...(isWrappable(entry)
      ? [`SR_EXTERN_C SR_KEEP ${prototype(interceptor)};`, `SR_EXTERN_C ${prototype(original)};`]
      : declareLike(side.types, entry, interceptionNames(entry.name).mangled)),
    ...conditional('SR_MAY_BE_MISSING', weak ? declareWeak(side, entry, original) : []),
  ];
}

export function addInterceptor(side: Side, entry: FunctionInterface): void {
  const { double, real } = interceptionNames(entry.name);
  const { interceptor, original } = interceptionRoles(side, entry);
  const type = side.typeOf(entry);
  const mode = side.modeOf(entry);
  const variables = [`void (*volatile ${double})(void)`, `void (*const ${real})(void)`];
  side.declarations.push(...declareRoles(side, entry), ...variables.map((variable) => `SR_EXTERN_C ${variable};`));
  const statics = [`${variables[0]};`, `${variables[1]} = (srFunction)${original};`];

  let frame = new Frame(side, entry);
  let statements = route(side, entry, frame, statics);
  let routing: Lines = [];
  if (mode.includes('T') || type.noreturn) {
    const name = side.names.global(entry.name, 'route');
    routing = frame.body.define(`static ${side.types.prototype(type, name, frame.arguments)}`, [
      ...statements,
      ...frame.returnStatement,
    ]);
    frame = new Frame(side, asTraced(side.database, entry));
    statements = mode.includes('T')
      ? traced(side, entry, frame, name)
      : [...frame.declareResult(false), ...frame.invoke(name)];
  }
  const definition = frame.body.define(side.types.prototype(type, interceptor, frame.arguments), [
    ...statements,
    ...ending(side, entry, frame),
  ]);
  side.calling.push(paragraphs([sourceComment(`Mode ${mode} for`, entry), ...statics], routing, definition));
}

export const overrideSetter = (name: string): string => `__imOverride_${lastName(name)}`;

/** The host's half of mode `PI`. A host program that defines the function itself takes its calls from the start. */
export function addOverride(side: Side, entry: FunctionInterface): void {
  const { call, names, module } = side;
  const inForce = names.global(entry.name, 'override');
  const variable = `static srOverride ${inForce}`;
  const hasProxy = side.modeOf(entry).includes('S');
  side.declarations.push(
    ...(hasProxy
      ? [`${variable};`]
      : conditional('SR_MAY_BE_MISSING', [
          ...declareWeak(side, entry),
          `${variable} = {(srFunction)${entry.name}, 0, 0};`,
          '#else',
          `${variable};`,
        ])),
  );
  addStub(side, entry, (frame) => {
    const callee = calleeFound(side, entry, frame, `srOverrideInForce(&${inForce})`);
    return { ...callee, checks: [`srCheck(${call}, ${callee.name} != 0, srERR_UNKNOWN);`] };
  });
  side.greeting.push(`if (srOverrideInForce(&${inForce})) srAnnounceOverride(&${module}, ${entry.suid});`);
  const signature = `srStatus ${overrideSetter(entry.name)}(srFunction ${names.prefix}function)`;
  side.calling.push([
    `SR_EXTERN_C ${signature};`,
    signature,
    '{',
    `return srSetOverride(&${module}, ${entry.suid}, &${inForce}, ${names.prefix}function);`,
    '}',
  ]);
}
