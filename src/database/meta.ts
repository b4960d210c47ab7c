/** What one top-level header declares, as plain data: what a `.meta` file holds. */
import type { Span } from '../c';
import type { Database, Version } from './database';

export type InterfaceList = 'functions' | 'messages' | 'tracePoints' | 'testUnits' | 'variables';

/** The pragma that captured an interface. */
export interface Capture {
  list: InterfaceList;
  index: number;
  span: Span;
  /** What the `root` of its qualifiers is. */
  root: string;
  /** How many pragmas name it. Of the headers that see one capture, the one that says most about it is used. */
  mentions: number;
}

/** One property that a pragma sets. */
export interface Qualifier {
  root: string;
  onType: boolean;
  address: string;
  property: string;
  fingerprint: string;
  /** Its target, as spelled. */
  specifier: string;
  span: Span;
}

/** Something that all top-level headers must agree on: a constant's value, or a digest of a type's structure. */
export interface Fact {
  name: string;
  value: string;
  file: string;
  start: number;
  line: number;
  column: number;
}

/** Facts that follow one another in one file, as a list for each property: an SDK has tens of thousands. */
export interface FactRun {
  file: string;
  names: string[];
  values: string[];
  starts: number[];
  lines: number[];
  columns: number[];
}

export function factsIn(runs: readonly FactRun[]): Fact[] {
  return runs.flatMap(({ file, names, values, starts, lines, columns }) =>
    names.map((name, i) => ({ name, value: values[i], file, start: starts[i], line: lines[i], column: columns[i] })),
  );
}

/**
 * The tables are those of a database, but a `suid` of 0 is left for the binder to choose, and a user's header goes by
 * the path under which it was read.
 */
export interface Meta extends Omit<Database, 'format' | 'version' | 'setup' | 'shadowingMacros'> {
  format: 'scl-studio-meta';
  version: Version;
  header: string;
  defines: string[];
  undefines: string[];
  preincludes: string[];
  /** In order. */
  captures: Capture[];
  qualifiers: Qualifier[];
  /** The `root` that a qualifier would have, for each type that an interface sends. */
  sentTypes: string[];
  /** The names of the user's macros, and of the system's that are named like a captured function. */
  macros: string[];
  /** With `--macros`: its constants are wanted even if it captures nothing. */
  allConstants: boolean;
  values: FactRun[];
  structures: FactRun[];
}
