/** What would happen to a field if its suggestion were ignored. */
import { type Diagnostic, defineDiagnostic, startOfFile, type Unit } from '../c';
import type { Field } from '../scl';
import { isUndecided } from './evidence/slots';
import { pragma } from './rules/context';
import type { Proposal, Suggestion } from './suggestion';

export function effectOfDefault(field: Field, proposal: Proposal): Pick<Suggestion, 'optional' | 'warning'> {
  const { topic, pragmas, misleads, confidence, isResult } = proposal;
  const { kind, specifier } = field;
  if (field.decision || proposal.lack) return { optional: false, warning: proposal.lack };
  const own = pragmas.find((text) => text.includes(`(${specifier},`)) ?? '';
  const comesBack = /"(?:IN)?OUT"/.test(own) && field.direction?.value.direction === 'IN';
  const isSharing = /"(?:SHARED|TRACKED|RELEASED)"/.test(own);
  const hasLength = field.shape?.value.kind === 'sized';
  let warning: string | undefined;
  if (misleads && kind === 'opaque')
    warning = `Only the address in '${specifier}' will be sent, but it seems to be a buffer.`;
  else if (misleads && !hasLength)
    warning = `Only one element of '${specifier}' will be sent, but it seems to have more.`;
  else if ((isResult || own.includes('"OUT"')) && comesBack && confidence !== 'low') {
    warning = `Nothing will come back through '${specifier}', but it seems to be a result.`;
  } else if (own.includes('"SHARED"') && confidence !== 'low') {
    warning = `Only a copy of '${specifier}' will be sent, for one call, but it seems to be used after that.`;
  }
  const confirms = kind === 'opaque' && confidence !== 'low' && pragmas[0]?.startsWith('scl_ptr_opaque');
  const isWhole = (kind === 'array' && topic === 'string') || (hasLength && !comesBack && !isSharing);
  return { optional: topic === 'values' || confirms === true || isWhole, warning };
}

/** The pragma that refuses calls while a question about a pointer is open. */
export function untilDecided(field: Field, reason: string): string[] | undefined {
  if (field.bare.kind !== 'pointer' || isUndecided(field)) return undefined;
  const why = reason.replace(/ The guess [^.]*\./, '').replace(/["\\]/g, '\\$&');
  return [pragma('undecided', field.specifier, `"${why}"`)];
}

const unsupplied = defineDiagnostic<string>({ code: 'SUG-2', severity: 'warning', message: (text) => text });

export function unsuppliedHandles(unit: Unit, { suggestions }: { suggestions: readonly Suggestion[] }): Diagnostic[] {
  if (unit.options.noWarnings) return [];
  return suggestions.flatMap(({ lack, loc }) =>
    lack ? unsupplied(loc === undefined ? startOfFile(unit.path) : unit.span(loc), lack) : [],
  );
}
