/** What the three kinds of test unit have in common. */
import { type FunctionDecl, type FunctionType, isInteger, isVoid, note, type Span } from '../../c';
import { interfaceKey, interfaceRoot, type Root, signature } from '../fields/root';
import { isBasic, parameterNames } from '../fields/type-facts';
import { type RuleId, refuse, replaceText } from '../language/rules';
import type { CapturedTestUnit, Routine } from '../model';
import type { Reader } from '../reading/reader';

/** Undefined if a test cannot return that. */
export function resultOf({ returns }: FunctionType, { program }: Reader): Routine['result'] | undefined {
  if (isVoid(returns)) return 'void';
  if (isBasic(returns, '_Bool')) return program.unit.options.language === 'c++' ? 'bool' : undefined;
  return isInteger(returns) ? 'integer' : undefined;
}

export function takesNothing({ parameters, variadic }: FunctionType): boolean {
  return parameters.length === 0 && !variadic;
}

export function requireTestHeader({ program: { unit }, pragma }: Reader): void {
  const header = unit.files.find(({ path }) => /(^|\/)srtest\.h$/i.test(path));
  const { span, source } = pragma;
  if (header && (header.includedBy.length === 0 || header.includedBy.some(({ loc }) => loc <= source.loc))) return;
  const fixes = source.operator
    ? []
    : [replaceText('Include srtest.h', { ...span, end: span.start }, '#include <srtest.h>\n')];
  refuse('TEST-1', span, `'${pragma.name}' needs '#include <srtest.h>' before it.`, { fixes });
}

/** The host supplies the parameters of `maker`, from the one at `first` on. Qualifiers on `maker` apply to them. */
export function unitRoot(name: string, reader: Reader, maker?: FunctionDecl, first = 0): Root {
  const names = maker ? parameterNames(maker.type) : [];
  const parameters = (maker?.type.parameters ?? []).map((each, index) => ({ ...each, name: names[index] }));
  const root = interfaceRoot('test', name, signature(parameters.slice(first)), maker?.loc ?? reader.pragma.span);
  return maker ? { ...root, key: interfaceKey(maker.qualifiedName) } : root;
}

export function captureUnit(unit: CapturedTestUnit, span: Span, reader: Reader): void {
  const { name } = unit;
  const other = reader.program.named(name);
  if (other || reader.program.unit.scope.lookup(name)?.kind === 'function') {
    const notes = other ? [note(other.pragma.span, 'It is captured here.')] : [];
    refuse('TEST-2', span, `'${name}' is the name of ${other?.kind === 'test' ? 'another test unit' : 'a function'}.`, {
      notes,
    });
  }
  reader.pragma.subject = name;
  reader.program.capture(unit);
}

/** A class's fixtures are taken out of its tests, so only at the end is it known whether any are left. */
export function requireTests(unit: CapturedTestUnit, code: RuleId, span: Span, what: string, reader: Reader): void {
  reader.later(() => {
    if (unit.tests.length === 0) refuse(code, span, `'${unit.name}' has no tests. A test is ${what}.`);
  });
}
