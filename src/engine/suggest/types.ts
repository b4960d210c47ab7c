/** What the page knows of suggestions. */
import type { Diagnostic, Span } from '../../c';
import type { Site, Skipped } from '../../effects';
import type { Suggestion } from '../../suggest';
import type { WizardKind } from '../wizards/choices';

/** The code of the warning for a default that probably misleads. */
export const MISLEADING_DEFAULT = 'SUG-1';
/** And of that for a handle that nothing can supply. */
export const UNSUPPLIED_HANDLE = 'SUG-2';

/** A node of the tree, every captured interface, or every function of the top-level headers. */
export type ReviewScope = { node: string } | 'captured' | 'everything';

export interface ReviewItem
  extends Pick<Suggestion, 'id' | 'target' | 'confidence' | 'reason' | 'pragmas' | 'optional' | 'sites'> {
  span: Span;
}

export interface ReviewList {
  name: string;
  items: ReviewItem[];
  /** How many functions are not captured yet. Accepting captures them. */
  uncaptured: number;
  leftOut: { name: string; cause: string; sites: Site[] }[];
  /** The sources have yet to be read, and may change all of this. */
  waiting: boolean;
  /** How many the workspace has, and how many of them these functions need. */
  sources: { all: number; read: number; skipped: Skipped[] };
}

/** One thing that is left to do. */
export interface Decision {
  id: string;
  /** Where its warning stands. */
  span: Span;
  /** The first that has it. */
  interface: string;
  suggestion?: ReviewItem;
}

export interface Decisions {
  items: Decision[];
  /** Those of the items that the compiler does not give. */
  warnings: Diagnostic[];
  waiting: boolean;
}

export interface Located {
  node: string;
  wizard?: WizardKind;
}
