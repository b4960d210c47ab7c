/** The unknowns that a caller can work out, each made once for a function, so that equal quantities are equal sums. */
import { fresh, Linear, Unknown } from './linear';
import type { Atom, Quantity } from './summary';

export function quantityOf({ constant, unknowns, factors }: Linear): Quantity {
  return { constant, terms: unknowns.flatMap(({ atom }, at) => (atom ? { factor: factors[at], atom } : [])) };
}

export class Atoms {
  private readonly known = new Map<string, Linear>();

  of(atom: Atom, nonNegative: boolean, facts?: (value: Linear) => Linear[]): Linear {
    const key = JSON.stringify(atom);
    let value = this.known.get(key);
    if (!value) {
      const unknown = new Unknown(nonNegative);
      value = Linear.of(unknown);
      unknown.atom = atom;
      unknown.facts = facts?.(value);
      this.known.set(key, value);
    }
    return value;
  }

  /** Rounded down. */
  quotient(dividend: Linear, by: number): Linear {
    if (dividend.factors.every((factor) => factor % by === 0)) return dividend.over(by);
    const whole = Math.floor(dividend.constant / by);
    const rest = dividend.shifted(-whole * by);
    const facts = (value: Linear): Linear[] => [
      rest.plus(value, -by),
      value
        .times(by)
        .minus(rest)
        .shifted(by - 1),
    ];
    if (rest.isOfAtoms)
      return this.of({ kind: 'quotient', of: quantityOf(rest), by }, rest.isNonNegative, facts).shifted(whole);
    const value = fresh(rest.isNonNegative);
    value.unknowns[0].facts = facts(value);
    return value.shifted(whole);
  }

  product(a: Linear, b: Linear): Linear {
    if (a.isConstant || b.isConstant) return a.isConstant ? b.times(a.constant) : a.times(b.constant);
    const nonNegative = a.isNonNegative && b.isNonNegative;
    if (!a.isOfAtoms || !b.isOfAtoms || [...a.unknowns, ...b.unknowns].some(({ atom }) => isProductOfProducts(atom)))
      return fresh(nonNegative);
    const [left, right] = [a.split(), b.split()].sort(
      (x, y) => x.direction.unknowns[0].id - y.direction.unknowns[0].id,
    );
    const atom: Atom = { kind: 'product', left: quantityOf(left.direction), right: quantityOf(right.direction) };
    return this.of(atom, nonNegative).times(left.multiple * right.multiple);
  }
}

/** Repeated squaring would double an atom's size each time. */
const isProductOfProducts = (atom: Atom | undefined): boolean =>
  atom !== undefined && (atom.kind === 'product' || atom.kind === 'quotient') && JSON.stringify(atom).length > 400;
