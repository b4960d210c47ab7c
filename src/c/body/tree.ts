/**
 * A function's body, with C's types compiled away: every access is a load or a store at an address, and pointer
 * arithmetic counts bytes. It is plain data, so it outlives the unit that it was read from.
 */

/** What a load or a store moves. Sizes are in bytes. */
export type Shape =
  | { kind: 'signed' | 'unsigned' | 'pointer' | 'float'; size: number; volatile?: boolean }
  /** A value of this shape is the address where it lies. `pointers` are offsets, and absent if there are many. */
  | { kind: 'record'; size: number | undefined; pointers: number[] | undefined };

export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type Comparison = '<' | '<=' | '>' | '>=' | '==' | '!=';

export type Expression =
  | { kind: 'number'; value: number }
  /** A number that is not followed further, such as a floating one. */
  | { kind: 'other'; operands: Expression[] }
  /** The address of a local variable or a parameter, by its index in `Body.locals`. */
  | { kind: 'local'; index: number }
  /** The address of something that lasts as long as the program. */
  | { kind: 'static' }
  | { kind: 'function'; name: string }
  | { kind: 'load'; address: Expression; shape: Shape; line: number }
  | { kind: 'store'; address: Expression; shape: Shape; value: Expression; line: number }
  /** `+=`, `++` and their like. In `value`, `old` stands for what was there. */
  | { kind: 'update'; address: Expression; shape: Shape; value: Expression; givesOld: boolean; line: number }
  | { kind: 'old' }
  | { kind: 'arithmetic'; operator: Arithmetic; left: Expression; right: Expression }
  /** `unsigned`: the left side cannot be negative. */
  | { kind: 'compare'; operator: Comparison; left: Expression; right: Expression; unsigned: boolean }
  | { kind: 'offset'; pointer: Expression; bytes: Expression }
  /** In bytes. */
  | { kind: 'difference'; left: Expression; right: Expression }
  | { kind: 'toPointer' | 'toInteger' | 'not'; operand: Expression }
  | { kind: 'narrow'; operand: Expression; shape: Shape }
  | { kind: 'and' | 'or' | 'then'; left: Expression; right: Expression }
  | { kind: 'choice'; test: Expression; yes: Expression; no: Expression }
  /** `returns` is absent for `void`. */
  | { kind: 'call'; callee: Expression; args: Expression[]; returns: Shape | undefined; ends: boolean; line: number }
  /** GNU's `({ ... })`. */
  | { kind: 'block'; body: Statement; value: Expression }
  /** Anything may be done with the operands, or, if there is no list, with every parameter. */
  | { kind: 'opaque'; cause: 'assembly' | 'unknown type'; operands: Expression[] | undefined; line: number };

export interface Label {
  kind: 'label';
  name: string;
  /** A `goto` further down leads here. */
  isLoop: boolean;
}

export type Statement =
  | { kind: 'evaluate'; expression: Expression }
  | { kind: 'sequence'; statements: Statement[] }
  | { kind: 'if'; test: Expression; yes: Statement; no: Statement | undefined }
  /** The locals from `firstLocal` on are declared in its body, or after it. */
  | { kind: 'loop'; test: Expression; testsFirst: boolean; body: Statement; step?: Expression; firstLocal: number }
  | { kind: 'switch'; subject: Expression; body: Statement; hasDefault: boolean }
  /** There is no value for `default` or a range. */
  | { kind: 'case'; value: number | undefined }
  | Label
  /** There is no label if the place is computed. */
  | { kind: 'goto'; label: Label | undefined }
  | { kind: 'break' | 'continue' }
  | { kind: 'return'; value: Expression | undefined; line: number };

export interface Local {
  name: string;
  shape: Shape;
  /** It is an array or a record, or its address is taken. */
  inMemory: boolean;
}

export interface Body {
  /** The parameters come first. */
  locals: Local[];
  parameters: number;
  returns: Shape | undefined;
  pointerSize: number;
  statement: Statement;
}
