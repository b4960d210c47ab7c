/** What the project's sources say of the link. The headers cannot say it, and it is in no database. */

export interface Place {
  file: string;
  line: number;
}

/** A call of a function, or a use of its address, in the file that defines it. */
export interface OwnUse extends Place {
  name: string;
  /** The function, or the variable whose initializer has it. */
  by: string;
}

/** An intercepted function, with the uses that pass its interceptor by. */
export interface Missed {
  name: string;
  uses: OwnUse[];
}

export interface Linking {
  /** For each captured inline function, the external functions and variables that a call of it may reach. */
  needs: ReadonlyMap<string, readonly string[]>;
  /** Of those and of all that is captured, what a source of the build defines. */
  built: ReadonlySet<string>;
  /** The rest, but for what the C library supplies. It may lie in a library, or nowhere. */
  unbuilt: ReadonlySet<string>;
  /** Where each captured function is defined, in a source that was read. A strong definition goes before a weak one. */
  definitions: ReadonlyMap<string, Place>;
  /** Of the captured functions. */
  ownUses: readonly OwnUse[];
  /** Captured functions that are declared as `f()`, and defined with parameters. */
  misdeclared: readonly (Place & { name: string })[];
  /** The build optimizes at link time. */
  lto: boolean;
}

export const NOTHING_KNOWN: Linking = {
  needs: new Map(),
  built: new Set(),
  unbuilt: new Set(),
  definitions: new Map(),
  ownUses: [],
  misdeclared: [],
  lto: false,
};
