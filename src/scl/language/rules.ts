/** The numbered rules of SCL, and how one is reported. docs/diagnostics.md explains each. */
import type { Diagnostic, Fix, Note, Span } from '../../c';

/** How many rules each family has. Ids are permanent. */
export const RULE_FAMILIES = {
  GEN: 4,
  HDR: 5,
  TYPE: 5,
  ADDR: 4,
  DIR: 5,
  DEF: 6,
  FUNC: 6,
  MSG: 7,
  BIND: 3,
  PTR: 5,
  SIZED: 10,
  OPAQUE: 2,
  OBJ: 3,
  VAR: 3,
  STR: 5,
  FLIST: 5,
  BREW: 4,
  CAST: 5,
  VAL: 5,
  UNION: 6,
  ACT: 5,
  CONF: 11,
  SSIZE: 10,
  TP: 4,
  FMT: 4,
  TEST: 3,
  TLIST: 5,
  TCLASS: 4,
  TCC: 5,
  FIX: 3,
} as const;

export type RuleId = `${keyof typeof RULE_FAMILIES}-${number}`;

/** Nothing draws these, and no other rule may take their ids. */
export const RETIRED_RULES: readonly RuleId[] = ['FUNC-6', 'VAL-4', 'TLIST-5'];

const WARNINGS: ReadonlySet<RuleId> = new Set<RuleId>([
  'GEN-4',
  'HDR-1',
  'HDR-4',
  'HDR-5',
  'TYPE-3',
  'TYPE-5',
  'DEF-1',
  'DEF-2',
  'DEF-3',
  'DEF-4',
  'DEF-5',
  'DEF-6',
  'MSG-7',
  'UNION-6',
  'TP-3',
]);

export interface Extras {
  notes?: Note[];
  fixes?: Fix[];
}

export function violation(code: RuleId, span: Span, message: string, extras: Extras = {}): Diagnostic {
  const { notes = [], fixes = [] } = extras;
  return { ...span, code, severity: WARNINGS.has(code) ? 'warning' : 'error', message, notes, fixes };
}

/** Ends the reading or checking of one pragma. It is no `Error`, since a stack trace would only cost time. */
export class Refusal {
  constructor(readonly diagnostic: Diagnostic) {}
}

export function refuse(code: RuleId, span: Span, message: string, extras?: Extras): never {
  throw new Refusal(violation(code, span, message, extras));
}

/** The result of `action`, or the refusal that ended it. */
export function attempt<T>(action: () => T): T | Refusal {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

export function addPragmas(title: string, ...pragmas: string[]): Fix {
  return { title, change: { kind: 'pragmas', pragmas } };
}

export function replaceText(title: string, { file, start, end }: Span, text: string): Fix {
  return { title, change: { kind: 'edit', edits: [{ file, start, end, text }] } };
}

/** The same for a diagnostic that is reached twice. */
export function identityOf({ code, file, start, message }: Diagnostic): string {
  return `${code} ${file} ${start} ${message}`;
}

export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((each) => [identityOf(each), each])).values()];
}
