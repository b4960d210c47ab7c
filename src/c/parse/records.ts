/** Structs, unions and classes. */

import { badDeclaration, doubtfulDeclaration, syntaxError } from '../diagnostics/messages';
import { layOutRecord, type RecordRules } from '../layout/records';
import { layoutOf, whyNoLayout } from '../layout/sizes';
import { printType } from '../model/print';
import { bare, isInteger, isRecord } from '../model/queries';
import type { Access, Field, RecordType, Type } from '../model/types';
import type { Token } from '../preprocess/token';
import { intern, spell } from '../source/words';
import { alignmentOf, hasAttribute } from './attributes';
import { baseClause, classTraits, method } from './classes';
import { ABORT } from './cursor';
import { cxxDeclaration, skipDeclaration } from './cxx';
import { atNextDeclaration, expectSemicolon, recover, staticAssertion, variable } from './declarations';
import { Declarator, declarator, declaratorTail, initializerTokens } from './declarators';
import { declareTypedef, implicitVariable } from './declare';
import { expression } from './expressions';
import { TYPE_KEYS } from './keywords';
import { HAS_ERRORS, isErroneous } from './names';
import { NO_ATTRIBUTES, type Parser } from './parser';
import { type Context, declarationSpecifiers, type Specifiers } from './specifiers';
import { SymbolTable } from './symbols';
import { leadingAttributes, resolveTag, tagHead, trailingAttributes } from './tags';
import { requireInteger } from './values';

/** A record while its members are being read. */
export class RecordBody {
  access: Access;
  /** Why it cannot be laid out. */
  problem: string | undefined = undefined;
  hasInitializers = false;
  /** Its `}` is missing, and what follows plainly belongs to the file. */
  unclosed = false;
  readonly names = new Set<string>();

  constructor(readonly record: RecordType) {
    this.access = record.keyword === 'class' ? 'private' : 'public';
  }
}

/** ":" expression */
function bitWidth(p: Parser, body: RecordBody, d: Declarator): number {
  const first = p.token;
  const value = expression(p);
  const width = requireInteger(p, value, first);
  const bits = (layoutOf(d.type, p.target)?.size ?? Number.POSITIVE_INFINITY) * 8;
  let wrong: string | undefined;
  if (width === undefined)
    body.problem ??= value.flaw?.cause === 'opaque' ? `the width of '${d.name}' is not known` : HAS_ERRORS;
  else if (!isInteger(d.type) && bare(d.type).kind !== 'unknown')
    wrong = `A bit-field cannot be of type '${printType(d.type)}'.`;
  else if (width < 0n || (width === 0n && d.name))
    wrong = `A bit-field${width ? '' : ' with a name'} cannot have a width of ${width}.`;
  else if (width > bits) wrong = `${width} bits do not fit '${printType(d.type)}', which has ${bits} on this target.`;
  if (wrong) {
    p.report(badDeclaration, first, wrong);
    body.problem = HAS_ERRORS;
  }
  declaratorTail(p, d);
  return wrong ? 1 : Number(width ?? 1);
}

function checkField(p: Parser, body: RecordBody, { name, type, attributes }: Field, at: Token): void {
  const last = body.record.fields.at(-1);
  const inner = bare(type);
  const flexible = inner.kind === 'array' && inner.length === undefined;
  const previous = last && body.record.kind === 'struct' ? bare(last.type) : undefined;
  let wrong: string | undefined;
  if (name && body.names.has(name)) wrong = `There is already a member '${name}'.`;
  else if (previous?.kind === 'array' && previous.length === undefined)
    wrong = `No member can follow '${last?.name}', an array without a length.`;
  else if (!layoutOf(flexible ? inner.type : type, p.target)) {
    const why = whyNoLayout(flexible ? inner.type : type);
    if (isErroneous(type)) body.problem = HAS_ERRORS;
    else if (/is incomplete$|has no (?:size|length)$/.test(why)) wrong = `The member '${name}' has no size: ${why}.`;
    else body.problem ??= why;
  }
  if (Number.isNaN(alignmentOf(attributes)))
    body.problem ??= p.cxx ? `the alignment of '${name}' is not known` : HAS_ERRORS;
  if (hasAttribute(attributes, 'no_unique_address')) body.problem ??= `'${name}' may share its address`;
  if (wrong) {
    if (!p.problems.incomplete) p.report(badDeclaration, at, wrong);
    body.problem = HAS_ERRORS;
  }
}

function addField(p: Parser, body: RecordBody, s: Specifiers, d: Declarator, width: number | undefined): void {
  const at = d.token ?? s.start;
  if (p.annotations.length > 0) d.attributes.unshift(...p.takeAnnotations());
  const field: Field = {
    kind: 'field',
    name: d.name,
    type: d.type,
    loc: at.loc,
    start: s.start.loc,
    end: p.token.loc,
    attributes: d.attributes.length > 0 ? d.attributes : NO_ATTRIBUTES,
    access: body.access,
    bitWidth: width,
    bitOffset: 0,
  };
  p.count();
  checkField(p, body, field, at);
  body.names.add(d.name);
  body.record.fields.push(field);
  // So that `sizeof(member)` works inside the class.
  if (p.cxx && d.name) p.table.names.set(intern(d.name), implicitVariable(d.name, d.type, undefined, at.loc));
}

/** A record without a declarator is a member if it has no tag; for Microsoft's compiler, also if it has. */
function isAnonymousMember(p: Parser, s: Specifiers): boolean {
  if (!isRecord(bare(s.type)) || s.storage) return false;
  if (s.defined?.name === '') return true;
  const { dialect, layoutRules } = p.target;
  return !p.cxx && (dialect === 'microsoft' || layoutRules === 'mingw') && layoutOf(s.type, p.target) !== undefined;
}

/** member-declaration = specifiers [ member-declarator { "," member-declarator } ] ";" */
function memberDeclaration(p: Parser, body: RecordBody): void {
  const s = declarationSpecifiers(p, 'member');
  if (s.unknownCall) {
    body.problem = HAS_ERRORS;
    return;
  }
  if (p.at(';') || (s.defined && p.startsLine() && atNextDeclaration(p))) {
    if (isAnonymousMember(p, s))
      addField(p, body, s, Object.assign(new Declarator(s.attributes), { type: s.type }), undefined);
    else if (isErroneous(s.type)) body.problem = HAS_ERRORS;
    expectSemicolon(p);
    return;
  }
  do {
    const d = declarator(p, s, 'member');
    const { token } = d;
    const type = bare(d.type);
    if (!token && !p.at(':')) p.fail("a member's name");
    if (token && s.storage === 'typedef') declareTypedef(p, s.start, d, token);
    else if (token && type.kind === 'function' && p.cxx) {
      if (method(p, body, s, d, token, type)) return;
    } else if (token && s.storage === 'static') variable(p, s, d, token);
    else {
      addField(p, body, s, d, p.accept(':') ? bitWidth(p, body, d) : undefined);
      if (p.cxx && (p.accept('=') || p.at('{'))) {
        body.hasInitializers = true;
        initializerTokens(p);
      }
    }
  } while (p.accept(','));
  // GCC lets the last member go without its `;`.
  if (!p.at('}')) expectSemicolon(p);
}

const BEFORE_PARAMETERS = new Set(['', '*', 'const', ...TYPE_KEYS]);

/** In C: a storage class, or a function that is declared, starts the line. */
function atFileDeclaration(p: Parser): boolean {
  if (p.at('typedef') || p.at('extern') || p.at('static')) return true;
  if (p.peek(2).key === ';') return false;
  let at = 0;
  while (at < 8 && BEFORE_PARAMETERS.has(p.peek(at).key)) at++;
  if (at < 2 || p.peek(at).key !== '(' || p.peek(at - 1).key !== '' || p.peek(p.peekPast(at)).key !== ';') return false;
  return /^[a-z]/.test(spell(p.peek(at - 1).word)) && p.peek(p.peekPast(at) + 1).key !== '}';
}

function member(p: Parser, body: RecordBody): void {
  const { key } = p.token;
  if (key === ';' || key === '__extension__') p.advance();
  else if (key === 'static_assert') staticAssertion(p);
  else if (key === 'public' || key === 'protected' || key === 'private') {
    body.access = key;
    p.advance();
    p.expect(':');
  } else if (p.cxx) {
    if (!cxxDeclaration(p)) memberDeclaration(p, body);
  } else if (atFileDeclaration(p)) body.unclosed = true;
  else memberDeclaration(p, body);
}

/** "{" { member-declaration } ; stops at the "}". */
function memberList(p: Parser, body: RecordBody): void {
  const open = p.advance();
  const { failures, unknownWords, parameters } = p;
  const read = (): void => member(p, body);
  p.parameters = undefined;
  while (!p.at('}') && !p.atEnd() && !body.unclosed) {
    const start = p.token;
    if (!p.survives(read)) recover(p, start);
  }
  p.parameters = parameters;
  if (!p.at('}') && p.failures++ === (p.atEnd() ? 0 : failures))
    p.report(syntaxError, open, "This '{' is never closed.");
  if (p.failures > failures || p.unknownWords > unknownWords) body.problem = HAS_ERRORS;
}

function complete(p: Parser, body: RecordBody, pack: number): void {
  const { record } = body;
  const { attributes } = record;
  const { target, layoutPragmas } = p;
  const align = alignmentOf(attributes);
  if (Number.isNaN(align)) body.problem ??= p.cxx ? 'its alignment is not known' : HAS_ERRORS;
  if (record.fields.some((field) => field.bitWidth !== undefined)) {
    if (layoutPragmas.foreignBitFields) body.problem ??= `'#pragma ${layoutPragmas.foreignBitFields}' is not supported`;
    if (hasAttribute(attributes, 'scalar_storage_order')) body.problem ??= 'its bit-fields are in another byte order';
  }
  const microsoft = hasAttribute(attributes, 'ms_struct') || layoutPragmas.microsoftBitFields;
  const rules: RecordRules = {
    pack: pack || (target.packAlignment < 16 ? target.packAlignment : 0),
    packed: hasAttribute(attributes, 'packed'),
    align,
    microsoftBitFields: !hasAttribute(attributes, 'gcc_struct') && (microsoft || target.layoutRules === 'mingw'),
    cxx: p.cxx,
    reusesTail: p.cxx && classTraits(body),
    fieldRules: (field) => ({ packed: hasAttribute(field.attributes, 'packed'), align: alignmentOf(field.attributes) }),
  };
  if (
    rules.microsoftBitFields &&
    record.fields.some((field) => field.bitWidth && (rules.packed || rules.fieldRules(field).packed))
  ) {
    const message =
      "Under Microsoft's bit-field rules GCC packs these bit-fields and Clang does not. This is Clang's layout; with '#pragma pack(1)' the two agree.";
    if (target.layoutRules !== 'microsoft') p.report(doubtfulDeclaration, record, message);
  }
  const result = body.problem ?? layOutRecord(record, rules, target);
  if (typeof result === 'string') record.layoutProblem = result;
  else record.layout = result;
  record.complete = true;
}

/** ( "struct" | "union" | "class" ) [ name ] [ base-clause ] [ "{" members "}" ] */
export function recordSpecifier(p: Parser, s: Specifiers, context: Context): Type {
  const keyword = p.advance();
  const head = tagHead(p, keyword);
  const defining = p.at('{') || (p.cxx && p.at(':') && context !== 'type');
  if ('kind' in head) {
    if (defining) skipDeclaration(p);
    s.unknownCall = defining;
    return head;
  }
  if (!head.name && !defining) p.fail("a name or '{'");
  const record = resolveTag<RecordType>(p, head, defining, (declared) => ({
    kind: keyword.key === 'union' ? 'union' : 'struct',
    ...declared,
    keyword: keyword.key as RecordType['keyword'],
    typedefName: undefined,
    complete: false,
    fields: [],
    layout: undefined,
    bases: [],
    methods: [],
    pod: true,
    polymorphic: false,
    abstract: false,
  }));
  if (!defining) {
    // Clang and Microsoft's compiler keep the attributes of `struct __packed x;` for the definition; GCC drops them.
    if (!record.complete && p.at(';') && p.followsClang && head.attributes.length > 0) {
      p.symbols.willChange(record);
      record.attributes = [...record.attributes, ...head.attributes];
    }
    return record;
  }

  record.keyword = keyword.key as RecordType['keyword'];
  record.start = s.start.loc;
  const attributes = [...record.attributes, ...leadingAttributes(s), ...head.attributes];
  const body = new RecordBody(record);
  const packAtStart = p.layoutPragmas.pack;
  const table = p.cxx
    ? new SymbolTable(head.name?.table ?? p.table, record.name ? `${record.qualifiedName}::` : p.table.prefix, record)
    : p.table;
  if (p.cxx) p.symbols.members.set(record, table);
  p.enter();
  if (p.accept(':')) baseClause(p, body, table);
  p.inScope(table, () => memberList(p, body));
  p.leave();
  // GCC takes the packing that is in force at the end of the body.
  const pack = p.followsClang ? packAtStart : p.layoutPragmas.pack;
  record.end = p.token.loc;
  const closed = p.accept('}');
  if (closed && !p.survives(() => trailingAttributes(p, attributes))) body.problem = HAS_ERRORS;
  if (attributes.length > 0) record.attributes = attributes;
  complete(p, body, pack);
  if (!closed) throw ABORT;
  s.defined = record;
  return record;
}
