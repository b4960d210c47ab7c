/** Test units: a function for each that runs its tests, and the stub or proxy of that function. */
import type { FunctionInterface, TestRoutine, TestUnit } from '../../database/database';
import { Body } from '../c/body';
import { type Lines, when } from '../c/code';
import { enableTracing } from './interceptor';
import { proxy } from './proxy';
import { type Side, sourceComment } from './side';
import { addStub } from './stub';

/** Not the unit's own name, which its struct or class has. */
export const runnerName = ({ name }: { name: string }): string => `${name.replace(/\W+/g, '_')}_run`;

const isMissing = (name: string): string => `SR_MISSING(srFunction, ${name})`;

function runner(side: Side, unit: TestUnit, entry: FunctionInterface): Lines {
  const { form } = unit;
  const body = new Body(side.names.prefix);
  const self = `${side.names.prefix}self`;
  const parameters = side.parameterNames(entry);
  const catches = side.database.language === 'c++' && !side.options.suppressExceptionHandling;
  const guarded = (lines: Lines): Lines =>
    catches && lines.length > 0 ? ['SR_TRY {', ...lines, '} SR_TEST_CATCH'] : lines;
  const callOf = ({ name }: TestRoutine): string =>
    form.kind === 'list' ? `${name}()` : `${self}.${name}(${form.kind === 'cclass' ? `&${self}` : ''})`;
  const ifDefined = ({ name }: TestRoutine, statement: string): Lines =>
    form.kind === 'list'
      ? [
          `if (${isMissing(name)}) srTestEmit(srTO_FAILURE, "", 0, 0, "${name} is declared weak and defined nowhere");`,
          `else ${statement}`,
        ]
      : [statement];
  const fixture = (routine?: TestRoutine): Lines => {
    if (!routine) return [];
    const statement = `${callOf(routine)};`;
    return form.kind === 'cclass' ? when(`${self}.${routine.name}`, [statement]) : ifDefined(routine, statement);
  };
  const test = (routine: TestRoutine, index: number): Lines => {
    const verdict =
      routine.result === 'void'
        ? callOf(routine)
        : `srTestReturned(${callOf(routine)}${routine.result === 'bool' ? '' : ' == 0'})`;
    const run =
      form.kind === 'cclass'
        ? when(`srTestIsThere(${self}.${routine.name} != 0)`, [`${verdict};`])
        : ifDefined(routine, `${verdict};`);
    return when(`srTestBegin(${index})`, [
      ...guarded([...fixture(unit.setup), ...run]),
      ...guarded(fixture(unit.teardown)),
      'srTestEnd();',
    ]);
  };

  const construction: Lines = [];
  if (form.kind === 'class')
    construction.push(`${form.type} ${self}${parameters.length > 0 ? `(${parameters.join(', ')})` : ''};`);
  if (form.kind === 'cclass') {
    body.declare(`${form.type} ${self}`);
    construction.push(`srZero(&${self}, sizeof ${self});`, `${form.init}(${[`&${self}`, ...parameters].join(', ')});`);
  }
  return body.define(side.types.prototype(side.typeOf(entry), runnerName(unit), parameters), [
    'srTestBeginUnit();',
    ...construction,
    ...unit.tests.flatMap(test),
    ...(form.kind === 'cclass' && form.deinit ? [`${form.deinit}(&${self});`] : []),
    'return srTestEndUnit();',
  ]);
}

export function addTestUnit(side: Side, unit: TestUnit, entry: FunctionInterface): void {
  if (side.modeOf(entry) === '') return;
  const prototype = (names?: string[]): string => side.types.prototype(side.typeOf(entry), runnerName(unit), names);
  side.declarations.push(`SR_EXTERN_C ${prototype()};`);
  if (side.name === 'host') {
    side.calling.push(proxy(side, entry, prototype));
    return;
  }
  side.served.push([sourceComment('The test unit', unit), ...runner(side, unit, entry)]);
  const { form } = unit;
  const needed = form.kind === 'cclass' ? [form.init, form.deinit ?? []].flat() : [];
  addStub(side, entry, () => ({ name: runnerName(unit), checks: needed.map((name) => side.failIf(isMissing(name))) }));
  enableTracing(side);
  side.serveOnce('SR_ID(srOP_PARAMETERS, 0)', `srServeParameters(${side.call});`);
  side.slots.push({ name: 'the parameters of tests', amount: { expression: 'SR_TEXT_SIZE', bytes: 128 } });
}
