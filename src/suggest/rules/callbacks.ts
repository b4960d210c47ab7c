/** Function pointers that should not be called across the link. */
import { decay, type FunctionType, isVoid, type TypedefType, typedefChain } from '../../c';
import { pointeeOf } from '../../scl/fields/type-facts';
import { typeNames } from '../evidence/slots';
import { wordsOf } from '../evidence/words';
import type { Proposal } from '../suggestion';
import { pragma } from './context';
import { isSizeWord } from './shapes';
import { propose, type Site } from './site';

/** The typedef of the pointer or of the function, whose comment describes the parameters. */
export function callbackAlias({ field, pointee }: Site['slot']): TypedefType | undefined {
  return typedefChain(field.declared)[0] ?? (pointee && typedefChain(pointee)[0]);
}

/** Undefined if it can be a callback. */
export function keptAsNumber({ slot, group, context, returned }: Site, type: FunctionType): Proposal | undefined {
  const keep = (confidence: Proposal['confidence'], reason: string): Proposal =>
    propose('callback', confidence, reason, pragma('ptr_opaque', slot.field.specifier));
  const passed = [type.returns, ...type.parameters.map((each) => decay(each.type))].filter((each) => !isVoid(each));
  const problem = type.variadic
    ? 'it takes a variable number of arguments'
    : passed.map((each) => context.survey.whyUnsendable(each)).find(Boolean);
  if (problem) return keep('high', `It cannot be called across the link, since ${problem}.`);

  const given = pointeeOf(type.returns);
  const takesASize = type.parameters.some(
    ({ name, type: own }) => wordsOf(name).some(isSizeWord) || typeNames(own).includes('size_t'),
  );
  if (given && isVoid(given) && takesASize && !returned)
    return keep('low', "It seems to allocate, and the callee cannot use the caller's memory through an address.");

  const alias = callbackAlias(slot);
  const sentinel =
    alias &&
    context.constants.castsTo(alias.name).find((name) => !/\)\s*0\)$/.test(context.unit.scope.macro(name)?.text ?? ''));
  if (sentinel) return keep('low', `Is it always a function? ${sentinel} is a number. The guess sends it as one.`);

  const pointee = type.parameters.length === 1 && pointeeOf(type.parameters[0].type);
  const hasBuffer = group.slots.some((each) => each.isConst && (each.element !== 'char' || each.words.length === 0));
  if (
    pointee &&
    isVoid(pointee) &&
    hasBuffer &&
    (slot.words.length === 0 || /free|destr|release|del/.test(slot.words.join()))
  ) {
    return keep(
      'low',
      'It seems to free a buffer later, but the callee has only a copy of that. The guess sends it as a number.',
    );
  }
  return returned ? keep('medium', 'It comes back from the callee, whose function it is.') : undefined;
}
