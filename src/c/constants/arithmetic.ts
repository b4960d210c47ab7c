/** The binary operators, for conditions and for constant expressions alike. */

export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);

/** The result of a comparison or a logical operator; undefined for any other. */
export function compare<T extends bigint | number>(operator: string, a: T, b: T): boolean | undefined {
  switch (operator) {
    case '||':
      return Boolean(a) || Boolean(b);
    case '&&':
      return Boolean(a) && Boolean(b);
    case '==':
      return a === b;
    case '!=':
      return a !== b;
    case '<':
      return a < b;
    case '>':
      return a > b;
    case '<=':
      return a <= b;
    case '>=':
      return a >= b;
    default:
      return undefined;
  }
}

/** A count beyond any type's width gives what that width would. */
const shiftCount = (count: bigint): bigint => (count > 128n ? 128n : count < -128n ? -128n : count);

/** Exact: the caller wraps the result to its type. Undefined for a division by zero. */
export function applyOperator(operator: string, a: bigint, b: bigint): bigint | boolean | undefined {
  switch (operator) {
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '&':
      return a & b;
    case '<<':
      return a << shiftCount(b);
    case '>>':
      return a >> shiftCount(b);
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return b === 0n ? undefined : a / b;
    case '%':
      return b === 0n ? undefined : a % b;
    default:
      return compare(operator, a, b);
  }
}
