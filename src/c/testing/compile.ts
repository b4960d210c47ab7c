import { type CompileOptions, compileText, type Diagnostic, inspect, printPrototype, type Unit } from '..';
import { parseCompileArguments } from '../options/arguments';

export function options(flags: string): CompileOptions {
  return parseCompileArguments(flags.split(' ').filter(Boolean)).options;
}

export function compile(text: string, flags = '', others: Record<string, string | Uint8Array> = {}): Unit {
  return compileText(text, options(flags), others);
}

/** For text that must have no diagnostics. */
export function clean(text: string, flags = '', others: Record<string, string | Uint8Array> = {}): Unit {
  const unit = compile(text, flags, others);
  if (unit.diagnostics.length > 0)
    throw new Error(unit.diagnostics.map((each) => `${brief(each)} ${each.message}`).join('\n'));
  return unit;
}

export function brief({ line, column, code }: Diagnostic): string {
  return `${line}:${column} ${code}`;
}

/** Those of the user's files. */
export function prototypes(unit: Unit): string[] {
  return unit.functions
    .filter(({ loc }) => !unit.fileOf(loc)?.builtIn)
    .map((each) => printPrototype(each, unit.options.language));
}

/** `size/align`, then each member's offset in bits. */
export function layout(unit: Unit, name: string): string | undefined {
  const type = inspect([unit]).types.find((each) => each.name === name);
  return (
    type && [`${type.size}/${type.align}`, ...type.fields.map((field) => `${field.name}@${field.bitOffset}`)].join(' ')
  );
}

/** The value of an expression at the end of a unit, or why it has none. */
export function value({ scope }: Unit, text: string): number | string {
  const outcome = scope.evaluate(scope.tokenize(text));
  if (!outcome.ok) return outcome.message;
  return outcome.value.kind === 'string' ? outcome.value.value : Number(outcome.value.value);
}
