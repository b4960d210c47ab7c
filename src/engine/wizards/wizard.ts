/** What a wizard is, on the worker's side: it reads choices from pragmas, and writes pragmas from choices. */
import type { Field, Model, SclPragma } from '../../scl';
import type { Addition, PragmaCall } from '../../scl/edit';
import type { OutlineNode } from '../outline/nodes';
import type { Facts, Reach, Review } from './choices';
import type { PragmaEdit } from './plan';

export interface Subject {
  model: Model;
  node: OutlineNode;
  /** The node and the others that were selected with it. */
  selection: OutlineNode[];
}

export interface FieldSubject extends Subject {
  field: Field;
  reach: Omit<Reach, 'inForce'>;
}

/** A variant of the present choices, tried to learn whether the compiler allows one option. */
export interface Probe<Choices> {
  /** As in `direction=OUT`. */
  option: string;
  choices: Choices;
}

export interface Qualifier<Choices> {
  /** What its edit is called, as in "Qualify pointer". */
  title: string;
  /** The pragmas that it shows, replaces and removes. */
  owns(subject: FieldSubject): string[];
  /** Pragmas of other wizards that these choices contradict, and so replace. */
  displaces?(choices: Choices, subject: FieldSubject): string[];
  /** It says what a pointer carries, and so replaces `scl_undecided`. */
  decides?: boolean;
  /** The field that its pragmas select, if that is not the node's own. */
  select?(field: Field): Field;
  /** Whether a pragma is about the subject, where that is not told by its target. */
  isAbout?(pragma: SclPragma, subject: FieldSubject): boolean;
  /** The field whose specifiers are the reaches, where the subject's own would mislead. */
  reachedAs?(field: Field, model: Model): Field | undefined;
  /** Its pragma names a type, never one use of it. */
  typeOnly?: boolean;
  /** With no pragmas, the choices to start from. */
  read(pragmas: readonly SclPragma[], subject: FieldSubject): Choices;
  facts?(subject: FieldSubject): Facts;
  /** Asks for what is still to be filled in. */
  missing(choices: Choices): string | undefined;
  write(choices: Choices, subject: FieldSubject): Addition['pragmas'];
  probes?(choices: Choices, subject: FieldSubject): Probe<Choices>[];
}

/** A qualifier's arguments after its target, however that was spelled. Keywords have no quotes. */
export function argumentsOf(pragma: SclPragma | undefined): string[] {
  return Object.values(pragma?.roles ?? {})
    .slice(1)
    .flat();
}

export function named(pragmas: readonly SclPragma[], name: string): SclPragma | undefined {
  return pragmas.find((pragma) => pragma.name === name);
}

export const quoted = (text: string): string => `"${text}"`;

/** Empty arguments are left out. */
export function call(name: string, ...args: string[]): PragmaCall {
  return { name, args: args.map((arg) => arg.trim()).filter(Boolean) };
}

/** The first prompt whose field is still empty. */
export function firstMissing(...fields: [text: string | readonly string[], prompt: string][]): string | undefined {
  return fields.find(([text]) => (typeof text === 'string' ? text.trim() : text).length === 0)?.[1];
}

/** A wizard at work on one subject. */
export interface Sitting<Choices> {
  subject: Subject;
  name: string;
  type: string;
  reaches: Reach[];
  /** The address of the chosen reach, or else of the one to start from. */
  reach: string;
  facts: Facts;
  /** The pragmas that it shows at that reach. */
  inForce: SclPragma[];
  read(): Choices;
  missing(choices: Choices): string | undefined;
  edit(choices: Choices): PragmaEdit;
  refusals?(choices: Choices): Record<string, string>;
  outcome?(choices: Choices): Pick<Review, 'effect' | 'selectors'>;
}
