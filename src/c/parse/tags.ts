/** What structs, unions, classes and enums have in common: the part from the keyword to the body, and after it. */
import { badConstant, badDeclaration } from '../diagnostics/messages';
import { bare } from '../model/queries';
import type { Declared, TagType, Type } from '../model/types';
import type { Token } from '../preprocess/token';
import { spell } from '../source/words';
import { attributeSpecifier, type ParsedAttribute, vendorAttribute } from './attributes';
import { ABORT, isName } from './cursor';
import { VENDOR_WORDS } from './keywords';
import { type Name, peekName, skipUnknownWord, takeUnknownType } from './names';
import { NO_ATTRIBUTES, type Parser } from './parser';
import type { Specifiers } from './specifiers';
import type { SymbolTable } from './symbols';

export interface TagHead {
  keyword: Token;
  name: Name | undefined;
  attributes: ParsedAttribute[];
}

/** { attribute } [ name ], after the keyword. Returns a type instead if the name is one of which nothing is known. */
export function tagHead(p: Parser, keyword: Token): TagHead | Type {
  const attributes: ParsedAttribute[] = [];
  for (;;) {
    if (attributeSpecifier(p, attributes)) continue;
    if (!isName(p.token)) break;
    const word = VENDOR_WORDS.get(p.token.word);
    const next = p.peek(1);
    if (word && !word.common && word.role !== 'space') attributes.push(vendorAttribute(p, word));
    else if (
      isName(next) &&
      p.peek(2).key === '{' &&
      !/^(?:final|sealed)$/.test(spell(next.word)) &&
      !p.lookupTag(p.token.word) &&
      !VENDOR_WORDS.has(next.word)
    ) {
      skipUnknownWord(p, false);
    } else break;
  }
  const name = peekName(p);
  if (name && name.length > 1 && !name.binding) return takeUnknownType(p, name);
  if (name) p.skip(name.length);
  if (name && isName(p.token) && /^[{:]$/.test(p.peek(1).key)) {
    const word = VENDOR_WORDS.get(p.token.word);
    if (word && !word.common) attributes.push(vendorAttribute(p, word));
    else if (p.cxx && /^(?:final|sealed)$/.test(spell(p.token.word))) p.advance();
  }
  return { keyword, name, attributes };
}

/** The attributes after a body, which belong to the type. */
export function trailingAttributes(p: Parser, into: ParsedAttribute[]): void {
  for (;;) {
    const word = p.token.key === '' ? VENDOR_WORDS.get(p.token.word) : undefined;
    if (word?.name === 'packed' || word?.name === 'aligned') into.push(vendorAttribute(p, word));
    else if (!p.at('__attribute__') || !attributeSpecifier(p, into)) return;
  }
}

/** Keil's and IAR's `__packed` and Microsoft's `__declspec(align)` reach a definition from before its keyword. */
export function leadingAttributes(s: Specifiers): ParsedAttribute[] {
  if (s.attributes.length === 0 && !s.qualifiers) return [];
  const attributes = s.attributes.filter(({ syntax, name }) => syntax === 'declspec' && name === 'aligned');
  s.attributes = s.attributes.filter((each) => !attributes.includes(each));
  if (s.qualifiers?.unaligned) {
    const { unaligned: _, ...others } = s.qualifiers;
    s.qualifiers = Object.keys(others).length > 0 ? others : undefined;
    attributes.push({ name: 'packed', args: [], syntax: 'keyword' });
  }
  return attributes;
}

function namespaceScope(p: Parser): SymbolTable {
  let { table } = p;
  while (table.record && table.parent) table = table.parent;
  return p.symbols.own(table);
}

/** Finds the tag that a head names, or declares it with `create`. `defining`: its body follows. */
export function resolveTag<T extends TagType>(
  p: Parser,
  { keyword, name }: TagHead,
  defining: boolean,
  create: (declared: Declared) => T,
): T {
  const token = name?.last;
  const here = defining || p.at(';');
  let found: TagType | undefined;
  if (name?.qualified) {
    const type = name.binding?.kind === 'typedef' ? bare(name.binding) : name.binding;
    found = type && (type.kind === 'enum' || type.kind === 'struct' || type.kind === 'union') ? type : undefined;
  } else if (token) found = here && p.horizon === undefined ? p.table.tags.get(token.word) : p.lookupTag(token.word);
  if (p.horizon !== undefined && !defining && !found) {
    p.report(badConstant, token ?? keyword, `'${keyword.key} ${token ? spell(token.word) : ''}' is not declared.`);
    throw ABORT;
  }
  const kind = keyword.key === 'class' ? 'struct' : keyword.key;
  let listed = p.horizon === undefined;
  if (found && token && (found.kind !== kind || (defining && p.symbols.defined.has(found)))) {
    const replacesBuiltIn = p.isBuiltIn(found.loc);
    if (replacesBuiltIn) p.symbols.unlist(found);
    else {
      const message =
        found.kind === kind
          ? `'${kind} ${found.name}' is already defined.`
          : `'${found.name}' was declared with '${found.kind}', not '${kind}'.`;
      if (!p.isBuiltIn(token.loc))
        p.report(badDeclaration, token, message, { loc: found.loc, message: 'It was declared here.' });
      listed = false;
    }
    found = undefined;
  }
  if (found && (!defining || listed)) {
    if (defining && token) {
      p.symbols.willChange(found);
      p.symbols.firstNamed.set(found, found.loc);
      p.symbols.defined.set(found, true);
      Object.assign(found, { loc: token.loc, start: keyword.loc });
    }
    return found as T;
  }
  const table = here ? p.table : namespaceScope(p);
  const text = token ? spell(token.word) : '';
  const { loc } = token ?? keyword;
  const qualifiedName = text && table.prefix + text;
  const created = create({
    name: text,
    qualifiedName,
    loc,
    start: keyword.loc,
    end: loc,
    attributes: NO_ATTRIBUTES,
    parent: table.record,
  });
  p.count();
  if (listed) {
    p.symbols.declarations.push(created);
    if (token) table.tags.set(token.word, created);
    if (token && defining) p.symbols.defined.set(created, true);
  }
  return created;
}
