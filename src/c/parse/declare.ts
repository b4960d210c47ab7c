/** Enters declarations in their scope, and merges them with earlier ones of the same name. */

import { badDeclaration, doubtfulDeclaration, limitExceeded } from '../diagnostics/messages';
import { layoutOf } from '../layout/sizes';
import { printType } from '../model/print';
import { bare, compatibleTypes, isInteger, isRecord } from '../model/queries';
import type { Declaration, FunctionDecl, FunctionType, Loc, Type, TypedefType, VariableDecl } from '../model/types';
import type { Token } from '../preprocess/token';
import { LIMITS } from '../source/limits';
import { intern, spell, type Word } from '../source/words';
import { alignmentOf } from './attributes';
import type { Declarator } from './declarators';
import { ERROR_TYPE } from './names';
import { NO_ATTRIBUTES, type Parser } from './parser';
import type { Specifiers } from './specifiers';
import type { Binding } from './symbols';

const DECLARED_HERE = 'It was declared here.';

/** A variable that is in no list of declarations. */
export function implicitVariable(name: string, type: Type, value?: bigint, loc: Loc = -1): VariableDecl {
  const place = { loc, start: loc, end: loc };
  return {
    kind: 'variable',
    name,
    qualifiedName: name,
    ...place,
    attributes: NO_ATTRIBUTES,
    type,
    external: false,
    linkage: 'C',
    value,
  };
}

/** What a name means in this scope already. The built-in headers only stand in for the target's, so they give way. */
function earlierBinding(p: Parser, word: Word, at: Token): Binding | undefined {
  const earlier = p.table.names.get(word);
  if (earlier === undefined || earlier.kind === 'opaque' || earlier.kind === 'template') return undefined;
  if (earlier.kind === 'namespace' || !p.isBuiltIn(earlier.loc) || p.isBuiltIn(at.loc)) return earlier;
  p.symbols.unlist(earlier);
  return undefined;
}

export function reportRedeclaration(p: Parser, token: Token, earlier: Binding): void {
  if (p.isBuiltIn(token.loc)) return;
  const message = `'${spell(token.word)}' is already declared as something else.`;
  p.report(badDeclaration, token, message, { loc: earlier.loc, message: DECLARED_HERE });
}

function add<T extends Declaration>(p: Parser, token: Token, declaration: T, listed = true): T {
  p.count();
  if (p.table.record) declaration.parent = p.table.record;
  if (token.key === '') p.table.names.set(token.word, declaration);
  if (listed) p.symbols.declarations.push(declaration);
  return declaration;
}

function isTooDeep(type: Type): boolean {
  let depth = 0;
  for (let at = type; depth <= LIMITS.typeDepth; depth++) {
    if (at.kind === 'function') at = at.returns;
    else if ('type' in at) at = at.type;
    else return false;
  }
  return true;
}

/** Two spellings of one integer, such as `long` and `int` where they are alike. */
function areAlike(p: Parser, a: Type, b: Type): boolean {
  return isInteger(a) && isInteger(b) && layoutOf(a, p.target)?.size === layoutOf(b, p.target)?.size;
}

export function declareTypedef(
  p: Parser,
  start: Token,
  d: Pick<Declarator, 'type' | 'attributes'>,
  token: Token,
): TypedefType | undefined {
  const name = spell(token.word);
  let { type } = d;
  const first = p.table.names.get(token.word);
  if (first?.kind === 'typedef' && compatibleTypes(first, type)) return undefined;
  const earlier = earlierBinding(p, token.word, token);
  if (earlier !== undefined) {
    if (earlier.kind !== 'typedef') reportRedeclaration(p, token, earlier);
    else if (!p.isBuiltIn(token.loc)) {
      const message = `'${name}' was already declared as '${printType(earlier.type)}'.`;
      const kind = areAlike(p, earlier, type) ? doubtfulDeclaration : badDeclaration;
      p.report(kind, token, message, { loc: earlier.loc, message: DECLARED_HERE });
    }
    return undefined;
  }
  if (isTooDeep(type)) {
    p.report(limitExceeded, token, `the depth of this type is over the limit of ${LIMITS.typeDepth}`);
    type = ERROR_TYPE;
  }
  const align = alignmentOf(d.attributes);
  if (Number.isNaN(align)) type = { kind: 'unknown', name, erroneous: !p.cxx };
  const attributes = d.attributes.length > 0 ? d.attributes : NO_ATTRIBUTES;
  const { loc } = token;
  const typedef: TypedefType = {
    kind: 'typedef',
    name,
    qualifiedName: p.table.prefix + name,
    loc,
    start: start.loc,
    end: loc,
    attributes,
    type,
  };
  if (align) typedef.align = align;
  const tag = type.kind === 'qualified' ? type.type : type;
  if ((isRecord(tag) || tag.kind === 'enum') && tag.name === '' && tag.typedefName === undefined) {
    p.symbols.willChange(tag);
    tag.typedefName = typedef.qualifiedName;
  }
  return add(p, token, typedef);
}

function sameParameters(a: FunctionType, b: FunctionType): boolean {
  return compatibleTypes({ ...a, returns: ERROR_TYPE }, b);
}

/** A later declaration may bring the prototype, the parameters' names, or attributes. */
function merge(p: Parser, earlier: FunctionDecl, later: FunctionDecl): FunctionDecl {
  const names = ({ parameters }: FunctionType): number => parameters.filter(({ name }) => name !== '').length;
  const { noreturn, convention } = earlier.type;
  const saysMore = (later.type.prototyped && !earlier.type.prototyped) || names(later.type) > names(earlier.type);
  const added = later.attributes.filter((each) => !earlier.attributes.some(({ name }) => name === each.name));
  const labels = earlier.label === undefined && later.label !== undefined;
  if (!saysMore && added.length === 0 && !labels && (earlier.inline || !later.inline)) return earlier;
  p.symbols.willChange(earlier);
  if (saysMore) {
    earlier.type = {
      ...later.type,
      noreturn: noreturn || later.type.noreturn,
      convention: convention ?? later.type.convention,
    };
  }
  if (added.length > 0) earlier.attributes = [...earlier.attributes, ...added];
  earlier.inline ||= later.inline;
  earlier.label ??= later.label;
  return earlier;
}

export function newFunction(p: Parser, s: Specifiers, d: Declarator, token: Token, type: FunctionType): FunctionDecl {
  return {
    kind: 'function',
    name: d.name,
    qualifiedName: p.table.prefix + d.name,
    loc: token.loc,
    start: s.start.loc,
    end: token.loc,
    attributes: d.attributes.length > 0 ? d.attributes : NO_ATTRIBUTES,
    type,
    external: s.storage !== 'static' && !p.inUnnamedNamespace,
    inline: s.inline || s.constexpr,
    hasBody: false,
    linkage: p.linkage,
    label: d.label,
  };
}

export function declareFunction(
  p: Parser,
  s: Specifiers,
  d: Declarator,
  token: Token,
  type: FunctionType,
): FunctionDecl {
  const declared = newFunction(p, s, d, token, type);
  const word = token.key === '' ? token.word : intern(d.name);
  const earlier = earlierBinding(p, word, token);
  if (earlier === undefined) {
    p.table.names.set(word, declared);
    return add(p, token, declared);
  }
  if (earlier.kind !== 'function') {
    reportRedeclaration(p, token, earlier);
    return declared;
  }
  if (p.cxx) {
    const same = (earlier.overloads ?? [earlier]).slice(0, 1024).find((each) => sameParameters(each.type, type));
    if (same) return merge(p, same, declared);
    p.symbols.willChange(earlier);
    earlier.overloads ??= [earlier];
    earlier.overloads.push(declared);
    declared.overloads = earlier.overloads;
    p.count();
    p.symbols.declarations.push(declared);
    return declared;
  }
  if (p.isBuiltIn(token.loc)) return earlier;
  if (!compatibleTypes(earlier.type, type)) {
    const message = `'${d.name}' was declared before as '${printType(earlier.type, d.name)}'. That declaration counts.`;
    p.report(doubtfulDeclaration, token, message, { loc: earlier.loc, message: DECLARED_HERE });
    return earlier;
  }
  return merge(p, earlier, declared);
}

export function declareVariable(
  p: Parser,
  s: Specifiers,
  d: Declarator,
  token: Token,
  internal: boolean,
): VariableDecl {
  const earlier = earlierBinding(p, token.word, token);
  if (earlier?.kind === 'variable') {
    const known = bare(earlier.type);
    if (known.kind === 'array' && known.length === undefined) {
      p.symbols.willChange(earlier);
      earlier.type = d.type;
    }
    return earlier;
  }
  const variable: VariableDecl = {
    ...implicitVariable(d.name, d.type, undefined, token.loc),
    qualifiedName: p.table.prefix + d.name,
    start: s.start.loc,
    attributes: d.attributes.length > 0 ? d.attributes : NO_ATTRIBUTES,
    external: !internal,
    linkage: p.linkage,
  };
  if (earlier === undefined) return add(p, token, variable, !p.table.record);
  reportRedeclaration(p, token, earlier);
  return variable;
}
