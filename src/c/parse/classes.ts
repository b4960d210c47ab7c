/** What a C++ class has beyond a struct: bases and methods. */

import { badDeclaration } from '../diagnostics/messages';
import { whyNoLayout } from '../layout/sizes';
import { bare, compatibleTypes, isRecord } from '../model/queries';
import type { BareType, FunctionDecl, FunctionType, Method, RecordType, Type } from '../model/types';
import type { Token } from '../preprocess/token';
import { spell } from '../source/words';
import { attributeSpecifier } from './attributes';
import { atFunctionBody, functionBody } from './declarations';
import type { Declarator } from './declarators';
import { newFunction } from './declare';
import { ERROR_TYPE, HAS_ERRORS, isErroneous } from './names';
import type { Parser } from './parser';
import type { RecordBody } from './records';
import { declarationSpecifiers, type Specifiers } from './specifiers';
import type { SymbolTable } from './symbols';

/** What each class inherits or declares as virtual, last overrider only. */
const virtualMethods = new WeakMap<RecordType, FunctionDecl[]>();
/** Classes whose tail padding a derived class may use: those that C++98 did not count as plain data. */
const reusableTails = new WeakSet<RecordType>();
const defaulted = new WeakSet<FunctionDecl>();

/** base-clause = base { "," base } ; base = { "virtual" | access } type */
export function baseClause(p: Parser, body: RecordBody, table: SymbolTable): void {
  do {
    let { access } = body;
    let virtual = false;
    while (attributeSpecifier(p, []));
    for (let { key } = p.token; /^(?:virtual|public|protected|private)$/.test(key); { key } = p.token) {
      if (key === 'virtual') virtual = true;
      else access = key as RecordBody['access'];
      p.advance();
    }
    const at = p.token;
    const { type } = declarationSpecifiers(p, 'type');
    const base = bare(type);
    const members = isRecord(base) && base.complete ? p.symbols.members.get(base) : undefined;
    if (members) table.imports.push(members);
    table.opaque ||= members?.opaque ?? true;
    if (!members && base.kind !== 'unknown') {
      p.report(badDeclaration, at, 'A base must be a class that is defined.');
      body.problem = HAS_ERRORS;
      continue;
    }
    if (!isRecord(base) || !base.layout) body.problem ??= isErroneous(type) ? HAS_ERRORS : whyNoLayout(type);
    if (virtual) body.problem ??= `'${body.record.qualifiedName}' has a virtual base`;
    body.record.bases.push({ type, access, virtual, bitOffset: 0 });
  } while (p.accept(','));
  if (!p.at('{')) p.fail("'{'");
}

function baseRecords(record: RecordType): RecordType[] {
  return record.bases.map(({ type }) => bare(type)).filter(isRecord);
}

function overrides(a: FunctionDecl, b: FunctionDecl): boolean {
  if (a.method?.role === 'destructor') return b.method?.role === 'destructor';
  return (
    a.name === b.name &&
    a.method?.const === b.method?.const &&
    compatibleTypes({ ...a.type, returns: ERROR_TYPE }, b.type)
  );
}

function roleOf(record: RecordType, { name }: Declarator, token: Token): Method['role'] {
  if (token.key === '~') return 'destructor';
  if (token.key === 'operator') return 'operator';
  return name === record.name ? 'constructor' : 'method';
}

/** What follows a method's declarator: [ "=" ( "0" | "default" | "delete" ) | body ]. Returns whether it was a body. */
export function method(
  p: Parser,
  body: RecordBody,
  s: Specifiers,
  d: Declarator,
  token: Token,
  type: FunctionType,
): boolean {
  const { record, access } = body;
  const declared = newFunction(p, s, d, token, type);
  const marked = s.virtual || d.attributes.some(({ name }) => name === 'override' || name === 'final');
  const traits: Method = {
    role: roleOf(record, d, token),
    access,
    static: s.storage === 'static',
    virtual: marked,
    pure: false,
    const: d.constMethod,
  };
  Object.assign(declared, { method: traits, parent: record, external: true, linkage: 'C++' });
  traits.virtual ||= baseRecords(record).some((base) =>
    virtualMethods.get(base)?.some((each) => overrides(declared, each)),
  );
  p.count();
  record.methods.push(declared);
  if (traits.role === 'method') {
    const earlier = p.table.names.get(token.word);
    if (earlier?.kind !== 'function' || earlier.parent !== record) p.table.names.set(token.word, declared);
    else {
      earlier.overloads ??= [earlier];
      earlier.overloads.push(declared);
      declared.overloads = earlier.overloads;
    }
  }
  const hasBody = atFunctionBody(p);
  if (hasBody) {
    declared.inline = true;
    functionBody(p, declared, s.constexpr);
  } else if (p.accept('=')) {
    const word = spell(p.advance().word);
    traits.pure = word === '0';
    if (word === 'delete') declared.deleted = true;
    if (word === 'delete' || word === 'default') defaulted.add(declared);
  }
  declared.end = hasBody ? p.previous.loc : p.token.loc;
  return hasBody;
}

function elementOf(type: Type): BareType {
  let inner = bare(type);
  while (inner.kind === 'array') inner = bare(inner.type);
  return inner;
}

/** Sets `pod`, `polymorphic` and `abstract`. Returns whether a derived class may use the tail padding. */
export function classTraits({ record, hasInitializers }: RecordBody): boolean {
  const bases = baseRecords(record);
  const own = record.methods.filter((each) => each.method?.virtual);
  const inherited = new Set(bases.flatMap((base) => virtualMethods.get(base) ?? []));
  const kept = [...inherited].filter((each) => each.method?.role !== 'destructor' || !each.method.pure);
  const virtuals = [...own, ...kept.filter((each) => !own.some((overrider) => overrides(overrider, each)))];
  virtualMethods.set(record, virtuals);
  record.polymorphic = virtuals.length > 0 || bases.some(({ polymorphic }) => polymorphic);
  record.abstract = virtuals.some((each) => each.method?.pure);

  const special = record.methods.filter(
    ({ name, method }) => method?.role === 'constructor' || method?.role === 'destructor' || name === 'operator=',
  );
  const provided = special.filter((each) => !defaulted.has(each));
  const members = record.fields.map(({ type }) => elementOf(type));
  const plain =
    !record.polymorphic && !hasInitializers && members.every(({ kind }) => kind !== 'reference' && kind !== 'unknown');
  const hasDefaultConstructor = special.some(
    (each) => defaulted.has(each) && !each.deleted && each.name === record.name && each.type.parameters.length === 0,
  );
  const convenience = ({ method, type }: FunctionDecl): boolean =>
    method?.role === 'constructor' && type.parameters.some((each) => bare(each.type).kind !== 'reference');
  const withData = bases.filter(({ layout }) => layout?.dataSize !== 0).length + (record.fields.length > 0 ? 1 : 0);
  record.pod =
    plain &&
    provided.every((each) => hasDefaultConstructor && convenience(each)) &&
    members.every((type) => !isRecord(type) || type.pod) &&
    record.fields.every(({ access }) => access === record.fields[0].access) &&
    bases.length === record.bases.length &&
    bases.every(({ pod }) => pod) &&
    record.bases.every(({ virtual }) => !virtual) &&
    withData <= 1;

  const reusable =
    !plain ||
    provided.length > 0 ||
    record.bases.length > 0 ||
    record.fields.some(({ access }) => access !== 'public') ||
    members.some((type) => isRecord(type) && reusableTails.has(type));
  if (reusable) reusableTails.add(record);
  return reusable;
}
