/**
 * A parse's macros and declarations in parts: what lies between two `#include` lines of a file. A borrower has the
 * lender's very list for each part that means the same to both, so what is worked out from one serves them all.
 */
import type { Declaration, Loc } from '../model/types';
import type { Macro } from '../model/unit';
import type { MacroDefinition } from '../preprocess/macros';
import { Borrower } from '../sharing/borrower';
import { FLAG_BITS } from '../source/lexer';
import { startOfFile } from '../source/span';
import { IDENTIFIER, kindOf, type Word } from '../source/words';
import type { Parse } from './parse';
import { END_OF_UNIT, PlaceScope, type Tables } from './scope';

type IsUsers = (loc: Loc) => boolean;

function addTo<T>(lists: Map<Loc, T[]>, part: Loc, item: T): void {
  if (!lists.get(part)?.push(item)) lists.set(part, [item]);
}

/** Most do not, and their values can depend on nothing. */
function namesAnything({ codes, first, end }: MacroDefinition): boolean {
  for (let at = first; at < end; at++) if (kindOf(codes[at] >> FLAG_BITS) === IDENTIFIER) return true;
  return false;
}

/** The macros that are defined at the end of a parse. */
class MacroParts {
  /** In pairs: a word that was consulted, and the macro for whose value. */
  private readonly uses: Word[] = [];
  private readonly scope: PlaceScope;
  private readonly described = new Map<readonly MacroDefinition[], Macro[]>();
  private readonly evaluated = new Set<readonly MacroDefinition[]>();
  private own: Map<Loc, MacroDefinition[]> | undefined;

  constructor(private readonly tables: Tables & Pick<Parse, 'sharing'>) {
    this.scope = new PlaceScope(tables, END_OF_UNIT, startOfFile(''), this.uses);
  }

  all(): Macro[] {
    const { sharing } = this.tables;
    if (!(sharing instanceof Borrower)) return [...this.parts().values()].flatMap((part) => this.describe(part));
    return this.borrowedParts(sharing, sharing.differences()).flatMap((part) =>
      part.map((macro) => this.scope.describe(macro)),
    );
  }

  users(isUsers: IsUsers): Macro[][] {
    const { sharing, symbols } = this.tables;
    const ofUser = (parts: Iterable<MacroDefinition[]>) => [...parts].filter(([{ loc }]) => isUsers(loc));
    if (!(sharing instanceof Borrower)) return ofUser(this.parts().values()).map((part) => this.describe(part));
    const lender = macrosOf(sharing.lender.parse);
    // `using namespace` can give any word a meaning.
    const isApart = [symbols, sharing.lender.parse.symbols].some(({ file }) => file.opaque || file.imports.length > 0);
    const borrowed = [...lender.parts()].flatMap(([at, part]) => (sharing.stretches.has(at) ? [part] : []));
    const shared = new Set(isApart ? [] : ofUser(borrowed));
    for (const part of shared) lender.evaluate(part);
    const parts = this.borrowedParts(sharing, lender.withUsers(sharing.differences()));
    return ofUser(parts).map((part) => (shared.has(part) ? lender : this).describe(part));
  }

  private partOf({ loc }: MacroDefinition): Loc {
    return this.tables.preprocessor.reader.trail.runAt(loc).part;
  }

  /** Of a parse that borrows nothing. */
  private parts(): Map<Loc, MacroDefinition[]> {
    if (!this.own) {
      this.own = new Map();
      for (const macro of this.tables.preprocessor.macros.current())
        if (!macro.compute) addTo(this.own, this.partOf(macro), macro);
    }
    return this.own;
  }

  /** The lender's lists, but for those that have or would have one of the `changed` names. */
  private borrowedParts({ lender, stretches }: Borrower, changed: ReadonlySet<Word>): MacroDefinition[][] {
    const lent = macrosOf(lender.parse);
    const fresh = new Map<Loc, MacroDefinition[]>();
    for (const name of changed) {
      const own = this.tables.preprocessor.macros.getAt(name, END_OF_UNIT);
      const other = lender.parse.preprocessor.macros.getAt(name, END_OF_UNIT);
      if (own && !own.compute) addTo(fresh, this.partOf(own), own);
      if (other && !fresh.has(lent.partOf(other))) fresh.set(lent.partOf(other), []);
    }
    const parts: MacroDefinition[][] = [];
    for (const [at, part] of lent.parts()) {
      if (!stretches.has(at)) continue;
      const added = fresh.get(at);
      if (added) fresh.set(at, [...added, ...part.filter(({ name }) => !changed.has(name))]);
      else parts.push(part);
    }
    for (const part of fresh.values()) if (part.length > 0) parts.push(part.sort((a, b) => a.loc - b.loc));
    return parts.sort(([a], [b]) => a.loc - b.loc);
  }

  private describe(part: readonly MacroDefinition[]): Macro[] {
    const macros = this.described.get(part) ?? part.map((macro) => this.scope.describe(macro));
    this.described.set(part, macros);
    return macros;
  }

  /** Afterwards `uses` has all that its values depend on. */
  private evaluate(part: readonly MacroDefinition[]): void {
    if (this.evaluated.has(part)) return;
    this.evaluated.add(part);
    const described = this.describe(part);
    for (let at = 0; at < part.length; at++) if (namesAnything(part[at])) described[at].number;
  }

  /** Adds the macros whose values depend on `words`. */
  private withUsers(words: Set<Word>): Set<Word> {
    const { uses } = this;
    for (let size = 0; size < words.size; ) {
      size = words.size;
      for (let at = 0; at < uses.length; at += 2) if (words.has(uses[at])) words.add(uses[at + 1]);
    }
    return words;
  }
}

const macroParts = new WeakMap<Tables['symbols'], MacroParts>();

export function macrosOf(tables: Tables & Pick<Parse, 'sharing'>): MacroParts {
  const parts = macroParts.get(tables.symbols) ?? new MacroParts(tables);
  macroParts.set(tables.symbols, parts);
  return parts;
}

/** By the first of each. */
const declarationParts = new WeakMap<Declaration, Declaration[]>();

export function usersDeclarations({ declarations, preprocessor }: Parse, isUsers: IsUsers): Declaration[][] {
  const { trail } = preprocessor.reader;
  const parts: Declaration[][] = [];
  for (let first = 0, end = 0; first < declarations.length; first = end) {
    const { loc } = declarations[first];
    const { part } = trail.runAt(loc);
    while (end < declarations.length && trail.runAt(declarations[end].loc).part === part) end++;
    if (!isUsers(loc)) continue;
    const known = declarationParts.get(declarations[first]);
    const isSame = known?.length === end - first && known.every((each, at) => each === declarations[first + at]);
    parts.push(isSame ? known : declarations.slice(first, end));
    if (!known) declarationParts.set(declarations[first], parts[parts.length - 1]);
  }
  return parts;
}
