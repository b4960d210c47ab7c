/** A body's extent, which is in bytes, as a count that a pragma can say. */
import type { Atom, Quantity } from '../../effects';
import { type Formula, printFormula } from '../../scl';
import type { Slot } from '../evidence/slots';

export interface Named {
  text: string;
  /** The bytes that each unit of it stands for, if the atom is in bytes. */
  scale?: number;
  /** For `end - begin`. */
  end?: Slot;
}

/** What a pragma calls a number, if a neighbour holds it. */
export type Namer = (atom: Atom) => Named | undefined;

type Term = { factor: number; of: Formula<Named> };

function termOf(atom: Atom, name: Namer): Term | undefined {
  if (atom.kind === 'product') {
    const [left, right] = [formulaOf(atom.left, 1, name), formulaOf(atom.right, 1, name)];
    return left && right ? { factor: 1, of: { operator: '*', left, right } } : undefined;
  }
  if (atom.kind === 'quotient') {
    const whole = formulaOf(atom.of, atom.by, name);
    const left = whole ?? formulaOf(atom.of, 1, name);
    return left ? { factor: 1, of: whole ?? { operator: '/', left, right: atom.by } } : undefined;
  }
  const named = name(atom);
  return named && { factor: named.scale ?? 1, of: named };
}

/** In units of `size` bytes. Undefined if that leaves a remainder, or a number has no name. */
export function formulaOf({ constant, terms }: Quantity, size: number, name: Namer): Formula<Named> | undefined {
  // A distance is whole elements, so a part of one more is slack in the proof.
  const whole = Math.floor(constant / size);
  if (constant !== whole * size && terms.some(({ atom }) => atom.kind !== 'distance')) return undefined;
  const parts: Term[] = [];
  for (const { factor, atom } of terms) {
    const term = termOf(atom, name);
    if (!term || (factor * term.factor) % size !== 0) return undefined;
    const times = (factor * term.factor) / size;
    const of: Formula<Named> =
      Math.abs(times) === 1 ? term.of : { operator: '*', left: Math.abs(times), right: term.of };
    parts.push({ factor: Math.sign(times), of });
  }
  if (whole !== 0) parts.push({ factor: Math.sign(whole), of: Math.abs(whole) });
  const [first, ...rest] = parts.toSorted((a, b) => b.factor - a.factor);
  if (!first || first.factor < 0) return undefined;
  return rest.reduce(
    (left: Formula<Named>, { factor, of: right }) => ({ operator: factor < 0 ? '-' : '+', left, right }),
    first.of,
  );
}

export const formulaText = (formula: Formula<Named>): string => printFormula(formula, ({ text }) => text);
