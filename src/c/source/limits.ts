/** Bounds on hostile or runaway input, far above any real SDK. */
export const LIMITS = {
  fileBytes: 64 * 2 ** 20,
  /** Each reading of a file counts. */
  tokens: 12_000_000,
  includeDepth: 200,
  inclusions: 200_000,
  /** Of parentheses, declarators, records, namespaces, and macro calls inside arguments. */
  nesting: 256,
  /** Typedefs, pointers and arrays on top of one another. */
  typeDepth: 1024,
  /** What one use of a macro may produce, counting every step. */
  expansionTokens: 2_000_000,
  totalExpansionTokens: 20_000_000,
  /** In one directive other than `#define`, and in all SCL pragmas together. */
  directiveTokens: 1_000_000,
  macros: 1_500_000,
  /** Members, parameters and enumerators count. */
  declarations: 1_000_000,
  diagnostics: 1000,
} as const;

/** Ends the compile; what was read before stays. The message completes "Stopped: ". */
export class LimitExceeded extends Error {
  constructor(
    readonly loc: number,
    what: string,
    limit: number,
  ) {
    super(`${what} is over the limit of ${limit.toLocaleString('en-US')}`);
  }
}

/** A stack can be smaller than the limits on nesting assume. Firefox then throws its own InternalError. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error && /call stack|too much recursion/.test(error.message);
