/** scl_test_flist: free functions are the tests of a unit. */
import { type FunctionDecl, note, printType, type Span } from '../../c';
import { interfaceKey } from '../fields/root';
import { recordOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { CapturedTestUnit, Routine } from '../model';
import { isIdentifier, unquoted } from '../reading/arguments';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { captureUnit, requireTestHeader, resultOf, takesNothing, unitRoot } from './test-unit';

export const sclTestFlist: PragmaDefinition = {
  name: 'scl_test_flist',
  role: 'capture',
  summary: 'Captures a test unit whose tests are the listed functions.',
  form: [
    { role: 'unit', kind: 'name' },
    { role: 'tests', kind: 'function', repeats: true, missing: 'TLIST-2' },
  ],
  read(args, reader) {
    const { pragma } = reader;
    const { span } = args.get('unit');
    const name = unquoted(args.get('unit'));
    pragma.subject = name;
    requireTestHeader(reader);
    if (!isIdentifier(name))
      refuse('TLIST-1', span, `A unit's name is an identifier, without spaces: '${name}' is not.`);

    const given = args.all('tests');
    const tests = given.map((argument) => readTest(argument, reader));
    const repeated = tests.findIndex((test, index) => tests.findIndex((each) => each.name === test.name) < index);
    if (repeated >= 0) refuse('TLIST-4', given[repeated].span, `'${tests[repeated].name}' is listed twice.`);
    const unit: CapturedTestUnit = {
      kind: 'test',
      name,
      pragma,
      root: unitRoot(name, reader),
      form: { kind: 'list' },
      tests,
    };
    captureUnit(unit, span, reader);
    for (const [index, test] of tests.entries())
      reader.later(() => checkUnclaimed(test.name, unit, given[index].span, reader));
  },
};

function readTest(argument: Argument, reader: Reader): Routine {
  const { span, text } = argument;
  const owner = /^(.+)::\s*\w+$/.exec(text)?.[1].trim();
  const scope = owner === undefined ? undefined : reader.scope.lookup(owner);
  const isMethod = scope && (scope.kind === 'typedef' || scope.kind === 'struct') && recordOf(scope);
  if (isMethod || /\boperator\b|</.test(text) || isTemplate(text, reader)) {
    refuse('TLIST-3', span, `'${text}' is a method, an operator or a template, not a plain function.`);
  }
  const declaration: FunctionDecl = reader.function(argument, 'TLIST-2');
  const { qualifiedName: name, type, loc } = declaration;
  if (declaration.overloads) refuse('TLIST-3', span, `'${name}' is overloaded.`);
  if (!declaration.external) refuse('TLIST-2', span, `'${name}' is static, so the generated code cannot call it.`);
  if (!takesNothing(type)) refuse('TLIST-2', span, `'${name}' has parameters, and a test has none.`);
  const result = resultOf(type, reader);
  if (!result) {
    refuse(
      'TEST-3',
      span,
      `A test returns void, an integer or, in C++, bool; '${name}' returns '${printType(type.returns)}'.`,
    );
  }
  return { name, result, loc };
}

/** The front end skips function templates, so only the text tells one from a name that is not declared. */
function isTemplate(name: string, { scope, program }: Reader): boolean {
  if (!isIdentifier(name) || scope.lookup(name)) return false;
  const declaration = new RegExp(`\\btemplate\\s*<[^;{}]*\\b${name}\\s*\\(`);
  return program.unit.files.some(({ system, text }) => !system && declaration.test(text));
}

function checkUnclaimed(name: string, unit: CapturedTestUnit, span: Span, { program }: Reader): void {
  const earlierUnits = program.interfaces.slice(0, program.interfaces.indexOf(unit));
  const listing = earlierUnits.find(
    (each) => each.kind === 'test' && each.form.kind === 'list' && each.tests.some((test) => test.name === name),
  );
  const other = (program.named(name) ?? listing ?? program.store.root(interfaceKey(name))?.below()[0])?.pragma;
  if (!other) return;
  const notes = [note(other.span, `'${other.name}' names it here.`)];
  refuse('TLIST-4', span, `'${name}' is a test, so no other pragma may capture or qualify it.`, { notes });
}
