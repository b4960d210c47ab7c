/** The state that the rules for one body share. */

import { syntaxError } from '../diagnostics/messages';
import type { Type } from '../model/types';
import { ABORT } from '../parse/cursor';
import { implicitVariable } from '../parse/declare';
import type { Parser } from '../parse/parser';
import { type Binding, SymbolTable } from '../parse/symbols';
import type { Token } from '../preprocess/token';
import { intern } from '../source/words';
import type { Shapes } from './shapes';
import type { Expression, Label, Local, Statement } from './tree';

export class BodyContext {
  readonly locals: Local[] = [];
  readonly indexes = new Map<Binding, number>();
  /** The functions that it calls by name. */
  readonly callees = new Set<string>();
  readonly labels = new Map<string, { label: Label; isPlaced: boolean }>();
  /** The innermost `switch`. */
  switch: { hasDefault: boolean } | undefined;

  constructor(
    readonly p: Parser,
    readonly shapes: Shapes,
    readonly returns: Type,
    readonly lineOf: (token: Token) => number,
    /** Expressions can hold statements, whose rules are built on theirs. */
    readonly compound: (c: BodyContext) => { body: Statement; last?: { code: Expression; type: Type } },
  ) {}

  get line(): number {
    return this.lineOf(this.p.previous);
  }

  /** Gives its index. The name may be empty. */
  declare(name: string, type: Type): number {
    const shape = this.shapes.of(type);
    const index = this.locals.push({ name, shape, inMemory: shape.kind === 'record' }) - 1;
    if (name) {
      const variable = implicitVariable(name, type);
      this.p.table.names.set(intern(name), variable);
      this.indexes.set(variable, index);
    }
    return index;
  }

  scoped<T>(rule: () => T): T {
    return this.p.inScope(new SymbolTable(this.p.table, ''), rule);
  }

  /** For C++ whose meaning the syntax does not show. */
  refuse(what: string): never {
    this.p.report(syntaxError, this.p.token, `It uses ${what}, and only C is followed.`);
    throw ABORT;
  }
}
