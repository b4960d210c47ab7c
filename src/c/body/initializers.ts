/** Initializers, as the stores that they make. What they set to zero needs none. */
import { isRecord, namedFields } from '../model/queries';
import type { RecordType } from '../model/types';
import { integerConstant } from '../parse/expressions';
import { spell } from '../source/words';
import type { BodyContext } from './context';
import { assign, member, type Operand, offset, other, rvalue, sizeOf } from './operands';
import { plain } from './shapes';
import type { Expression } from './tree';

type Read = (c: BodyContext) => Operand;

const membersOf = (record: RecordType) => record.fields.filter(({ name, bitWidth }) => name || bitWidth === undefined);

function partAt(c: BodyContext, whole: Operand, index: number): Operand | undefined {
  const type = plain(whole.type);
  if (type.kind === 'array') {
    const size = sizeOf(c, type.type);
    return size === undefined ? undefined : { code: offset(whole.code, index * size), type: type.type, isObject: true };
  }
  if (!isRecord(type)) return whole;
  const field = type.layout && membersOf(type)[index];
  if (field?.name) return member(c, whole, field.name);
  return field && { code: offset(whole.code, field.bitOffset / 8), type: field.type, isObject: true };
}

/** designator = "." name | "[" constant "]". Gives the part, and its index if it is a direct one. */
function designated(c: BodyContext, whole: Operand | undefined): { part?: Operand; index?: number } {
  const { p } = c;
  const type = whole && plain(whole.type);
  if (p.accept('[')) {
    const index = Number(integerConstant(p));
    if (p.accept('...')) integerConstant(p);
    p.expect(']');
    return { part: whole && partAt(c, whole, index), index };
  }
  p.expect('.');
  const name = spell(p.expectName().word);
  if (!whole || !type || !isRecord(type) || !namedFields(type).some(({ field }) => field.name === name)) return {};
  const index = membersOf(type).findIndex((each) => each.name === name);
  return { part: member(c, whole, name), index: index < 0 ? undefined : index };
}

/** initializer = assignment | "{" { [ { designator } "=" ] initializer "," } "}" */
export function initializer(c: BodyContext, object: Operand, read: Read): Expression[] {
  const { p } = c;
  const stores: Expression[] = [];
  /** Gives false once it is not known where a value goes, as after braces were left out. */
  function part(target: Operand | undefined): boolean {
    if (!p.accept('{')) {
      const value = rvalue(c, read(c));
      const isWhole =
        target &&
        (c.shapes.of(target.type).kind !== 'record' || target === object || plain(value.type) === plain(target.type));
      const anywhere: Expression = { kind: 'offset', pointer: object.code, bytes: other() };
      if (isWhole || value.constant === undefined)
        stores.push(assign(c, isWhole ? target : { code: anywhere, type: value.type, isObject: true }, value).code);
      return isWhole === true;
    }
    p.enter();
    for (let next: number | undefined = 0; !p.accept('}'); p.at('}') || p.expect(',')) {
      let inner: Operand | undefined = target && next !== undefined ? partAt(c, target, next) : undefined;
      if (p.at('.') || p.at('[')) {
        ({ part: inner, index: next } = designated(c, target));
        for (; p.at('.') || p.at('['); next = undefined) inner = designated(c, inner).part;
        p.accept('=');
      }
      next = part(inner) && next !== undefined ? next + 1 : undefined;
    }
    p.leave();
    return true;
  }
  part(object);
  return stores;
}
