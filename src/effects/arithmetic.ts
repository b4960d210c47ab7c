/** C's operators on values, and what a comparison tells of them. */
import type { Arithmetic, Comparison, Shape } from '../c/body/tree';
import type { Atoms } from './atoms';
import { atMost, type Facts, fresh, knowing, Linear, ZERO } from './linear';
import { proves } from './prover';
import { blurred, merged } from './regions';
import { gapBetween, integer, type Value } from './state';

/** Past these a sum is a hash or a mask, not a count. */
const LARGEST = 2 ** 31;
const MOST_TERMS = 8;

export function literal(value: number): Linear {
  return value === 0 ? ZERO : Math.abs(value) < LARGEST ? new Linear(value) : fresh(value > 0);
}

const tame = (sum: Linear): Linear =>
  sum.unknowns.length > MOST_TERMS ||
  Math.abs(sum.constant) >= LARGEST ||
  sum.factors.some((each) => Math.abs(each) > 2 ** 24)
    ? fresh(sum.isNonNegative)
    : sum;

const isPowerOfTwo = (value: number): boolean => value > 0 && (value & (value - 1)) === 0;

function remainder(atoms: Atoms, a: Linear, by: number): Linear {
  return a.isOfAtoms
    ? a.plus(atoms.quotient(a, by), -by)
    : atMost(a.isNonNegative ? [new Linear(by - 1), a] : [new Linear(by - 1)]);
}

function masked(atoms: Atoms, a: Linear, mask: Linear): Linear {
  if (!mask.isConstant) return a.isConstant ? masked(atoms, mask, a) : atMost([mask]);
  const { constant } = mask;
  if (constant < 0) return isPowerOfTwo(-constant) ? atoms.quotient(a, -constant).times(-constant) : fresh();
  return isPowerOfTwo(constant + 1) ? remainder(atoms, a, constant + 1) : atMost([mask]);
}

function numeric(atoms: Atoms, operator: Arithmetic, a: Linear, b: Linear): Linear {
  const by = b.isConstant ? b.constant : 0;
  switch (operator) {
    case '+':
      return a.plus(b);
    case '-':
      return a.minus(b);
    case '*':
      return atoms.product(a, b);
    case '/':
      return by > 0 ? atoms.quotient(a, by) : a.isNonNegative && b.isNonNegative ? atMost([a]) : fresh();
    case '%':
      return by > 0 ? remainder(atoms, a, by) : atMost([b.shifted(-1)]);
    case '&':
      return masked(atoms, a, b);
    case '<<':
      return b.isConstant && by >= 0 && by <= 16 ? a.times(2 ** by) : fresh(a.isNonNegative);
    case '>>':
      return b.isConstant && by >= 0 && by <= 24 ? atoms.quotient(a, 2 ** by) : a.isNonNegative ? atMost([a]) : fresh();
    default:
      return fresh(a.isNonNegative && b.isNonNegative);
  }
}

export function arithmetic(atoms: Atoms, operator: Arithmetic, a: Value, b: Value): Value {
  const number = a.number && b.number ? tame(numeric(atoms, operator, a.number, b.number)) : fresh();
  // What only keeps the low bits of an address, as a test of alignment does, is no address.
  const isRemainder =
    operator === '%' ||
    (operator === '&' && b.number?.isConstant && b.number.constant >= 0 && b.number.constant < 4096);
  return isRemainder ? integer(number) : integer(number, blurred(merged(a.targets, b.targets)));
}

export function narrowed({ number, targets }: Value, { kind, size = 0 }: Shape, facts: Facts | undefined): Value {
  const most = new Linear(Math.min(2 ** (size * 8 - (kind === 'signed' ? 1 : 0)), LARGEST) - 1);
  // No count is too large for an `int`.
  if (!number || size >= 4) return integer(number ?? fresh(), targets);
  if (!proves(number, facts)) return integer(kind === 'unsigned' ? atMost([most]) : fresh(), targets);
  return integer(proves(most.minus(number), facts) ? number : atMost([number, most]), targets);
}

/** The first less the second: of two integers, or of two pointers into one thing or into two parameters'. */
export function difference(atoms: Atoms, a: Value, b: Value): Linear | undefined {
  const gap = gapBetween(b, a);
  if (gap || a.number || a.targets.length !== 1 || b.targets.length !== 1) return gap;
  const [[to], [from]] = [a.targets, b.targets];
  const [first, second] = [from.region.path, to.region.path];
  if (first?.length !== 1 || second?.length !== 1 || !from.offset || !to.offset) return undefined;
  const distance = atoms.of(
    { kind: 'distance', from: Math.min(first[0], second[0]), to: Math.max(first[0], second[0]) },
    false,
  );
  return to.offset.minus(from.offset).plus(distance, first[0] < second[0] ? 1 : -1);
}

export const OPPOSITE: Record<Comparison, Comparison> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '==': '!=',
  '!=': '==',
};

/**
 * The facts once `gap OPERATOR 0` is known. `side` is the sign that the gap must have if it is not zero, where the
 * types or a loop tell that.
 */
export function assuming(facts: Facts | undefined, gap: Linear, operator: Comparison, side: number): Facts | undefined {
  if (gap.isConstant) return facts;
  switch (operator) {
    case '>':
    case '>=':
      return knowing(facts, gap.shifted(operator === '>' ? -1 : 0));
    case '<':
    case '<=':
      return knowing(facts, gap.times(-1).shifted(operator === '<' ? -1 : 0));
    case '==':
      return knowing(knowing(facts, gap), gap.times(-1));
    default:
      if (side !== 0) return knowing(facts, gap.times(side).shifted(-1), true);
      return gap.isNonNegative ? knowing(facts, gap.shifted(-1)) : facts;
  }
}
