/** What SCL needs to know about a C type. */
import {
  bare,
  type Field as CField,
  type FunctionType,
  isRecord,
  qualifiersOf,
  type RecordType,
  type Type,
  typedefChain,
  whyNoLayout,
} from '../../c';

export function pointeeOf(type: Type): Type | undefined {
  const inner = bare(type);
  return inner.kind === 'pointer' ? inner.type : undefined;
}

/** What a pointer points at, or an array holds. */
export function elementOf(type: Type): Type | undefined {
  const inner = bare(type);
  return inner.kind === 'pointer' || inner.kind === 'array' ? inner.type : undefined;
}

export function calleeOf(type: Type): FunctionType | undefined {
  const pointee = pointeeOf(type);
  const inner = pointee && bare(pointee);
  return inner?.kind === 'function' ? inner : undefined;
}

export function isDataPointer(type: Type): boolean {
  return bare(type).kind === 'pointer' && !calleeOf(type);
}

export function recordOf(type: Type | undefined): RecordType | undefined {
  const inner = type && bare(type);
  return inner && isRecord(inner) ? inner : undefined;
}

export function withoutArrays(type: Type): Type {
  const inner = bare(type);
  return inner.kind === 'array' ? withoutArrays(inner.type) : type;
}

export function isBasic(type: Type, ...names: string[]): boolean {
  const inner = bare(type);
  return inner.kind === 'basic' && names.includes(inner.name);
}

export function isByte(type: Type): boolean {
  return isBasic(type, 'char', 'signed char', 'unsigned char', 'char8_t');
}

/** In C, `wchar_t` is known only by its typedef's name. */
export function isWideCharacter(type: Type): boolean {
  return isBasic(type, 'wchar_t') || typedefChain(type).some(({ name }) => name === 'wchar_t');
}

const membersByRecord = new WeakMap<RecordType, CField[]>();

/** A record's members, after those of its base classes. Unnamed bit-fields are only padding, and are left out. */
export function membersOf(record: RecordType): CField[] {
  let members = membersByRecord.get(record);
  if (!members) {
    members = withBaseFields(record).filter(({ name, type }) => name || recordOf(type));
    membersByRecord.set(record, members);
  }
  return members;
}

export function withBaseFields(record: RecordType): CField[] {
  const inherited = record.bases.flatMap((base) => {
    const inner = recordOf(base.type);
    return (inner ? withBaseFields(inner) : []).map((each) => ({
      ...each,
      bitOffset: each.bitOffset + base.bitOffset,
    }));
  });
  return [...inherited, ...record.fields];
}

/** Unnamed parameters go by their position. */
export function parameterNames({ parameters }: FunctionType): string[] {
  return parameters.map(({ name }, index) => {
    let given = name || `arg${index + 1}`;
    while (!name && parameters.some((other) => other.name === given)) given += '_';
    return given;
  });
}

const volatileRecords = new WeakMap<RecordType, boolean>();

export function holdsVolatile(type: Type): boolean {
  if (qualifiersOf(type).volatile) return true;
  const record = recordOf(withoutArrays(type));
  if (!record) return false;
  let holds = volatileRecords.get(record);
  if (holds === undefined) {
    // Broken text can make a record its own member.
    volatileRecords.set(record, false);
    holds = membersOf(record).some((member) => holdsVolatile(member.type));
    volatileRecords.set(record, holds);
  }
  return holds;
}

/** Why a value of this type cannot travel, as a clause. Members and elements are judged by themselves. */
export function whyUnsendable(type: Type): string | undefined {
  const inner = bare(type);
  switch (inner.kind) {
    case 'basic':
      if (inner.name === 'void') return "'void' has no value";
      if (inner.name === '__builtin_va_list') return "a 'va_list' means nothing on another machine";
      return /128|_Float16/.test(inner.name) ? `'${inner.name}' has no portable form` : undefined;
    case 'atomic':
      return 'an atomic struct or union has no portable form';
    case 'complex':
    case 'vector':
      return `${inner.kind} types have no portable form`;
    case 'reference':
      return 'it is a C++ reference';
    case 'array':
      return inner.variableLength === undefined ? undefined : 'its length is not a constant';
    case 'pointer':
      return undefined;
    case 'enum':
      return inner.complete ? undefined : whyNoLayout(inner);
    case 'struct':
    case 'union':
      if (!inner.layout) return whyNoLayout(inner);
      if (!inner.pod) return `'${inner.qualifiedName}' is not plain data`;
      return membersOf(inner).some(({ access }) => access !== 'public')
        ? `'${inner.qualifiedName}' has members that are not public`
        : undefined;
    default:
      return whyNoLayout(inner);
  }
}

/** The front end has reported what is wrong with it already. */
export function isErroneous(type: Type): boolean {
  const inner = bare(type);
  return inner.kind === 'unknown' && inner.erroneous;
}
