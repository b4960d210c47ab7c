/** Counts as C expressions, and the pointer that marks a buffer's end. */
import { type Formula, foldFormula, type Operator, operandsOf, soleField } from '../../scl/language/formula';
import type { FieldRef, PointerNode } from '../../scl/language/payload';
import { mostElements } from '../../wire/tally';
import { integerLiteral, type Lines } from '../c/code';
import type { Place } from './place';
import { addressIn, elementSizeOf } from './scope';
import { type Field, move, type Need, runtime, type Scope, type Walk } from './walk';

const FUNCTIONS: Record<Operator, string> = {
  '+': 'srSum',
  '-': 'srDifference',
  '*': 'srProduct',
  '/': 'srQuotient',
  '%': 'srRemainder',
  '<<': 'srShiftedLeft',
  '>>': 'srShiftedRight',
};

function formulaText(scope: Scope, formula: Formula<FieldRef>, otherwise?: number): string {
  return foldFormula<FieldRef, string>(
    formula,
    (leaf) => (typeof leaf === 'number' ? integerLiteral(`${leaf}`) : scope({ role: 'operand', ...leaf, otherwise })),
    (operator, left, right) => `${FUNCTIONS[operator]}(${left}, ${right})`,
  );
}

/** For each field, 1 or 0; or a routine's parameter, where that depends on its caller. */
const waysOf = (scope: Scope, formula: Formula<FieldRef>, role: Need['role']): string[] => [
  ...new Set(operandsOf(formula).map((ref) => scope({ role, ...ref }))),
];

/** The room of a pointer, as an `srSize`. In a command it is the maximum unless the whole count is sent. */
export function roomOf(scope: Scope, node: PointerNode, isCommand: boolean): string | number {
  const [count, max] = [node.sized?.count, mostElements(node)];
  if (count === undefined) return max;
  const ref = soleField(count);
  if (ref) return scope({ role: 'count', ...ref, otherwise: isCommand ? max : undefined });
  const conditions = isCommand ? waysOf(scope, count, 'sent').filter((each) => each !== '1') : [];
  if (conditions.includes('0')) return max;
  const value = `srRoomFor(${formulaText(scope, count, isCommand ? 0 : undefined)})`;
  return conditions.length > 0 ? `(${conditions.join(' && ')} ? ${value} : ${max}u)` : value;
}

/** How many elements of a remembered pointer come back, as an `srInt`. Undefined if all its room does. */
export function filledOf(walk: Walk, { direction, sized, string }: PointerNode): string | undefined {
  const formula = sized?.filled ?? (string === undefined ? sized?.count : undefined);
  if (formula === undefined || direction === 'IN') return undefined;
  const ref = soleField(formula);
  if (ref) {
    const given = walk.scope({ role: 'filled', ...ref });
    return given === 'SR_ABSENT' ? undefined : given;
  }
  const conditions = waysOf(walk.scope, formula, 'returned').filter((each) => each !== '0');
  if (conditions.length === 0) return undefined;
  const value = runtime(walk, 'srNewCount', formulaText(walk.scope, formula));
  return conditions.includes('1') ? value : `(${conditions.join(' || ')} ? ${value} : SR_ABSENT)`;
}

function point({ marshaler: { places, shape }, body }: Walk, { id, place }: Field, value: string): Lines {
  const viewed = places.view(place, shape.nodes[id]);
  const target = viewed.declared ?? viewed;
  return places.assign(body, target, places.converted(target, value));
}

/** It arrives before its buffer, and until then lies as far from NULL, so that the distance can be read all along. */
export function transferEnd(walk: Walk, end: Field, from: number): Lines {
  const begin = walk.scope.member?.(from);
  if (!begin) throw new Error('The end of a buffer lies apart from its beginning.');
  const each = elementSizeOf(walk.marshaler, begin);
  if (walk.verb === 'put') return [move(walk, 'Distance', addressIn(begin.place), addressIn(end.place), each)];
  return [...point(walk, begin, '0'), ...point(walk, end, runtime(walk, 'srGetDistance', each))];
}

/** Moves the end of a buffer that has just arrived to its place. */
export function settleEnd(walk: Walk, node: PointerNode, begin: Place): Lines {
  const indices = operandsOf(node.sized?.count).flatMap(({ up, path: [first] }) =>
    up > 0 || first === '*' ? [] : first,
  );
  return [...new Set(indices)].flatMap((index) => {
    const end = walk.scope.member?.(index);
    const from = end && walk.marshaler.shape.nodes[end.id];
    if (!end || from?.kind !== 'opaque' || from.from === undefined) return [];
    // Another buffer may have the same count.
    if (walk.scope.member?.(from.from).place.text !== begin.text) return [];
    return point(walk, end, runtime(walk, 'srEndAfter', addressIn(begin), addressIn(end.place)));
  });
}
