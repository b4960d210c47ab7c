/** Paths and values as they are typed. */
import type { Catalog } from '../../../host/core/catalog';
import { Refusal } from '../../../host/core/errors';
import { type Input, parseJson } from '../../../host/core/json';
import type { VariableCatalog, VariableInfo } from '../../../host/core/variables';

const MOST_OFFERED = 100;

export function lookUp(variables: VariableCatalog, path: string): VariableInfo | Refusal {
  try {
    return variables.describe(path);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export const leadsSomewhere = (variables: VariableCatalog, path: string): boolean =>
  !(lookUp(variables, path) instanceof Refusal);

/** The paths that may follow from what has been typed: its own parts, and those of what it is in. */
export function completions({ variables, database }: Catalog, text: string): string[] {
  const partsOf = (path: string): string[] =>
    leadsSomewhere(variables, path) ? variables.partsOf(path, 0, MOST_OFFERED).map((part) => part.path) : [];
  const outer = /^(.+)[.[][^.[]*$/.exec(text)?.[1];
  const beside = outer ? partsOf(outer) : database.variables.map(({ name }) => name);
  const wanted = text.trim().toLowerCase();
  return [...beside.filter((path) => path.toLowerCase().includes(wanted)), ...partsOf(text)].slice(0, MOST_OFFERED);
}

/** What is no number goes as text, which the host takes as a name or refuses. */
export function inputOf({ kind }: VariableInfo, typed: string): Input {
  if (kind === 'string') return typed;
  const text = typed.trim();
  const real = kind === 'float' ? /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)f?$/i.exec(text)?.[1] : undefined;
  if (real !== undefined) return Number.isFinite(Number(real)) ? Number(real) : text;
  if (kind === 'address' && text === 'NULL') return null;
  return /^(?:true|false|-?(?:0|[1-9]\d*))$/.test(text) ? parseJson(text) : text;
}
