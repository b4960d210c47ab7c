/** Works out the field of a count that was left out, from the elements that were given. */
import { evaluateFormula, isOperation, type Operator, operandsOf } from '../../scl/language/formula';
import type { Count, Referent } from './cells';

const isOpen = ({ cell }: Referent): boolean => cell?.omitted === true;

/** The operand that gives `result` beside `other`. Where several do, it is the one that leaves no remainder. */
function undo(operator: Operator, result: bigint, other: bigint, isLeft: boolean): bigint | undefined {
  if (operator === '+') return result - other;
  if (operator === '-') return isLeft ? result + other : other - result;
  if (operator === '*') return other === 0n ? undefined : result / other;
  if (!isLeft || operator === '%') return undefined;
  if (operator === '/') return result * other;
  if (other < 0n || other > 62n) return undefined;
  return operator === '<<' ? result >> other : result << other;
}

/** Undefined unless just one field was left out, and it follows from the elements. */
export function solve(count: Count, elements: number): { field: Referent; value: bigint } | undefined {
  if (operandsOf(count).filter(isOpen).length !== 1) return undefined;
  let [rest, value]: [Count, bigint | undefined] = [count, BigInt(elements)];
  while (isOperation(rest) && value !== undefined) {
    const isLeft: boolean = operandsOf(rest.left).some(isOpen);
    const other = evaluateFormula(isLeft ? rest.right : rest.left, ({ cell }) => cell?.integer);
    // `(bits + 7) / 8` is the same for eight numbers of bits, and a guess would be a wrong value.
    const isRounded = (rest.operator === '/' || rest.operator === '>>') && isOperation(rest.left);
    value = other === undefined || isRounded ? undefined : undo(rest.operator, value, other, isLeft);
    rest = isLeft ? rest.left : rest.right;
  }
  if (value === undefined || value < 0n || typeof rest === 'number' || isOperation(rest)) return undefined;
  return { field: rest, value };
}
