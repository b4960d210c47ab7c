/** Diagnostics as they are found: by place, not by line, so that they outlive an edit that moves lines. */
import type { Diagnostic, DiagnosticKind } from '../diagnostics/diagnostic';
import { limitExceeded } from '../diagnostics/messages';
import type { Loc } from '../model/types';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/span';
import type { Expansion } from './token';

export interface Place {
  loc: Loc;
  last?: Loc;
  from?: Expansion;
}

export interface Problem extends Place {
  severity: Diagnostic['severity'];
  make(span: Span, spanOf: (loc: Loc) => Span): Diagnostic;
  related?: { loc: Loc; message: string };
}

export class Problems {
  readonly list: Problem[] = [];
  /** A missing file or an `#error` has left things undeclared. Unknown names follow from that and are not reported. */
  incomplete = false;
  private readonly counts = { error: 0, warning: 0 };

  report<Args>(kind: DiagnosticKind<Args>, at: Place, args: Args, related?: Problem['related']): void {
    this.reportLater(kind, at, () => args, related);
  }

  /** For arguments that hold lines or offsets. */
  reportLater<Args>(
    kind: DiagnosticKind<Args>,
    { loc, last, from }: Place,
    args: (spanOf: (loc: Loc) => Span) => Args,
    related?: Problem['related'],
  ): void {
    this.add({ loc, last, from, severity: kind.severity, related, make: (span, spanOf) => kind(span, args(spanOf)) });
  }

  /** Some have been dropped. */
  get overflows(): boolean {
    return Math.max(this.counts.error, this.counts.warning) > LIMITS.diagnostics;
  }

  add(problem: Problem): void {
    const { loc, severity } = problem;
    const count = ++this.counts[severity];
    if (count <= LIMITS.diagnostics) this.list.push(problem);
    else if (count === LIMITS.diagnostics + 1 && severity === 'error') {
      this.stop(loc, `errors past the limit of ${LIMITS.diagnostics} are not shown`);
    }
  }

  stop(loc: Loc, cause: string): void {
    this.list.push({ loc, severity: 'error', make: (span) => limitExceeded(span, cause) });
  }
}
