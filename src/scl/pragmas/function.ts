/** scl_function and scl_func capture a function; the second also fixes its SUID. */
import { type FunctionDecl, type FunctionType, note, type Span } from '../../c';
import { functionRoot } from '../fields/root';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { InterceptionChoice } from '../model';
import { isIdentifier, isQuoted, unquoted } from '../reading/arguments';
import type { PragmaDefinition, Slot } from '../reading/form';
import type { Arguments } from '../reading/matching';
import type { Reader } from '../reading/reader';

export const LARGEST_SUID = 2 ** 24 - 1;
const CONTEXTS = ['REFERENCE', 'DEFINITION'] as const;
const MANGLINGS = ['IMPLICIT', 'EXPLICIT'] as const;
const DEFAULT_GROUP = 'STRIDE_TEST_GROUP';

const FORM: Slot[] = [
  { role: 'name', kind: 'function' },
  { role: 'context', kind: 'keyword', keywords: CONTEXTS, optional: true },
  { role: 'mangling', kind: 'keyword', keywords: MANGLINGS, optional: true },
  { role: 'group', kind: 'name', optional: true },
];

export const sclFunction: PragmaDefinition = {
  name: 'scl_function',
  role: 'capture',
  summary: 'Captures a function, so that it can be called remotely. A context also makes it interceptable.',
  form: FORM,
  read: capture,
};

export const sclFunc: PragmaDefinition = {
  name: 'scl_func',
  role: 'capture',
  summary: 'Captures a function under a fixed number, its SUID.',
  form: [{ role: 'suid', kind: 'constant' }, ...FORM],
  read: capture,
};

function capture(args: Arguments, reader: Reader): void {
  const { pragma, program } = reader;
  const { span } = args.get('name');
  const declaration = reader.function(args.get('name'), 'FUNC-1');
  const name = declaration.qualifiedName;
  pragma.subject = name;
  const suidArgument = args.optional('suid');
  const suid = suidArgument && reader.positive(suidArgument, 'FUNC-3', 'A SUID', LARGEST_SUID);
  const interception = readInterception(args, reader);

  const earlier = program.named(name);
  if (earlier) {
    const notes = [note(earlier.pragma.span, 'It is captured here.')];
    if (earlier.kind === 'message') refuse('MSG-3', span, `A message is named '${name}' too.`, { notes });
    if (earlier.kind === 'test') refuse('TEST-2', span, `A test unit is named '${name}' too.`, { notes });
    refuse('FUNC-2', span, `'${name}' is captured twice.`, { notes });
  }
  checkLinkage(declaration, interception !== undefined, span);
  // The host can call a variadic function, or at least link it. Nothing can pass its arguments on.
  checkPrototype(
    {
      ...declaration.type,
      variadic: declaration.type.variadic && (!!interception || declaration.type.parameters.length === 0),
    },
    name,
    span,
    reader,
  );
  const root = functionRoot(declaration);
  const { loc } = declaration;
  program.capture({ kind: 'function', name, pragma, loc, root, declaration, suid, interception }, suidArgument?.span);
}

function readInterception(args: Arguments, reader: Reader): InterceptionChoice | undefined {
  const given = args.optional('context');
  if (!given) return undefined;
  const context = reader.keyword(given, CONTEXTS, 'FUNC-5', 'context');
  let mangling = args.optional('mangling');
  let group = args.optional('group');
  if (mangling && !group && isGroup(mangling)) {
    [mangling, group] = [undefined, mangling];
    Object.assign(reader.pragma.roles, { mangling: [], group: [unquoted(group)] });
  }
  if (group && !isIdentifier(unquoted(group))) {
    refuse('FUNC-5', group.span, `A group becomes a macro, so it must be an identifier: '${unquoted(group)}' is not.`);
  }
  return {
    context,
    mangling: mangling ? reader.keyword(mangling, MANGLINGS, 'FUNC-5', 'kind of mangling') : 'IMPLICIT',
    group: group ? unquoted(group) : DEFAULT_GROUP,
  };
}

/** A group may follow the context directly. */
function isGroup(argument: Argument): boolean {
  const word = unquoted(argument).toUpperCase();
  return (isQuoted(argument) || isIdentifier(word)) && !MANGLINGS.some((keyword) => keyword === word);
}

function checkLinkage(declaration: FunctionDecl, intercepted: boolean, span: Span): void {
  const { qualifiedName: name, external, inline, hasBody, overloads, method, deleted } = declaration;
  const fail = (reason: string): never => refuse('FUNC-1', span, `'${name}' cannot be captured: ${reason}.`);
  if (method) fail('it is a method. Capture a function that calls it');
  if (deleted) fail('it is deleted');
  if (overloads)
    fail('it is overloaded, so its name does not say which one is meant. Capture a function that calls it');
  if (!external && !hasBody) fail('it is static, and its body is not in the header');
  if (intercepted && hasBody && (inline || !external))
    fail(`it is ${external ? 'inline' : 'static'}, so calls to it cannot be intercepted`);
}

/** For all that is called across the link. */
export function checkPrototype(type: FunctionType, name: string, span: Span, reader: Reader): void {
  if (type.variadic) {
    refuse('TYPE-1', span, `'${name}' takes a variable number of arguments. Use a wrapper whose arguments are fixed.`);
  }
  if (!type.prototyped) reader.warn('TYPE-5', span, `'${name}' has no prototype, and is read as '${name}(void)'.`);
}
