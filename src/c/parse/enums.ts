import { badDeclaration } from '../diagnostics/messages';
import { enumUnderlying } from '../layout/enums';
import { printType } from '../model/print';
import { bare, isInteger } from '../model/queries';
import type { Enumerator, EnumType, Type } from '../model/types';
import type { Token } from '../preprocess/token';
import { spell } from '../source/words';
import { attributedType, attributeSpecifier, hasAttribute, type ParsedAttribute } from './attributes';
import { isName } from './cursor';
import { skipDeclaration } from './cxx';
import { implicitVariable, reportRedeclaration } from './declare';
import { expression } from './expressions';
import { STORAGE_KEYS, TYPE_KEYS } from './keywords';
import { ERROR_TYPE, peekName, skipUnknownWord, startsType } from './names';
import { NO_ATTRIBUTES, type Parser } from './parser';
import { type Context, declarationSpecifiers, type Specifiers } from './specifiers';
import { SymbolTable } from './symbols';
import { leadingAttributes, resolveTag, tagHead, trailingAttributes } from './tags';
import { type Flaw, fits, INT, requireInteger, wrap } from './values';

class EnumBody {
  /** The next enumerator's value, or why it is unknown. */
  private next: bigint | Flaw['cause'] = 0n;
  /** Why some enumerator has no value. */
  unknown: Flaw['cause'] | undefined = undefined;
  private readonly tables: SymbolTable[];

  constructor(
    private readonly p: Parser,
    private readonly type: EnumType,
    outer: SymbolTable,
  ) {
    this.tables = p.horizon !== undefined ? [] : type.scoped ? [p.table] : [...new Set([outer, p.table])];
  }

  /** "{" [ enumerator { "," enumerator } [ "," ] ] "}" */
  read(): void {
    const { p } = this;
    p.advance();
    while (!p.accept('}')) {
      if (p.survives(() => this.enumerator())) continue;
      this.next = this.unknown = 'reported';
      const closed = (): boolean => p.at(';') && p.peek(1).key !== '}' && !/^[,=]$/.test(p.peek(2).key);
      const declaration = (): boolean =>
        p.startsLine() && (STORAGE_KEYS.has(p.token.key) || TYPE_KEYS.has(p.token.key));
      while (!p.at('}') && !p.accept(',')) {
        if (p.atEnd() || closed() || declaration()) return;
        if (p.advance().key === ';') break;
      }
    }
  }

  /** enumerator = name { attribute } [ "=" expression ] */
  private enumerator(): void {
    const { p } = this;
    if (isName(p.token) && p.peek(1).key === '(') {
      skipUnknownWord(p, true);
      this.next = this.unknown = 'reported';
      p.accept(',');
      return;
    }
    const token = p.expectName();
    const attributes: ParsedAttribute[] = [];
    while (attributeSpecifier(p, attributes));
    if (p.accept('=')) {
      const first = p.token;
      const value = expression(p);
      this.next = requireInteger(p, value, first) ?? (value.flaw?.cause === 'opaque' ? 'opaque' : 'reported');
    }
    this.declare(token, attributes);
    if (p.accept(',') || p.at('}')) return;
    if (isName(p.token) && p.startsLine() && /^[,=}]$/.test(p.peek(1).key)) p.complain("','");
    else p.fail("',' or '}'");
  }

  private declare(token: Token, attributes: ParsedAttribute[]): void {
    const { p, type, tables, next } = this;
    const name = spell(token.word);
    const { loc } = token;
    p.count();
    if (typeof next !== 'bigint') {
      const stand = implicitVariable(name, INT, undefined, loc);
      this.unknown ??= next;
      p.symbols.unknownValues.set(stand, next);
      for (const table of tables) table.names.set(token.word, stand);
      return;
    }
    let value = next;
    if (type.fixed && isInteger(type.underlying) && !fits(value, type.underlying, p.target)) {
      p.report(
        badDeclaration,
        token,
        `${value}, the value of '${name}', does not fit '${printType(type.underlying)}'.`,
      );
    } else if (!type.fixed && p.target.layoutRules === 'microsoft') value = wrap(value, INT, p.target);
    const enumerator: Enumerator = {
      kind: 'enumerator',
      name,
      qualifiedName: (tables[0]?.prefix ?? '') + name,
      loc,
      start: loc,
      end: p.previous.loc,
      attributes: attributes.length > 0 ? attributes : NO_ATTRIBUTES,
      value,
      type,
    };
    this.next = value + 1n;
    type.enumerators.push(enumerator);
    const earlier = tables[0]?.names.get(token.word);
    if (earlier && !p.isBuiltIn(earlier.loc)) {
      // A second definition of the whole enum has been reported as such.
      const repeated =
        earlier.kind === 'enumerator' && earlier.type !== type && type.name && earlier.type.name === type.name;
      if (!repeated && !this.clashed) reportRedeclaration(p, token, earlier);
      this.clashed = true;
    } else for (const table of tables) table.names.set(token.word, enumerator);
  }

  private clashed = false;
}

/** "enum" [ "class" ] [ name ] [ ":" type ] [ "{" enumerators "}" ] */
export function enumSpecifier(p: Parser, s: Specifiers, context: Context): Type {
  const keyword = p.advance();
  const scoped = p.accept('class') || p.accept('struct');
  const head = tagHead(p, keyword);
  if ('kind' in head) {
    if (p.at('{') || p.at(':')) skipDeclaration(p);
    return head;
  }
  let fixed: Type | undefined = scoped ? INT : undefined;
  // In a struct, `enum e : 3` is a bit-field.
  if (p.at(':') && (context !== 'member' || startsType(p, 1) || (p.peek(2).key === '{' && peekName(p, 1)))) {
    p.advance();
    p.enter();
    fixed = declarationSpecifiers(p, 'type').type;
    p.leave();
    if (!isInteger(fixed) && bare(fixed).kind !== 'unknown') {
      p.report(badDeclaration, p.previous, `An enum cannot be held in '${printType(fixed)}'.`);
      fixed = ERROR_TYPE;
    }
  }
  const defining = p.at('{');
  if (!head.name && !defining) p.fail("a name or '{'");
  const type = resolveTag<EnumType>(p, head, defining, (declared) => ({
    kind: 'enum',
    ...declared,
    complete: false,
    enumerators: [],
    underlying: INT,
    fixed: false,
    scoped,
  }));
  // An enum that holds itself would send every walk over types round in circles.
  if (fixed && bare(fixed).kind === 'enum') fixed = INT;
  if (fixed && !type.complete) {
    p.symbols.willChange(type);
    Object.assign(type, { underlying: fixed, fixed: true, complete: true });
  }
  if (!defining) return type;

  const attributes = [...leadingAttributes(s), ...head.attributes];
  const outer = p.table;
  const table = p.cxx ? new SymbolTable(outer, type.name ? `${type.qualifiedName}::` : outer.prefix) : outer;
  if (p.cxx) p.symbols.members.set(type, table);
  const unknown = p.inScope(table, () => {
    const body = new EnumBody(p, type, outer);
    body.read();
    return body.unknown;
  });
  type.start = s.start.loc;
  type.end = p.previous.loc;
  trailingAttributes(p, attributes);
  if (attributes.length > 0) type.attributes = attributes;
  if (!type.fixed) {
    const chosen = enumUnderlying(type.enumerators, hasAttribute(attributes, 'packed'), p.target);
    const sizeInDoubt = unknown === 'opaque' && (p.target.adaptiveEnums || hasAttribute(attributes, 'packed'));
    type.underlying = sizeInDoubt
      ? { kind: 'unknown', name: `enum ${type.name}`, erroneous: false }
      : attributedType(p, chosen, attributes);
  }
  type.complete = true;
  s.defined = type;
  return type;
}
