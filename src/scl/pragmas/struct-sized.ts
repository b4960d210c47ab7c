/** scl_struct_sized: a struct has as many bytes as one of its members says. */
import { layoutOf, type Span } from '../../c';
import { dereferenced, type Field } from '../fields/field';
import type { Path } from '../fields/settings';
import { finalArray, tailOf } from '../fields/tails';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import { findField, selectField } from '../reading/addressing';
import type { PragmaDefinition } from '../reading/form';
import { type Reader, typeClause } from '../reading/reader';
import { checkLength } from './conform';

const isStruct = (field: Field): boolean => dereferenced(field).bare.kind === 'struct';

export const sclStructSized: PragmaDefinition = {
  name: 'scl_struct_sized',
  role: 'qualifier',
  summary: "A member holds the struct's real size in bytes, which may be more than its type's, up to max.",
  form: [
    { role: 'target', kind: 'target' },
    { role: 'size', kind: 'field' },
    { role: 'max', kind: 'constant', optional: true },
  ],
  suits: isStruct,
  read(args, reader) {
    const { field, span } = args.target;
    const struct = dereferenced(field);
    const least = layoutOf(struct.type, reader.program.unit.target)?.size;
    if (!isStruct(field) || least === undefined) {
      refuse(
        'SSIZE-1',
        span,
        `'scl_struct_sized' needs a complete struct or a pointer to one, but ${typeClause(field)}.`,
      );
    }
    const atLeastTheType = (argument: Argument): number => {
      const bytes = reader.positive(argument, 'SSIZE-9', 'A size');
      if (bytes >= least) return bytes;
      return refuse(
        'SSIZE-9',
        argument.span,
        `${bytes} bytes are fewer than the ${least} of '${struct.specifier}' itself.`,
      );
    };
    const size = readSizeField(struct, args.get('size'), reader) ?? atLeastTheType(args.get('size'));
    const limit = args.optional('max');
    const max = limit && atLeastTheType(limit);
    if (limit && max && typeof size === 'number' && size > max) {
      refuse('SSIZE-9', limit.span, `The size is ${size} bytes, which is more than this maximum.`);
    }
    checkNotConformant(struct, span);
    reader.qualify({ ...args.target, field: struct }, 'tail', { kind: 'sized', size, max }, (each) => {
      checkNotConformant(each, span);
      const inner = varyingPart(finalArray(each));
      if (inner)
        refuse(
          'SSIZE-6',
          span,
          `The elements that fill '${each.specifier}' must not vary in size, as '${inner.specifier}' does.`,
        );
    });
  },
};

/** Undefined if the size is a constant. */
function readSizeField(struct: Field, argument: Argument, reader: Reader): Path | undefined {
  const found = findField(struct, argument, reader, 'first');
  if (!found && reader.scope.evaluate(argument.tokens).ok) return undefined;
  const size = found ?? selectField(struct, argument, reader, 'first');
  checkLength(struct, size, argument.span, 'SSIZE-7', 'SSIZE-8');
  return size.path;
}

function checkNotConformant(struct: Field, span: Span): void {
  const last = struct.parts().at(-1);
  const conformant = struct.matches.some(({ branch }) => branch.get('tail')?.value.kind === 'conformant');
  if (conformant || (last && tailOf(last)?.tail.value.kind === 'conformant')) {
    refuse('SSIZE-10', span, `'${struct.specifier}' has a conformant array, which gives it its size already.`);
  }
}

function varyingPart(field: Field | undefined): Field | undefined {
  if (!field || field.tail) return field;
  return field.kind === 'pointer' ? undefined : field.children().map(varyingPart).find(Boolean);
}
