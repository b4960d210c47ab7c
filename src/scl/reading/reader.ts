/** What a pragma's definition uses to read its arguments and to record what they say. */
import {
  type Constant,
  type Declaration,
  type FunctionDecl,
  note,
  printType,
  type Scope,
  type Span,
  type Type,
} from '../../c';
import type { Field } from '../fields/field';
import type { Check, Properties, Property } from '../fields/settings';
import { pointeeOf, recordOf } from '../fields/type-facts';
import type { NamedValue } from '../language/payload';
import type { Argument, SclPragma } from '../language/pragma';
import { type Extras, type RuleId, refuse, replaceText, violation } from '../language/rules';
import { isQuoted, spell, unquoted } from './arguments';
import type { Target } from './matching';
import { didYouMean } from './nearest';
import type { Program } from './program';

/** No count or size may pass this, whatever the target. */
const LARGEST_COUNT = 2 ** 31 - 1;

/** Each compares a name with all that are declared, which is too slow for a thousand errors. */
const MOST_SUGGESTIONS = 20;

const SHAPES: Property[] = ['direction', 'sized', 'string', 'callees'];

export class Reader {
  readonly scope: Scope;

  constructor(
    readonly program: Program,
    readonly pragma: SclPragma,
  ) {
    this.scope = pragma.source.scope;
  }

  warn(code: RuleId, span: Span, message: string, extras?: Extras): void {
    this.program.diagnostics.push(violation(code, span, message, extras));
  }

  /** Runs a check once all pragmas are read. */
  later(check: () => void): void {
    this.program.deferred.push(check);
  }

  /** Refuses a name that is not in scope, and tells apart one that is declared too late. */
  undeclared(code: RuleId, name: string, span: Span, what: string, argument?: Argument): never {
    const { unit } = this.program;
    const tag = name.replace(/^(struct|union|enum|class) /, '');
    const late = unit.scope.lookup(name) ?? unit.scope.lookupTag(tag);
    if (late && !this.scope.lookupTag(tag)) {
      const notes = [note(unit.span(late.loc), `'${name}' is declared here.`)];
      refuse('GEN-2', span, `'${name}' is declared after this pragma. Move the pragma down.`, { notes });
    }
    const macro = argument?.tokens.find(({ text }) => this.scope.macro(text));
    const origin = macro ? ` (after the macro '${macro.text}' is expanded)` : '';
    const candidates =
      this.program.diagnostics.length < MOST_SUGGESTIONS ? [...unit.declarations, ...this.program.interfaces] : [];
    const names = candidates.map((each) => each.name);
    const { hint, fixes } = didYouMean(name, names, span);
    return refuse(code, span, `There is no ${what} named '${name}'${origin}.${hint}`, { fixes });
  }

  /** Whether generated code could not declare a function of this name. */
  isTaken(name: string): boolean {
    const { scope } = this.program.unit;
    return (this.program.named(name) ?? scope.lookup(name) ?? scope.macro(name)) !== undefined;
  }

  /** The argument with its macros expanded. */
  name(argument: Argument): string {
    return spell(this.scope.expand(argument.tokens));
  }

  declaration(argument: Argument, code: RuleId, what: string): Declaration {
    const name = this.name(argument);
    if (!/^(::)?[^\s\d"'(][^\s"(]*$/.test(name))
      refuse(code, argument.span, `'${argument.text}' is not the name of a ${what}.`);
    return this.scope.lookup(name) ?? this.undeclared(code, name, argument.span, what, argument);
  }

  function(argument: Argument, code: RuleId): FunctionDecl {
    const macro = this.scope.macro(argument.text);
    if (macro?.parameters && !this.scope.lookup(argument.text)) {
      refuse(code, argument.span, `'${argument.text}' is a macro. Capture a function that wraps it.`);
    }
    const found = this.declaration(argument, code, 'function');
    return found.kind === 'function' ? found : refuse(code, argument.span, `'${argument.text}' is not a function.`);
  }

  type(argument: Argument, code: RuleId): Type {
    const parsed = this.scope.parseType(argument.tokens);
    if (parsed.ok) {
      this.noteNamed(parsed.value);
      return parsed.value;
    }
    const name = this.name(argument).replace(/^const |[ *]+$/g, '');
    if (this.scope.lookup(name)) refuse(code, argument.span, `'${name}' is not a type.`);
    if (/^(\w+ )?[A-Za-z_][\w:]*$/.test(name)) this.undeclared(code, name, argument.span, 'type');
    return refuse(code, argument.span, `'${argument.text}' is not a type. ${parsed.message}`);
  }

  noteNamed(type: Type): void {
    const record = recordOf(pointeeOf(type) ?? type);
    if (record && !this.program.namedRecords.has(record)) this.program.namedRecords.set(record, this.pragma);
  }

  constant(argument: Argument, code: RuleId): Constant {
    const outcome = this.scope.evaluate(argument.tokens);
    if (outcome.ok) return outcome.value;
    if (this.program.unit.scope.evaluate(argument.tokens).ok) {
      refuse('GEN-2', argument.span, `'${argument.text}' is defined after this pragma. Move the pragma down.`);
    }
    return refuse(code, argument.span, `'${argument.text}' is not a constant. ${outcome.message}`);
  }

  integer(argument: Argument, code: RuleId = 'GEN-3', addresses = false): bigint {
    const constant = this.constant(argument, code);
    if (constant.kind === 'integer' && (addresses || !pointeeOf(constant.type))) return constant.value;
    return refuse(
      code,
      argument.span,
      `'${argument.text}' is not an integer: it has type '${printType(constant.type)}'.`,
    );
  }

  /** An integer from 1 to `most`. `what` starts a sentence. */
  positive(argument: Argument, code: RuleId, what: string, most = LARGEST_COUNT): number {
    const value = this.integer(argument);
    if (value >= 1n && value <= BigInt(most)) return Number(value);
    return refuse(code, argument.span, `${what} must be from 1 to ${most}, but is ${value}.`);
  }

  /** A constant under the name by which it was written. */
  namedValue(argument: Argument, code: RuleId, addresses: boolean): NamedValue {
    return { name: argument.text, value: String(this.integer(argument, code, addresses)) };
  }

  /** Bare or quoted. It is never expanded, since headers often define `IN` as nothing. */
  keyword<K extends string>(argument: Argument, keywords: readonly K[], code: RuleId, what: string): K {
    const word = unquoted(argument);
    const found = keywords.find((keyword) => keyword === word);
    if (found) return found;
    const upper = keywords.find((keyword) => keyword === word.toUpperCase());
    if (upper) {
      const fixes = [replaceText(`Change to '${upper}'`, argument.span, isQuoted(argument) ? `"${upper}"` : upper)];
      refuse('GEN-1', argument.span, `Keywords are upper case: write '${upper}'.`, { fixes });
    }
    return refuse(code, argument.span, `'${word}' is not a ${what}. Use one of ${keywords.join(', ')}.`);
  }

  /** Whether the same specifier has this very setting already. */
  repeats<P extends Property>(field: Field, property: P, value: Properties[P]): boolean {
    const fingerprint = fingerprintOf(property, value);
    const earlier = this.program.store.at(field)?.all(property) ?? [];
    return earlier.some((setting) => setting.fingerprint === fingerprint);
  }

  /** Sets a property of the target. `check` runs later, at every field where the setting is in force. */
  qualify<P extends Property>(target: Target, property: P, value: Properties[P], check?: Check): void {
    const { field, span } = target;
    const { pragma, program } = this;
    pragma.target = field.address;
    if (this.repeats(field, property, value)) return;

    const branch = program.store.at(field);
    const rivals = property === 'opaque' ? SHAPES : SHAPES.includes(property) ? ['opaque' as const] : [];
    const rival = rivals.map((each) => branch?.get(each)).find(Boolean);
    const earlier = rival ?? (property === 'activation' ? undefined : branch?.get(property));
    if (earlier) {
      const notes = [note(earlier.pragma.span, `The other pragma, '${earlier.pragma.name}', is here.`)];
      if (rival) refuse('OPAQUE-2', span, `'${field.specifier}' cannot be both opaque and followed.`, { notes });
      refuse('ADDR-3', span, `An earlier pragma qualifies '${field.specifier}' differently. Keep one of them.`, {
        notes,
      });
    }
    const { root, path } = field;
    const [fingerprint, order] = [fingerprintOf(property, value), program.store.inOrder.length];
    program.store.add({ property, value, fingerprint, order, pragma, root, path, check });
    program.targets.set(pragma, target);
    if (property === 'cast') program.cycles.forget();
  }
}

function fingerprintOf(property: Property, value: Properties[Property]): string {
  // Neither a reason nor an alias makes two pragmas disagree.
  if (property === 'undecided') return '';
  if (property === 'values') return JSON.stringify((value as Properties['values']).filter(({ alias }) => !alias));
  return property === 'cast' ? printType(value as Type) : JSON.stringify(value);
}

/** As in "'f.p' is of type 'int'". */
export function typeClause(field: Field): string {
  if (field.isParameterList) return `'${field.specifier}' is a function`;
  if (field.specifier === printType(field.type)) return `it is the type '${field.specifier}'`;
  return `'${field.specifier}' has type '${printType(field.type)}'`;
}
