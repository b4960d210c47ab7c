/** What a specifier starts from, and the keys under which a type finds the pragmas that apply to it. */
import {
  bare,
  basicType,
  decay,
  type FunctionDecl,
  type FunctionType,
  isRecord,
  type Loc,
  type Parameter,
  pointerTo,
  printType,
  type Span,
  type TagType,
  type Type,
  typedefChain,
  type VariableDecl,
} from '../../c';

export interface Root {
  kind: 'function' | 'method' | 'message' | 'trace' | 'test' | 'variable' | 'type';
  /** As a specifier spells it. */
  name: string;
  /** The same for all spellings, and in all units. */
  key: string;
  /** For all but a type, a function type: a command, a trace point's payload or a variable is its only parameter. */
  type: Type;
  /** Its declaration, or the pragma where nothing else declares it. */
  place?: Loc | Span;
  /** A message to which nothing comes back. */
  oneWay?: boolean;
  /** An attribute says that its last named parameter is a format. */
  likePrintf?: true;
}

export function interfaceKey(name: string): string {
  return `${name}()`;
}

export function interfaceRoot(kind: Root['kind'], name: string, type: FunctionType, place: Loc | Span): Root {
  return { kind, name, key: interfaceKey(name), type, place };
}

/** What its `format` attribute says of its last named parameter: `printf`, `scanf` and so on. */
export function declaredFormat({ attributes, type }: FunctionDecl): string | undefined {
  const args = type.variadic ? attributes.find(({ name }) => name === 'format')?.args : undefined;
  if (!args || Number(args[1]?.replace(/[()\s]/g, '')) !== type.parameters.length) return undefined;
  return args[0].replace(/^__(.+)__$/, '$1').replace(/^(?:gnu|ms)_/, '');
}

export function functionRoot(declaration: FunctionDecl): Root {
  const root = interfaceRoot('function', declaration.qualifiedName, declaration.type, declaration.loc);
  return declaredFormat(declaration) === 'printf' ? { ...root, likePrintf: true } : root;
}

export function variableRoot({ qualifiedName, type, loc }: VariableDecl): Root {
  return interfaceRoot('variable', qualifiedName, signature([{ name: 'value', type, loc, attributes: [] }]), loc);
}

export function signature(parameters: Parameter[], returns: Type = basicType('void')): FunctionType {
  return { kind: 'function', parameters, returns, variadic: false, prototyped: true };
}

export function typeRoot(named: Type): Root {
  const inner = bare(named);
  // Data never has a function's type, so its name stands for the pointers to it.
  const type = inner.kind === 'function' ? decay(named) : named;
  const place = 'loc' in named ? named.loc : undefined;
  return { kind: 'type', name: printType(type), key: typeKeys(type)[0] ?? printType(type), type, place };
}

export function tagKey(type: TagType): string {
  return type.name ? `${type.kind} ${type.qualifiedName}` : `${type.kind} {${type.typedefName ?? type.loc}}`;
}

const keysByType = new WeakMap<Type, string[]>();

/** The keys of the roots that select a value of this type, strongest first. A record's typedefs are the record. */
export function typeKeys(type: Type): string[] {
  let keys = keysByType.get(type);
  if (keys) return keys;
  const inner = bare(type);
  keys = isRecord(inner) ? [tagKey(inner)] : typedefChain(type).map(({ qualifiedName }) => qualifiedName);
  if (inner.kind === 'enum') keys.push(tagKey(inner));
  else if (inner.kind === 'basic') keys.push(inner.name);
  else if (inner.kind === 'pointer') keys.push(...typeKeys(inner.type).map((key) => `${key} *`));
  keysByType.set(type, keys);
  return keys;
}

/** The roots that select every value of a type, most specific first. Basic types are too broad to offer. */
export function typeRoots(type: Type): Root[] {
  const inner = bare(type);
  const names: Type[] = typedefChain(type);
  if ('name' in inner && inner.kind !== 'basic' && inner.kind !== 'unknown' && inner.name) names.push(inner);
  if (isRecord(inner)) return names.slice(0, 1).map(typeRoot);
  if (inner.kind === 'pointer') {
    const pointee = typedefChain(inner.type)[0] ?? bare(inner.type);
    if ('qualifiedName' in pointee && pointee.name) names.push(pointerTo(pointee));
  }
  return names.map(typeRoot);
}
