/** A count as an expression. `Operand` stands for a field, and a field alone is the simplest formula. */

export const OPERATORS = ['*', '/', '%', '+', '-', '<<', '>>'] as const;
export type Operator = (typeof OPERATORS)[number];

/** C's: the greater binds tighter. */
export const PRECEDENCE: Record<Operator, number> = { '*': 3, '/': 3, '%': 3, '+': 2, '-': 2, '<<': 1, '>>': 1 };

export interface Operation<Operand extends object> {
  operator: Operator;
  left: Formula<Operand>;
  right: Formula<Operand>;
}

export type Formula<Operand extends object> = Operand | number | Operation<Operand>;

export const isOperation = <Operand extends object>(formula: Formula<Operand>): formula is Operation<Operand> =>
  typeof formula === 'object' && 'operator' in formula;

/** The field, if the formula is no more than that. */
export const soleField = <Operand extends object>(formula: Formula<Operand> | undefined): Operand | undefined =>
  formula === undefined || typeof formula === 'number' || isOperation(formula) ? undefined : formula;

export function foldFormula<Operand extends object, Result>(
  formula: Formula<Operand>,
  leaf: (value: Operand | number) => Result,
  join: (operator: Operator, left: Result, right: Result) => Result,
): Result {
  if (!isOperation(formula)) return leaf(formula);
  return join(formula.operator, foldFormula(formula.left, leaf, join), foldFormula(formula.right, leaf, join));
}

export function mapFormula<From extends object, To extends object>(
  formula: Formula<From>,
  change: (operand: From) => To,
): Formula<To> {
  return foldFormula<From, Formula<To>>(
    formula,
    (leaf) => (typeof leaf === 'number' ? leaf : change(leaf)),
    (operator, left, right) => ({ operator, left, right }),
  );
}

export function operandsOf<Operand extends object>(formula: Formula<Operand> | undefined): Operand[] {
  if (formula === undefined || typeof formula === 'number') return [];
  return isOperation(formula) ? [...operandsOf(formula.left), ...operandsOf(formula.right)] : [formula];
}

/** As C. A name that is itself a difference, as `end - begin` is, binds as one. */
export function printFormula<Operand extends object>(
  formula: Formula<Operand>,
  nameOf: (operand: Operand) => string,
): string {
  type Printed = { text: string; binds: number };
  const atLeast = ({ text, binds }: Printed, least: number): string => (binds < least ? `(${text})` : text);
  return foldFormula<Operand, Printed>(
    formula,
    (leaf) => {
      const text = typeof leaf === 'number' ? `${leaf}` : nameOf(leaf);
      return { text, binds: text.includes(' - ') ? PRECEDENCE['-'] : Infinity };
    },
    (operator, left, right) => {
      const binds = PRECEDENCE[operator];
      return { text: `${atLeast(left, binds)} ${operator} ${atLeast(right, binds + 1)}`, binds };
    },
  ).text;
}

const LARGEST = 2n ** 63n - 1n;
const LONGEST_SHIFT = 62n;

function apply(operator: Operator, left: bigint, right: bigint): bigint | undefined {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  if (operator === '*') return left * right;
  if (operator === '/' || operator === '%') {
    if (right === 0n) return undefined;
    return operator === '/' ? left / right : left % right;
  }
  if (left < 0n || right < 0n || right > LONGEST_SHIFT) return undefined;
  return operator === '<<' ? left << right : left >> right;
}

/** Undefined if it has no value. `src/runtime/values/formulas.c` does the same. */
export function evaluateFormula<Operand extends object>(
  formula: Formula<Operand>,
  numberOf: (operand: Operand) => bigint | undefined,
): bigint | undefined {
  const fitted = (value: bigint | undefined) =>
    value !== undefined && value >= -LARGEST && value <= LARGEST ? value : undefined;
  return foldFormula<Operand, bigint | undefined>(
    formula,
    (leaf) => fitted(typeof leaf === 'number' ? BigInt(leaf) : numberOf(leaf)),
    (operator, left, right) =>
      left === undefined || right === undefined ? undefined : fitted(apply(operator, left, right)),
  );
}
