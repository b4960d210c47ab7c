/** scl_test_class: the methods of a C++ class are the tests of a unit. */
import { decay, type FunctionDecl, printType, type RecordType, type Span } from '../../c';
import { recordOf, whyUnsendable } from '../fields/type-facts';
import { refuse } from '../language/rules';
import type { CapturedTestUnit, Routine } from '../model';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { captureUnit, requireTests, resultOf, takesNothing, unitRoot } from './test-unit';

export const sclTestClass: PragmaDefinition = {
  name: 'scl_test_class',
  role: 'capture',
  summary: 'Captures a C++ class as a test unit. Its public methods without parameters are the tests.',
  form: [{ role: 'type', kind: 'type' }],
  read(args, reader) {
    const { pragma, program } = reader;
    const { span, text } = args.get('type');
    pragma.subject = text;
    if (program.unit.options.language !== 'c++') {
      refuse(
        'TCLASS-1',
        pragma.span,
        "A test class needs C++. Compile as C++, or put the pragma under '#ifdef __cplusplus'.",
      );
    }
    const record = recordOf(reader.type(args.get('type'), 'TCLASS-2'));
    if (record?.kind !== 'struct' || !record.complete) {
      refuse('TCLASS-2', span, `'${text}' is not a complete class, or it is a template.`);
    }
    if (record.parent) refuse('TCLASS-2', span, `'${text}' is nested in another class.`);
    if (record.abstract) refuse('TCLASS-2', span, `'${text}' is abstract, so no object of it can be made.`);

    const name = record.name || text;
    const root = unitRoot(name, reader, constructorOf(record, span));
    const tests = testMethods(record, reader);
    const unit: CapturedTestUnit = {
      kind: 'test',
      name,
      pragma,
      loc: record.loc,
      root,
      form: { kind: 'class', record },
      tests,
    };
    captureUnit(unit, span, reader);
    requireTests(
      unit,
      'TCLASS-4',
      span,
      'a public method without parameters that returns void, bool or an integer',
      reader,
    );
  },
};

/** Those declared in the class itself. */
export function testMethods({ methods }: RecordType, reader: Reader): Routine[] {
  return methods.flatMap(({ name, type, loc, method, deleted }) => {
    const isCallable = method?.role === 'method' && method.access === 'public' && !method.static && !deleted;
    const result = isCallable && takesNothing(type) && resultOf(type, reader);
    return result ? { name, result, loc } : [];
  });
}

/** Undefined if it is implicit. */
function constructorOf({ methods, qualifiedName }: RecordType, span: Span): FunctionDecl | undefined {
  const declared = methods.filter(({ method }) => method?.role === 'constructor');
  const usable = declared.filter(({ method, deleted }) => method?.access === 'public' && !deleted);
  if (declared.length > 0 && usable.length !== 1) {
    refuse('TCLASS-3', span, `'${qualifiedName}' has ${usable.length} public constructors, and needs exactly one.`);
  }
  for (const { type } of usable[0]?.type.parameters ?? []) {
    const problem = whyUnsendable(decay(type));
    if (problem)
      refuse('TCLASS-3', span, `The host cannot give the constructor a '${printType(type, '', 'c++')}': ${problem}.`);
  }
  return usable[0];
}
