/** scl_test_cclass: the function pointers of a struct are the tests of a unit. */
import { type FunctionDecl, isVoid, note, type RecordType } from '../../c';
import { recordOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { CapturedTestUnit, Routine } from '../model';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { functionMembers, takesSelf } from './brew-class';
import { captureUnit, requireTestHeader, requireTests, resultOf, unitRoot } from './test-unit';

export const sclTestCclass: PragmaDefinition = {
  name: 'scl_test_cclass',
  role: 'capture',
  summary: 'Captures a struct as a test unit. Its function pointers are the tests, and init fills them in.',
  form: [
    { role: 'type', kind: 'type' },
    { role: 'init', kind: 'function' },
    { role: 'deinit', kind: 'function', optional: true },
  ],
  read(args, reader) {
    const { pragma, program } = reader;
    const { span, text } = args.get('type');
    pragma.subject = text;
    requireTestHeader(reader);
    const type = reader.type(args.get('type'), 'TCC-1');
    const record = recordOf(type);
    const isNested = record?.parent && program.unit.options.language === 'c++';
    if (record?.kind !== 'struct' || !record.complete || !record.pod || isNested || !('name' in type)) {
      refuse('TCC-1', span, `'${text}' is not a complete struct of plain data at file or namespace scope.`);
    }
    const first = program.namedRecords.get(record);
    if (first && first !== pragma) {
      const notes = [note(first.span, `'${first.name}' names it here.`)];
      refuse('TCC-2', span, `An earlier pragma names '${text}'. This one must be the first.`, { notes });
    }

    const init = readLifecycle(args.get('init'), record, 'TCC-4', reader);
    const last = args.optional('deinit');
    const deinit = last && readLifecycle(last, record, 'TCC-5', reader);
    if (last && deinit && deinit.type.parameters.length > 1) {
      refuse('TCC-5', last.span, `'${deinit.name}' must take only the pointer to '${text}'.`);
    }
    const { name } = type;
    const form = { kind: 'cclass', record, init, deinit } as const;
    const tests = testMembers(record, reader);
    const unit: CapturedTestUnit = {
      kind: 'test',
      name,
      pragma,
      loc: record.loc,
      // In a specifier the unit's name is the struct, so its parameters go by the init function.
      root: unitRoot(init.qualifiedName, reader, init, 1),
      form,
      tests,
    };
    captureUnit(unit, span, reader);
    requireTests(
      unit,
      'TCC-3',
      span,
      'a function pointer that takes only a pointer to the struct, and returns void or an integer',
      reader,
    );
  },
};

export function testMembers(record: RecordType, reader: Reader): Routine[] {
  return functionMembers(record).flatMap(({ name, type, loc }) => {
    const result = takesSelf(type, record) && type.parameters.length === 1 && !type.variadic && resultOf(type, reader);
    return result ? { name, result, loc } : [];
  });
}

function readLifecycle(argument: Argument, record: RecordType, code: 'TCC-4' | 'TCC-5', reader: Reader): FunctionDecl {
  const { span } = argument;
  if (!reader.scope.lookup(reader.name(argument)))
    refuse(code, span, `No function '${argument.text}' is declared before this pragma.`);
  const declaration = reader.function(argument, code);
  const { qualifiedName: name, type } = declaration;
  if (!takesSelf(type, record) || type.variadic) {
    refuse(code, span, `'${name}' must take a pointer to the struct first, and a fixed number of arguments.`);
  }
  if (!isVoid(type.returns)) refuse('TCC-5', span, `'${name}' must return void.`);
  reader.later(() => {
    const other = reader.program.named(name);
    if (!other) return;
    const notes = [note(other.pragma.span, 'It is captured here.')];
    refuse('TCC-5', span, `'${name}' belongs to a test unit, so it cannot be captured by itself.`, { notes });
  });
  return declaration;
}
