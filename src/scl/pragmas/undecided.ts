/** scl_undecided: nobody has said yet what a pointer points at, so only NULL may pass. */
import type { Field } from '../fields/field';
import { DEFAULT_STRING_MAX, pointsAtConst } from '../fields/pointers';
import { calleeOf, holdsVolatile, isBasic, pointeeOf, recordOf, whyUnsendable } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import { type Reader, typeClause } from '../reading/reader';

const isPointer = (field: Field): boolean => field.bare.kind === 'pointer';

export const sclUndecided: PragmaDefinition = {
  name: 'scl_undecided',
  role: 'qualifier',
  summary: 'Marks a pointer that is still to be qualified. Until then, a call that passes other than NULL is refused.',
  form: [
    { role: 'target', kind: 'target' },
    { role: 'why', kind: 'string', optional: true },
  ],
  suits: isPointer,
  read(args, reader) {
    const { field, span } = args.target;
    if (!isPointer(field)) refuse('OPAQUE-1', span, `Only a pointer can be undecided, but ${typeClause(field)}.`);
    const why = readReason(args.optional('why'), reader);
    reader.qualify(args.target, 'undecided', `${why} Write ${remedyFor(field)}.`.trimStart());
  },
};

/** As a sentence on one line. */
function readReason(argument: Argument | undefined, reader: Reader): string {
  if (!argument) return '';
  const constant = reader.scope.evaluate(argument.tokens);
  if (!constant.ok || constant.value.kind !== 'string')
    refuse('GEN-1', argument.span, `The reason is a string in quotes, but this is '${argument.text}'.`);
  const text = constant.value.value.replace(/[\p{Cc}\s]+/gu, ' ').trim();
  return text === '' || /[.?!]$/.test(text) ? text : `${text}.`;
}

/** The pragmas that would most likely decide it. Of the directions, it takes the one that loses nothing. */
function remedyFor(field: Field): string {
  const { specifier, type } = field;
  const opaque = `scl_ptr_opaque(${specifier})`;
  if (calleeOf(type)) return `scl_ptr_flist(${specifier}, "NAME") to call it back, or ${opaque} to send its address`;
  const pointee = pointeeOf(type) ?? type;
  const isHandle = recordOf(pointee) !== undefined && holdsVolatile(pointee);
  if (isHandle || (whyUnsendable(pointee) && !isBasic(pointee, 'void'))) return `${opaque} to send its address`;
  const direction = !field.sent ? 'RETURN' : pointsAtConst(field) ? 'IN' : 'INOUT';
  const text = isBasic(pointee, 'char') ? `scl_string(${specifier}, ${DEFAULT_STRING_MAX}) for text, ` : '';
  const sized = `scl_ptr_sized(${specifier}, "${direction}", "PRIVATE", MAX, COUNT)`;
  return `${text}${sized} for a buffer, or ${opaque} for a handle`;
}
