/** A pragma's definition. The compiler reads by it, the wizards print by it, and the editor completes by it. */
import type { Field } from '../fields/field';
import type { RuleId } from '../language/rules';
import type { Arguments } from './matching';
import type { Reader } from './reader';

export interface Slot {
  /** Its name in the usage line, in `SclPragma.roles` and for `printPragma`. */
  role: string;
  kind:
    | 'target' // A specifier, or a container and a relative specifier.
    | 'container' // A specifier alone.
    | 'field' // A count or discriminant.
    | 'member'
    | 'keyword'
    | 'constant'
    | 'type'
    | 'function'
    | 'variable'
    | 'macro'
    | 'interface'
    | 'name' // A new identifier, which is printed in quotes.
    | 'string';
  keywords?: readonly string[];
  optional?: boolean;
  /** It takes all the arguments that are left. */
  repeats?: boolean;
  /** The rule that its absence breaks, if not GEN-1. */
  missing?: RuleId;
}

export interface PragmaDefinition {
  name: string;
  role: 'capture' | 'qualifier';
  /** One sentence. */
  summary: string;
  form: Slot[];
  /** Whether a field is of a type that the pragma can select. */
  suits?(field: Field): boolean;
  read(args: Arguments, reader: Reader): void;
}

/** As in `scl_ptr_sized(target, direction, usage, max [, count [, filled]])`. */
export function usageOf({ name, form }: PragmaDefinition): string {
  const slots = form.map(({ role, optional, repeats }, index) => {
    return `${optional ? ' [' : ''}${index > 0 ? ', ' : ''}${role}${repeats ? ', ...' : ''}`;
  });
  return `${name}(${slots.join('')}${']'.repeat(form.filter(({ optional }) => optional).length)})`;
}

export type RoleValues = Record<string, string | readonly string[] | undefined>;

export function printForm({ name, form }: PragmaDefinition, values: RoleValues, bareKeywords: boolean): string {
  const texts = form.flatMap(({ role, kind }) => {
    const quoted = kind === 'name' || (kind === 'keyword' && !bareKeywords);
    return [values[role] ?? []].flat().flatMap((text) => (text === '' ? [] : quoted ? `"${text}"` : text));
  });
  return `${name}(${texts.join(', ')})`;
}
