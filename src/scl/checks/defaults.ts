/** DEF-1 to DEF-6: defaults that are probably not what is wanted, and undecided pointers, each with the ways to decide. */
import { type Diagnostic, note } from '../../c';
import type { Field } from '../fields/field';
import { isNeverSent } from '../fields/formats';
import { DEFAULT_STRING_MAX } from '../fields/pointers';
import { specifiersOf } from '../fields/spelling';
import type { SclPragma } from '../language/pragma';
import { addPragmas, violation } from '../language/rules';

/** There is none if one of the `refused` pragmas was meant to decide. */
export function defaultWarning(field: Field, refused: readonly SclPragma[]): Diagnostic | undefined {
  const rule = field.decision;
  if (!rule || isNeverSent(field)) return undefined;
  const shape = field.shape;
  if (shape?.pragma && shape.value.kind === 'opaque' && shape.value.undecided)
    return undecidedWarning(field, shape.pragma, shape.value.undecided);
  const choices = specifiersOf(field);
  if (refused.some((pragma) => choices.some(({ address }) => address === pragma.target))) return undefined;
  // A member is best qualified once, for its whole struct.
  const chosen = choices.findLast(({ scope }) => scope === 'member') ?? choices[0];
  const target = chosen.text;
  const warn = (message: string, ...fixes: Diagnostic['fixes']) => violation(rule, field.span, message, { fixes });
  const opaque = (title: string, specifier = target) => addPragmas(title, `scl_ptr_opaque(${specifier})`);
  // IN is legal in every block, and is read as RETURN where it must be.
  const direction = chosen.scope === 'member' || field.sent ? 'IN' : 'RETURN';
  const follow = (title: string) => addPragmas(title, `scl_ptr(${target}, "${direction}", "PRIVATE")`);

  switch (rule) {
    case 'DEF-1':
      return warn(
        `Only one character of '${target}' will be sent. If it is text, qualify it as a string.`,
        addPragmas('Qualify as string', `scl_string(${target}, ${DEFAULT_STRING_MAX})`),
        follow('Send one character'),
      );
    case 'DEF-2':
      return warn(
        `'${target}' leads back to a type that holds it, so only its address will be sent. If it is a link, qualify it.`,
        follow('Follow the link'),
        opaque('Keep it opaque'),
      );
    case 'DEF-3':
      return warn(
        `'${target}' will be sent as a number, which the other side cannot call. To call back, specify its candidates.`,
        addPragmas('Declare a callback', `scl_ptr_flist(${target}, "${target.match(/\w+/g)?.join('_')}_callback")`),
        opaque('Keep it opaque'),
      );
    case 'DEF-4':
      return warn(
        `Only the first member of the union '${target}' will be sent. If another can be active, give it a discriminant.`,
        addPragmas('Always send the first member', `scl_union(${target}, 0)`),
      );
    default: {
      const everywhere = choices.findLast(({ scope }) => scope === 'type')?.text;
      return warn(
        `'${target}' points at volatile data, so only its address will be sent. Qualify it to confirm or change that.`,
        ...(everywhere ? [opaque(`Keep every '${everywhere}' opaque`, everywhere)] : []),
        opaque('Keep it opaque'),
        follow('Send the data'),
      );
    }
  }
}

/** It stands at the pragma, and so comes once however many interfaces send the type. */
function undecidedWarning(field: Field, { roles, span }: SclPragma, advice: string): Diagnostic {
  const [target] = roles.target;
  const fixes = [addPragmas('Send only its address', `scl_ptr_opaque(${target})`)];
  const notes = [note(field.span, 'It is declared here.')];
  const message = `'${target}' is undecided, so a call that passes other than NULL there is refused. ${advice}`;
  return violation('DEF-6', span, message, { notes, fixes });
}
