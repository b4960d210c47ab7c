/** scl_ptr_flist: the functions that a function pointer may hold. */
import { compatibleTypes, type FunctionType, printType } from '../../c';
import { interfaceRoot } from '../fields/root';
import { calleeOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { addPragmas, refuse } from '../language/rules';
import { isIdentifier, isQuoted, unquoted } from '../reading/arguments';
import type { PragmaDefinition } from '../reading/form';
import type { Target } from '../reading/matching';
import { type Reader, typeClause } from '../reading/reader';
import { checkPrototype } from './function';

export const sclPtrFlist: PragmaDefinition = {
  name: 'scl_ptr_flist',
  role: 'qualifier',
  summary: 'Lists the captured functions that a function pointer may hold. A quoted name stands for any function.',
  form: [
    { role: 'target', kind: 'target' },
    { role: 'candidates', kind: 'function', repeats: true },
  ],
  suits: ({ type }) => calleeOf(type) !== undefined,
  read(args, reader) {
    const { target } = args;
    const type = calleeOf(target.field.type);
    if (!type)
      refuse('FLIST-1', target.span, `Candidates need a pointer to a function, but ${typeClause(target.field)}.`);
    const candidates = args.all('candidates');
    const quoted = candidates.find(isQuoted);
    if (!quoted) {
      reader.qualify(target, 'callees', { kind: 'listed', names: readCandidates(candidates, type, reader) });
    } else if (candidates.length > 1) {
      refuse('FLIST-4', quoted.span, 'A quoted name stands for any function, so it takes no other candidates.');
    } else declareCallback(target, quoted, type, reader);
  },
};

function readCandidates(candidates: Argument[], type: FunctionType, reader: Reader): string[] {
  const names: string[] = [];
  for (const argument of candidates) {
    const { span } = argument;
    const { qualifiedName: name, type: own } = reader.function(argument, 'FLIST-2');
    if (reader.program.named(name)?.kind !== 'function') {
      const isCapturedLater = reader.program.unit.pragmas.some((each) => {
        return /^scl_func(tion)?$/.test(each.name) && each.tokens.some(({ text }) => text === argument.text);
      });
      const fixes = isCapturedLater ? [] : [addPragmas(`Capture '${name}'`, `scl_function(${name})`)];
      refuse('FLIST-2', span, `'${name}' must be captured before it is listed.`, { fixes });
    }
    if (names.includes(name)) refuse('FLIST-3', span, `'${name}' is listed twice.`);
    if (!compatibleTypes(own, type) || own.parameters.length !== type.parameters.length) {
      refuse('FLIST-3', span, `'${name}' has type '${printType(own)}', but the pointer needs '${printType(type)}'.`);
    }
    names.push(name);
  }
  return names;
}

function declareCallback(target: Target, argument: Argument, type: FunctionType, reader: Reader): void {
  const { pragma, program } = reader;
  const name = unquoted(argument);
  const callees = { kind: 'any', name } as const;
  pragma.subject = name;
  if (reader.repeats(target.field, 'callees', callees)) return;
  if (!isIdentifier(name))
    refuse('FLIST-4', argument.span, `The callback's name must be an identifier: '${name}' is not.`);
  if (reader.isTaken(name)) refuse('FLIST-4', argument.span, `The name '${name}' is in use. Choose another.`);
  if (type.variadic) refuse('FLIST-4', argument.span, 'A callback cannot take a variable number of arguments.');
  checkPrototype(type, name, argument.span, reader);
  reader.qualify(target, 'callees', callees);
  program.capture({ kind: 'callback', name, pragma, root: interfaceRoot('function', name, type, pragma.span) });
}
