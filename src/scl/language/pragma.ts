import type { Pragma, PragmaToken, Span } from '../../c';

export interface Argument {
  /** Unexpanded, and never empty. */
  tokens: PragmaToken[];
  /** As spelled, with single spaces. */
  text: string;
  span: Span;
}

/** A pragma as it was read. One with an error has as much as could be read. */
export interface SclPragma {
  name: string;
  /** The whole directive. */
  span: Span;
  source: Pragma;
  arguments: Argument[];
  /** The text of its arguments, by the roles of its form. Keywords have no quotes, and a target is one specifier. */
  roles: Record<string, string[]>;
  /** For a qualifier, the `address` of the field that it selects, which is the same however that was spelled. */
  target?: string;
  /** The interface that it declares or adds to. */
  subject?: string;
}
