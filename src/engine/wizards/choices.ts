/** What the page and the worker say to each other about a wizard. Arguments are text, as they stand in a pragma. */
import type { Span } from '../../c';
import type { CapturedMessage, Direction, Usage } from '../../scl';
import type { Suggestion } from '../../suggest';
import type { WorkspaceChange } from '../../workspace/workspace';
import type { WizardKind } from '../outline/types';

export type CaptureForm =
  'function' | 'testList' | 'message' | 'tracePoint' | 'variable' | 'object' | 'wrapper' | 'testCClass' | 'testClass';

export interface Choices {
  pointer: {
    shape: 'single' | 'sized' | 'opaque';
    direction: Direction;
    usage: Usage;
    sizing: 'fixed' | 'variable' | 'terminated';
    max: string;
    count: string;
    filled: string;
    /** From a suggestion: the directions that counts by pointer get, by name, if they are chosen. */
    countDirections?: Record<string, Direction>;
  };
  string: { max: string; direction: Direction; usage: Usage };
  cast: { type: string };
  /** `others`: what becomes of a value that is not among them. */
  values: { source: 'enum' | 'list'; enumType: string; values: string[]; others: 'refused' | 'allowed' };
  union: {
    mode: 'discriminated' | 'fixed';
    index: number;
    discriminant: string;
    mapped: boolean;
    /** For each member, the values that select it. */
    values: string[][];
  };
  /** One name that is not declared is an anonymous callback. */
  functionPointer: { candidates: string[] };
  conform: { count: string; max: string };
  sizedStruct: { size: string; max: string };
  brew: { members: string[] };
  capture: {
    form: CaptureForm;
    suid: string;
    context: 'none' | 'REFERENCE' | 'DEFINITION';
    mangling: 'IMPLICIT' | 'EXPLICIT';
    group: string;
    /** The types of a message's payloads; a trace point's is `command`. */
    command: string;
    response: string;
    boundResponses: string[];
    format: string;
    formatArguments: string[];
    unit: string;
    tests: string[];
    init: string;
    deinit: string;
    setup: string;
    teardown: string;
    prototype: string;
    readOnly: boolean;
  };
}

export type { WizardKind };

/** What a wizard's page must know of its subject, besides the choices. */
export interface Facts {
  /** Of a union, or the function pointers of a Brew class. */
  members?: { name: string; type: string }[];
  /** The type of what is counted. */
  element?: string;
  /** Of a function pointer. */
  prototype?: string;
  /** The callback's name that was suggested. It gives way to any other. */
  suggestedName?: string;
  /** A string that has no direction of its own: an array, or one in a sized buffer. */
  undirected?: boolean;
  forms?: CaptureForm[];
  exchange?: CapturedMessage['exchange'];
}

/** One reach that the pragmas can have: this field only, or every use of a type. */
export interface Reach {
  address: string;
  scope: 'field' | 'member' | 'type';
  owner: string;
  /** The specifier. */
  text: string;
  /** The wizard's pragmas exist at this reach. */
  inForce: boolean;
}

export interface WizardState<Kind extends WizardKind = WizardKind> {
  kind: Kind;
  /** The selected nodes of the tree; the wizard is about the first. */
  nodes: string[];
  /** The address of a reach. */
  reach: string;
  choices: Choices[Kind];
}

export interface WizardStart<Kind extends WizardKind = WizardKind> extends WizardState<Kind> {
  name: string;
  type: string;
  reaches: Reach[];
  facts: Facts;
  /** Why it starts from these choices, if they are a suggestion. */
  suggestion?: Pick<Suggestion, 'confidence' | 'reason' | 'sites'>;
}

export interface PreviewLine {
  /** `same` is context, and `kept` a pragma that stays. */
  change: 'same' | 'kept' | 'added' | 'removed' | 'gap';
  /** In the new text. */
  number?: number;
  text: string;
}

export interface FilePreview {
  file: string;
  isNew: boolean;
  lines: PreviewLine[];
}

/** An edit that has been compiled. It has a `change` only if that brings no new error. */
export interface Plan {
  title: string;
  change?: WorkspaceChange;
  errors: string[];
  warnings: string[];
  previews: FilePreview[];
  /** Where the edit will be. */
  reveal?: Span;
  /** Anything more that the user should be told once it is made. */
  remark?: string;
}

export interface Review {
  /** What must still be filled in. There is then no plan. */
  missing?: string;
  plan?: Plan;
  /** Why an option cannot be chosen, by its field and value, as in `direction=OUT`; or what is wrong with a text, as in `count`. */
  refusals: Record<string, string>;
  /** The pragmas that stay, when the choices change nothing. */
  inForce?: FilePreview[];
  /** What will then travel, in a sentence. */
  effect?: string;
  /** For each member of a union, the values that will then select it. */
  selectors?: (string[] | undefined)[];
}

/** What a browse button looks for. */
export type OfferKind =
  | 'size'
  | 'value'
  | 'count'
  | 'filled'
  | 'discriminant'
  | 'tailField'
  | 'castType'
  | 'enumType'
  | 'payloadType'
  | 'payloadField'
  | 'response'
  | 'candidate'
  | 'test'
  | 'fixture'
  | 'lifecycle';

export interface Offer {
  /** The folders that it lies in. */
  folders: string[];
  name: string;
  /** What choosing it puts in the field, if not its name. */
  text?: string;
  detail: string;
  refusal?: string;
}

export interface Offers {
  items: Offer[];
  /** There are more than were listed. */
  more: boolean;
}
