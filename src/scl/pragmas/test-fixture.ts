/** scl_test_setup and scl_test_teardown: what runs just before, or just after, each test of a unit. */
import type { RecordType } from '../../c';
import { recordOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { CapturedTestUnit, Routine } from '../model';
import { unquoted } from '../reading/arguments';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { testMembers } from './test-cclass';
import { testMethods } from './test-class';
import { resultOf, takesNothing } from './test-unit';

export const sclTestSetup = defineFixture('setup', 'before');
export const sclTestTeardown = defineFixture('teardown', 'after');

function defineFixture(role: 'setup' | 'teardown', when: string): PragmaDefinition {
  return {
    name: `scl_test_${role}`,
    role: 'capture',
    summary: `Names what runs just ${when} each test of a unit.`,
    form: [
      { role: 'unit', kind: 'interface' },
      { role: 'name', kind: 'member' },
    ],
    read(args, reader) {
      const unit = findUnit(args.get('unit'), reader);
      reader.pragma.subject = unit.name;
      const earlier = unit[role];
      if (earlier) refuse('FIX-2', args.get('name').span, `'${unit.name}' has a ${role} already: '${earlier.name}'.`);
      const fixture = readFixture(unit, args.get('name'), reader);
      unit[role] = fixture;
      unit.tests = unit.tests.filter(({ name }) => name !== fixture.name);
    },
  };
}

function findUnit(argument: Argument, { program, scope }: Reader): CapturedTestUnit {
  const name = unquoted(argument);
  const parsed = scope.parseType(scope.tokenize(name));
  const record = parsed.ok ? recordOf(parsed.value) : undefined;
  const units = program.interfaces.filter((each) => each.kind === 'test');
  const unit =
    units.find((each) => each.name === name) ?? units.find(({ form }) => 'record' in form && form.record === record);
  return unit ?? refuse('FIX-1', argument.span, `No earlier pragma captures a test unit '${name}'.`);
}

function readFixture({ form, tests, name: unit }: CapturedTestUnit, argument: Argument, reader: Reader): Routine {
  const { span } = argument;
  const name = reader.name(argument);
  if (form.kind !== 'list') {
    const routines = form.kind === 'class' ? withInherited(form.record, reader) : testMembers(form.record, reader);
    const what = form.kind === 'class' ? 'public method' : 'function pointer';
    const found = routines.find((each) => each.name === name);
    return found ?? refuse('FIX-3', span, `'${unit}' has no ${what} '${name}' with the signature of a test.`);
  }
  const { qualifiedName, type, loc, external, overloads } = reader.function(argument, 'FIX-3');
  const result = external && !overloads && takesNothing(type) && resultOf(type, reader);
  if (!result) refuse('FIX-3', span, `'${name}' must be external, take no parameters, and return void or an integer.`);
  if (tests.some((test) => test.name === qualifiedName))
    refuse('FIX-3', span, `'${name}' is a test of '${unit}' itself.`);
  return { name: qualifiedName, result, loc };
}

function withInherited(record: RecordType, reader: Reader): Routine[] {
  const bases = record.bases.flatMap(({ type, access }) => (access === 'public' && recordOf(type)) || []);
  return [...testMethods(record, reader), ...bases.flatMap((base) => withInherited(base, reader))];
}
