/** The declarations that only C++ has. Templates and the standard library are passed over. */
import { syntaxError } from '../diagnostics/messages';
import type { Token } from '../preprocess/token';
import { intern, spell, type Word } from '../source/words';
import { attributeSpecifier } from './attributes';
import { isName } from './cursor';
import { declarationBlock, expectSemicolon } from './declarations';
import { typeName } from './declarators';
import { declareTypedef } from './declare';
import { peekName, peekPastAngles, scopeOf } from './names';
import type { Parser } from './parser';
import { SymbolTable } from './symbols';

const LIBRARY_NAMESPACES = /^(?:std|__gnu_\w+|__cxxabiv1|stdext)$/;
const UNNAMED = intern('(unnamed)');

/** Passes a declaration without reading it. Returns the name that it seems to declare. */
export function skipDeclaration(p: Parser): Token | undefined {
  let name: Token | undefined;
  let settled = false;
  let isFunction = false;
  let initialized = false;
  while (!p.atEnd() && !p.at('}') && !p.accept(';')) {
    const { key } = p.token;
    const before = p.previous;
    const angles = key === '<' && before.key !== 'operator' ? peekPastAngles(p, 0) : undefined;
    const attributeArguments = key === '(' && before.key !== '' && before.key !== 'operator' && before.key !== '>';
    if (!attributeArguments) settled ||= /^(?:[(:{=]|operator)$/.test(key);
    if (key === 'operator') name = undefined;
    isFunction ||= key === 'operator' || (key === '(' && !attributeArguments && !initialized);
    initialized ||= key === '=' && !isFunction;
    if (angles !== undefined) p.skip(angles);
    else if (key === '(' || key === '[' || key === '{') {
      p.skipBrackets();
      // A brace that a comma or another brace follows belongs to a member's initializer.
      if (key === '{' && isFunction && !p.at(',') && !p.at('{')) break;
    } else {
      if (!settled && isName(p.token) && spell(p.token.word) !== 'final')
        name = before.key === '::' ? undefined : p.token;
      p.advance();
    }
  }
  return name;
}

/** [ "extern" ] "template" [ "<" parameters ">" ] declaration */
function template(p: Parser): void {
  p.accept('extern');
  p.advance();
  const declares = p.at('<');
  const name = skipDeclaration(p);
  if (declares && name && !p.table.names.has(name.word) && spell(name.word) !== p.table.record?.name) {
    p.table.names.set(name.word, { kind: 'template', loc: name.loc });
  }
}

function openNamespace(p: Parser, parent: SymbolTable, word: Word, transparent: boolean): SymbolTable {
  const earlier = parent.names.get(word);
  if (earlier?.kind === 'namespace') {
    // A library's body is passed over, so only a namespace within it adds to it.
    if (!earlier.table.opaque || p.at('::')) p.symbols.willChange(earlier.table);
    return earlier.table;
  }
  const table = new SymbolTable(parent, word === UNNAMED ? parent.prefix : `${parent.prefix}${spell(word)}::`);
  table.loc = p.previous.loc;
  table.opaque = LIBRARY_NAMESPACES.test(spell(word));
  parent.names.set(word, { kind: 'namespace', loc: p.token.loc, table });
  if (transparent) parent.imports.push(table);
  return table;
}

/** [ "inline" ] "namespace" [ name { "::" name } ] "{" ... "}" | "namespace" name "=" name ";" */
function namespace(p: Parser): void {
  const inline = p.accept('inline');
  p.advance();
  while (attributeSpecifier(p, []));
  if (p.peek(1).key === '=') {
    const alias = p.advance();
    const table = scopeOf(p, peekName(p, 1)?.binding);
    p.table.names.set(
      alias.word,
      table ? { kind: 'namespace', loc: alias.loc, table } : { kind: 'opaque', loc: alias.loc },
    );
    skipDeclaration(p);
    return;
  }
  const unnamed = !isName(p.token);
  let table = openNamespace(p, p.table, unnamed ? UNNAMED : p.advance().word, inline || unnamed);
  let library = table.opaque;
  for (let depth = 0; depth < 64 && p.accept('::'); depth++) {
    const transparent = p.accept('inline');
    table = openNamespace(p, table, p.expectName().word, transparent);
    library ||= table.opaque;
  }
  while (attributeSpecifier(p, []));
  if (!p.at('{')) p.fail("'{'");
  if (library) {
    p.skipBrackets();
    return;
  }
  const { scopeStarts, scopes } = p.symbols;
  const { inUnnamedNamespace } = p;
  p.enter();
  scopeStarts.push(p.token.loc + 1);
  scopes.push(table);
  p.inUnnamedNamespace ||= unnamed;
  p.inScope(table, () => declarationBlock(p));
  p.inUnnamedNamespace = inUnnamedNamespace;
  scopeStarts.push(p.previous.loc + 1);
  scopes.push(p.table);
  p.leave();
}

/** "using" ( name "=" type-name | "namespace" name | "enum" name | name ) ";" */
function using(p: Parser): void {
  const start = p.advance();
  if (isName(p.token) && /^(?:=|\[|__attribute__)$/.test(p.peek(1).key)) {
    const token = p.advance();
    const attributes: never[] = [];
    while (attributeSpecifier(p, attributes));
    p.expect('=');
    const declared = declareTypedef(p, start, { type: typeName(p), attributes }, token);
    expectSemicolon(p);
    if (declared) declared.end = p.previous.loc;
    return;
  }
  const whole = p.accept('namespace') || p.accept('enum');
  p.accept('typename');
  const name = peekName(p);
  const { table } = p;
  if (name && whole) {
    const imported = scopeOf(p, name.binding);
    if (imported) table.imports.push(imported);
    else table.opaque = true;
  } else if (name && p.peek(name.length).key === ';' && !table.names.has(name.last.word)) {
    // In a class, an unknown name is an inherited constructor or a member of the base.
    if (name.binding || !table.record)
      table.names.set(name.last.word, name.binding ?? { kind: 'opaque', loc: name.last.loc });
  }
  skipDeclaration(p);
}

/** Reads one of these declarations if it stands here. */
export function cxxDeclaration(p: Parser): boolean {
  const { key } = p.token;
  const next = key === 'inline' || key === 'extern' ? p.peek(1).key : undefined;
  if (key === 'template' || next === 'template') template(p);
  else if ((key === 'namespace' || next === 'namespace') && !p.table.record) namespace(p);
  else if (key === 'using') using(p);
  else if (key === 'friend' || next === 'friend') skipDeclaration(p);
  else return false;
  return true;
}

const CXX_OPENERS = ['namespace', 'class', 'template', 'using'].map((word) => intern(word));

/** In C: passes a declaration that is plainly C++, and says so once. */
export function skipStrayCxx(p: Parser): boolean {
  const { token } = p;
  const kind = CXX_OPENERS.indexOf(token.word);
  if (kind < 0 || p.lookup(token.word) || !(isName(p.peek(1)) || p.peek(1).key === '<' || p.peek(1).key === '{'))
    return false;
  if (!p.problems.incomplete)
    p.report(
      syntaxError,
      token,
      `'${spell(token.word)}' is C++, but this header is read as C. Set the language to C++ (--c++).`,
    );
  // What it declares is lost, like the contents of a missing file.
  p.problems.incomplete = true;
  if (kind > 0) skipDeclaration(p);
  else {
    while (!p.atEnd() && !p.at('{') && !p.at(';')) p.advance();
    if (p.at('{')) p.skipBrackets();
  }
  return true;
}
