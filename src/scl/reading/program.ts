/** What the pragmas of a unit have declared so far. */
import { type Diagnostic, note, type RecordType, type Span, type Unit } from '../../c';
import { Cycles } from '../fields/cycles';
import { Field, type FieldContext } from '../fields/field';
import type { Root } from '../fields/root';
import { SettingsStore } from '../fields/settings';
import type { SclPragma } from '../language/pragma';
import { attempt, Refusal, refuse } from '../language/rules';
import type { Interface, PublishedObject } from '../model';
import type { Target } from './matching';

export class Program implements FieldContext {
  readonly store = new SettingsStore();
  readonly cycles = new Cycles(this.store);
  readonly brewClasses = new Set<RecordType>();
  readonly interfaces: Interface[] = [];
  readonly objects: PublishedObject[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** What each qualifier selected, as things stood when it was read. */
  readonly targets = new Map<SclPragma, Target>();
  /** The first pragma to name each record. */
  readonly namedRecords = new Map<RecordType, SclPragma>();
  /** The first pragmas that had an error, whose consequences are not reported again. */
  readonly refused: SclPragma[] = [];
  /** Checks that must wait until all pragmas are read. */
  readonly deferred: (() => void)[] = [];
  private readonly byName = new Map<string, Interface>();
  private readonly bySuid = new Map<number, Interface>();
  private readonly tops = new Map<string, Field>();

  constructor(readonly unit: Unit) {}

  named(name: string): Interface | undefined {
    return this.byName.get(name);
  }

  /** `suidSpan` is the argument that gave it its SUID. */
  capture(captured: Interface, suidSpan?: Span): void {
    if ('suid' in captured && captured.suid !== undefined) {
      const other = this.bySuid.get(captured.suid);
      if (other) {
        const notes = [note(other.pragma.span, `'${other.name}' is captured here.`)];
        refuse('FUNC-4', suidSpan ?? captured.pragma.span, `SUID ${captured.suid} belongs to '${other.name}'.`, {
          notes,
        });
      }
      this.bySuid.set(captured.suid, captured);
    }
    if (!this.byName.has(captured.name)) this.byName.set(captured.name, captured);
    this.interfaces.push(captured);
  }

  /** Only once all pragmas are read: a field remembers what was in force when it was made. */
  fieldsOf(root: Root): Field {
    const key = `${root.kind} ${root.name} ${root.key}`;
    const top = this.tops.get(key) ?? Field.top(this, root);
    this.tops.set(key, top);
    return top;
  }

  /** Runs `action`, and reports its refusal. */
  guard(action: () => void): void {
    const outcome = attempt(action);
    if (outcome instanceof Refusal) this.diagnostics.push(outcome.diagnostic);
  }
}
