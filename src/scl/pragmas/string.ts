/** scl_string: a pointer or array holds text that ends at a zero. */
import { bare, type Span } from '../../c';
import type { Field } from '../fields/field';
import { declaredLength, isOutward } from '../fields/pointers';
import { coveringTail } from '../fields/tails';
import { elementOf, isBasic, isByte, isWideCharacter } from '../fields/type-facts';
import { refuse, replaceText } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import { typeClause } from '../reading/reader';

export const sclString: PragmaDefinition = {
  name: 'scl_string',
  role: 'qualifier',
  summary: 'A pointer or array holds text of up to max elements, counting the zero at its end.',
  form: [
    { role: 'target', kind: 'target' },
    { role: 'max', kind: 'constant' },
  ],
  suits: holdsCharacters,
  read(args, reader) {
    const { target } = args;
    const checkType = (field: Field): void => {
      if (holdsCharacters(field)) return;
      refuse('STR-1', target.span, `A string is made of char, short or wchar_t, but ${typeClause(field)}.`);
    };
    checkType(target.field);
    const max = reader.positive(args.get('max'), 'STR-2', 'The maximum, which counts the final zero,');
    reader.qualify(target, 'string', max, (field) => {
      checkType(field);
      checkRoom(field, max, args.get('max').span);
      const direction = field.direction?.value.direction;
      if (field.shape?.value.kind === 'sized' && field.shape.value.terminated)
        refuse('SIZED-10', target.span, `'${field.specifier}' is both TERMINATED and a string. Keep one of them.`);
      if (field.shape?.value.kind === 'sized' && !isOutward(direction)) {
        const message = `A string in a sized buffer is OUT or INOUT, but '${field.specifier}' is ${direction}. Use scl_ptr.`;
        refuse('STR-3', target.span, message);
      }
    });
  },
};

function holdsCharacters({ type }: Field): boolean {
  const element = elementOf(type);
  if (!element) return false;
  return isByte(element) || isWideCharacter(element) || isBasic(element, 'short', 'unsigned short', 'char16_t');
}

function checkRoom(field: Field, max: number, span: Span): void {
  const type = bare(field.type);
  const length = type.kind === 'array' ? (type.length ?? 0) : declaredLength(field);
  if (length === undefined || max <= length || coveringTail(field)) return;
  const fixes = length > 0 ? [replaceText(`Change to ${length}`, span, String(length))] : [];
  refuse('STR-2', span, `The maximum is ${max}, but '${field.specifier}' has only ${length} elements.`, { fixes });
}
