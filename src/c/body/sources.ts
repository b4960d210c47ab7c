/** Reads `.c` files for the bodies of their functions. Nothing of a unit is kept, so that a whole SDK fits in memory. */

import { printType } from '../model/print';
import { bare, isVoid } from '../model/queries';
import type { FunctionDecl, VariableDecl } from '../model/types';
import type { CompileOptions } from '../options/options';
import { hasAttribute } from '../parse/attributes';
import { KEPT_TOKENS } from '../parse/cursor';
import type { Parser } from '../parse/parser';
import type { DefinedFunction, Definitions } from '../parse/symbols';
import type { IncludeSearch } from '../preprocess/search';
import type { Token } from '../preprocess/token';
import { type FileSystem, normalizePath } from '../source/file-system';
import { isStackOverflow, LimitExceeded } from '../source/limits';
import { SourceCache } from '../source/source-cache';
import { readsAlike, type SourceFile } from '../source/source-file';
import { nameWord, type Word } from '../source/words';
import { Locator } from '../unit/locator';
import { parse } from '../unit/parse';
import { BodyContext } from './context';
import { Shapes } from './shapes';
import { compound, definition } from './statements';
import type { Body } from './tree';

export interface Site {
  file: string;
  line: number;
}

export interface FunctionDefinition extends Site {
  name: string;
  /** Other files can call it. */
  external: boolean;
  /** Another definition may take its place at the link. */
  weak: boolean;
  callees: string[];
  /** The functions, and the external variables, that it calls or names. */
  named: string[];
  /** Absent if it could not be read. */
  body: Body | undefined;
}

export interface VariableDefinition extends Site {
  name: string;
  /** With its name, as a header would declare it after `extern`. */
  declaration: string;
  /** Of the variable, or of its elements. */
  type: string;
  /** Of an array. */
  length?: number;
}

/** Something that could not be read. It makes facts unknown, and is never an error. */
export interface Skipped extends Site {
  /** The function; absent for a file or a part of one. */
  name?: string;
  cause: string;
}

/** A place where a source names an external function that it defines itself, which the linker never sees. */
export interface OwnUse extends Site {
  name: string;
  /** The function, or the variable whose initializer has it. */
  by: string;
}

export interface Source {
  path: string;
  /** Its own and the external ones, with the static functions of its headers that those call. */
  functions: FunctionDefinition[];
  /** Those that other files can name. */
  variables: VariableDefinition[];
  ownUses: OwnUse[];
  skipped: Skipped[];
}

const isCxxSource = (path: string): boolean => /\.(?:cc|cpp|cxx|c\+\+)$/i.test(path);
const isAssembly = (path: string): boolean => /\.(?:s|sx|asm|s\d\d)$/i.test(path);
export const isSource = (path: string): boolean => /\.c$/i.test(path) || isCxxSource(path) || isAssembly(path);

class Reading {
  readonly skipped: Skipped[] = [];
  readonly ownUses: OwnUse[] = [];
  private readonly shapes: Shapes;
  private readonly linked = new Map<Word, FunctionDecl | VariableDecl>();
  /** The functions that it defines for other files too. */
  private readonly own: ReadonlySet<object>;
  private last = { loc: -1, line: 0 };

  constructor(
    private readonly p: Parser,
    private readonly locator: Locator,
  ) {
    this.shapes = new Shapes(p.target);
    const defined = p.symbols.definitions?.functions.map(({ declaration }) => declaration);
    this.own = new Set(defined?.filter(({ external, inline }) => external && !inline));
    for (const each of p.symbols.listed())
      if (each.kind === 'function' || (each.kind === 'variable' && each.external))
        this.linked.set(nameWord(each.name), each);
  }

  /** By the tokens, so that it holds for a body that cannot be read too. A local of the same name counts. */
  namedIn(tokens: readonly Token[], by: string): string[] {
    const names = new Set<string>();
    for (let at = 0; at < tokens.length; at++) {
      const found = this.linked.get(tokens[at].word);
      if (!found || tokens[at - 1]?.key === '.' || tokens[at - 1]?.key === '->') continue;
      names.add(found.qualifiedName);
      if (this.own.has(found)) this.ownUses.push({ name: found.qualifiedName, by, ...this.siteOf(tokens[at].loc) });
    }
    return [...names];
  }

  siteOf(loc: number): Site {
    const { source, index } = this.locator.tokenAt(loc);
    return { file: source.path, line: source.lineOf(index) };
  }

  private readonly lineOf = ({ loc }: { loc: number }): number => {
    if (loc !== this.last.loc) this.last = { loc, line: this.siteOf(loc).line };
    return this.last.line;
  };

  variable({ name, type, loc }: VariableDecl): VariableDefinition {
    const array = bare(type);
    const [element, length] = array.kind === 'array' ? [array.type, array.length] : [type];
    return { name, declaration: printType(type, name), type: printType(element), length, ...this.siteOf(loc) };
  }

  function(defined: DefinedFunction): FunctionDefinition {
    const { p, shapes } = this;
    const { declaration, type, tokens, table, loc } = defined;
    const c = new BodyContext(p, shapes, type.returns, this.lineOf, (inner) => compound(inner, true));
    const site = this.siteOf(loc);
    let cause = 'It is too long or too deeply nested.';
    let body: Body | undefined;
    try {
      const { result, errors } = p.inScope(table, () =>
        p.attempt(tokens, () => c.scoped(() => definition(c, defined))),
      );
      const returns = isVoid(type.returns) ? undefined : shapes.of(type.returns);
      const pointerSize = p.target.scalars.pointer.size;
      if (result)
        body = { locals: c.locals, parameters: result.parameters, returns, pointerSize, statement: result.body };
      else if (errors.length > 0 && tokens.length <= KEPT_TOKENS) {
        const span = this.locator.span(errors[errors.length - 1].loc);
        cause = `Line ${span.line}: ${errors[errors.length - 1].make(span, this.locator.span).message}`;
      }
    } catch (error) {
      if (!isStackOverflow(error) && !(error instanceof LimitExceeded)) throw error;
    }
    p.startQuery();
    const name = declaration.qualifiedName;
    if (!body) this.skipped.push({ ...site, name, cause });
    const weak = hasAttribute(declaration.attributes, 'weak');
    const named = this.namedIn(tokens, name);
    return { name, ...site, external: declaration.external, weak, callees: [...c.callees], named, body };
  }
}

interface Entry {
  key: string;
  source: Source;
  search: IncludeSearch;
  files: SourceFile[];
}

export class SourceReader {
  private readonly cache: SourceCache;
  private readonly entries = new Map<string, Entry>();

  constructor(files: FileSystem) {
    this.cache = new SourceCache(files);
  }

  /** Call when files may have changed. */
  refresh(): void {
    this.cache.refresh();
  }

  /**
   * Gives the same object as last time if nothing that matters has changed. A header may be read too: `wanted` then
   * names the functions to take from what it includes.
   */
  read(given: string, options: CompileOptions, wanted: readonly string[] = []): Source {
    const path = normalizePath(given);
    if (isAssembly(path))
      return {
        path,
        functions: [],
        variables: [],
        ownUses: [],
        skipped: [{ file: path, line: 1, cause: 'It is assembly.' }],
      };
    const key = JSON.stringify([options, wanted]);
    const last = this.entries.get(path);
    const entry = last?.key === key && this.stillHolds(last) ? last : this.readAnew(path, key, options, wanted);
    this.entries.set(path, entry);
    return entry.source;
  }

  private stillHolds({ source, files, search }: Entry): boolean {
    const cited = new Set(source.functions.map(({ file }) => file)).add(source.path);
    const isSame = (old: SourceFile): boolean => {
      const now = this.cache.get(old.path);
      return now === old || (now !== undefined && !cited.has(old.path) && readsAlike(now, old));
    };
    return files.length > 0 && files.every(isSame) && search.stillHolds();
  }

  private readAnew(path: string, key: string, options: CompileOptions, wanted: readonly string[]): Entry {
    const language = isCxxSource(path) ? 'c++' : isSource(path) ? 'c' : options.language;
    // The target's compiler reads the sources, and does not define `_SCL`.
    const settings: CompileOptions = {
      ...options,
      language,
      noWarnings: true,
      undefines: [...options.undefines, '_SCL'],
    };
    const definitions: Definitions = { functions: [], variables: new Map() };
    const { preprocessor, parser } = parse(this.cache, path, settings, { definitions });
    const files = preprocessor.reader.trail.files.map(({ source }) => source);
    const locator = new Locator(preprocessor, files, path);
    const reading = new Reading(parser, locator);
    const [error, ...more] = locator.diagnostics();
    if (error) {
      const rest = more.length > 0 ? ` ${path} has ${more.length} more ${more.length > 1 ? 'errors' : 'error'}.` : '';
      reading.skipped.push({ file: error.file, line: error.line, cause: error.message + rest });
    }
    for (const [{ name }, initializer] of definitions.variables) reading.namedIn(initializer, name);
    const variables = [...definitions.variables.keys()]
      .filter(({ external }) => external)
      .map((each) => reading.variable(each));
    const defined = new Map(definitions.functions.map((each) => [each.declaration.qualifiedName, each]));
    const isRoot = ({ declaration: { external, inline }, loc }: DefinedFunction): boolean =>
      (external && !inline) || reading.siteOf(loc).file === path;
    const names = new Set([...wanted, ...[...defined].flatMap(([name, each]) => (isRoot(each) ? name : []))]);
    const functions: FunctionDefinition[] = [];
    for (const name of names) {
      const each = defined.get(name);
      if (!each || each.declaration.overloads) continue;
      functions.push(reading.function(each));
      for (const callee of functions[functions.length - 1].named) names.add(callee);
    }
    return {
      key,
      source: { path, functions, variables, ownUses: reading.ownUses, skipped: reading.skipped },
      search: preprocessor.search,
      files: files.slice(1),
    };
  }
}
