/** Diagnostics are plain data, so that they cross to the page and into JSON as they are. */
import type { Span, TextEdit } from '../source/span';

export type Severity = 'error' | 'warning';

export interface Note extends Span {
  /** `include`: one step of the include chain. `expansion`: a macro that produced the text. */
  kind: 'note' | 'include' | 'expansion';
  message: string;
}

export interface FileEdit extends TextEdit {
  file: string;
}

export interface Fix {
  title: string;
  change:
    | { kind: 'edit'; edits: FileEdit[] }
    /** Add these pragmas, each given without `#pragma`, wherever the workspace puts pragmas. */
    | { kind: 'pragmas'; pragmas: string[] }
    /** Add a definition, as it follows `-D`, to the options. */
    | { kind: 'define'; definition: string };
}

/** One branch of an `#if` group. */
export interface Condition {
  /** As written, as in `#elif defined(STM32F407xx)`. */
  text: string;
  line: number;
  /** False for the earlier branches of the group, which were passed over. */
  taken: boolean;
  /** The macros that it tests. */
  macros: { name: string; defined: boolean }[];
}

export type DiagnosticDetail =
  | { kind: 'missing-include'; name: string; angled: boolean; conditions: Condition[] }
  /** `conditions` are those of the groups around the directive in its own file, outermost first. */
  | { kind: 'error-directive'; text: string; conditions: Condition[] }
  | { kind: 'unknown-type' | 'unknown-word'; name: string };

export interface Diagnostic extends Span {
  code: string;
  severity: Severity;
  message: string;
  notes: Note[];
  fixes: Fix[];
  detail?: DiagnosticDetail;
}

export interface DiagnosticDefinition<Args> {
  code: string;
  severity: Severity;
  message: (args: Args) => string;
  fixes?: (args: Args) => Fix[];
  detail?: (args: Args) => DiagnosticDetail;
}

/** Call it to make a diagnostic. */
export interface DiagnosticKind<Args> extends DiagnosticDefinition<Args> {
  (span: Span, args: Args, notes?: Note[]): Diagnostic;
}

export function defineDiagnostic<Args = void>(definition: DiagnosticDefinition<Args>): DiagnosticKind<Args> {
  const { code, severity, message, fixes, detail } = definition;
  const make = (span: Span, args: Args, notes: Note[] = []): Diagnostic => ({
    ...span,
    code,
    severity,
    message: message(args),
    notes,
    fixes: fixes?.(args) ?? [],
    ...(detail && { detail: detail(args) }),
  });
  return Object.assign(make, definition);
}

export function note(span: Span, message: string, kind: Note['kind'] = 'note'): Note {
  return { ...span, kind, message };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** `file:line:column: error: text [CODE]`, then a line for each note. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const place = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;
  return [
    `${place(diagnostic)}: ${diagnostic.severity}: ${diagnostic.message} [${diagnostic.code}]`,
    ...diagnostic.notes.map((each) => `${place(each)}: note: ${each.message}`),
  ].join('\n');
}
