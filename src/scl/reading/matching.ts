/** Gives each argument of a pragma its role in the form. */
import { joinSpans, type Span } from '../../c';
import { dereferenced, type Field } from '../fields/field';
import { recordOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { attempt, Refusal, refuse } from '../language/rules';
import { namesMember, type Selection, selectAbsolute, selectRelative } from './addressing';
import { unquoted } from './arguments';
import { type PragmaDefinition, usageOf } from './form';
import type { Reader } from './reader';

export interface Target extends Selection {
  span: Span;
}

export class Arguments {
  private readonly byRole = new Map<string, Argument[]>();
  private readonly selected?: Target;

  constructor(definition: PragmaDefinition, reader: Reader) {
    const { pragma } = reader;
    const { form } = definition;
    const left = [...pragma.arguments];
    for (const { role, kind, optional, repeats, missing } of form) {
      if (left.length === 0 && !optional) {
        refuse(missing ?? 'GEN-1', pragma.span, `'${pragma.name}' lacks its ${role}: ${usageOf(definition)}.`);
      }
      if (kind === 'target') {
        const first = selectAbsolute(left[0], reader);
        const paired = takesTwo(definition, first, left, reader);
        const own = left.splice(0, paired ? 2 : 1);
        const selection = paired ? selectRelative(first, own[1], reader) : first;
        this.selected = { ...selection, span: joinSpans(own[0].span, own[own.length - 1].span) };
        pragma.target = selection.field.address;
        pragma.roles[role] = [paired ? selection.field.specifier : own[0].text];
        continue;
      }
      const own = left.splice(0, repeats ? left.length : 1);
      this.byRole.set(role, own);
      pragma.roles[role] = own.map((each) => (kind === 'keyword' || kind === 'name' ? unquoted(each) : each.text));
    }
    if (left.length > 0)
      refuse('GEN-1', left[0].span, `'${pragma.name}' has too many arguments: ${usageOf(definition)}.`);
  }

  get target(): Target {
    if (!this.selected) throw new Error('This pragma has no target.');
    return this.selected;
  }

  /** A required argument. */
  get(role: string): Argument {
    return this.all(role)[0];
  }

  optional(role: string): Argument | undefined {
    return this.all(role)[0];
  }

  all(role: string): Argument[] {
    return this.byRole.get(role) ?? [];
  }
}

/** Whether the target is a container and a relative specifier. The count decides, or else what the second names. */
function takesTwo(definition: PragmaDefinition, first: Selection, given: Argument[], reader: Reader): boolean {
  const { form, suits = (_: Field) => true } = definition;
  const second = given[1];
  if (!second) return false;
  const spare = given.length > form.filter(({ optional }) => !optional).length;
  const holder = dereferenced(first.field);

  if (namesMember(holder, second, reader)) {
    if (given.length > form.length && !form.some(({ repeats }) => repeats)) return true;
    const member = attempt(() => selectRelative(first, second, reader).field);
    const fits = member instanceof Refusal || suits(member);
    return suits(first.field) ? spare && fits : spare || fits;
  }
  // What is left is a mistake either way: choose the reading whose message helps more.
  const isKeyword = form[1]?.keywords?.includes(unquoted(second));
  if (!spare || isKeyword || reader.scope.evaluate(second.tokens).ok) return false;
  const tooMany = given.length > form.length && !form.some(({ repeats }) => repeats);
  return (holder.isParameterList || recordOf(holder.type) !== undefined) && (tooMany || !suits(first.field));
}
