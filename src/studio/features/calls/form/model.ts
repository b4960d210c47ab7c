/**
 * A form for a command or an answer, from the payload tree and what has been typed. It only gathers text into JSON:
 * the host's codec does the checking, and a row's path is the field that a refusal names.
 */

import { formatOf } from '../../../../database/database';
import { isByte, isSingle, selected, travels } from '../../../../host/codec/cells';
import { rootOf } from '../../../../host/codec/exchange';
import { isPlainEnum, NULL, rangeOf, readInteger, wholeNumber } from '../../../../host/codec/scalars';
import { EXTRA, OUT, POINTEE } from '../../../../host/codec/show';
import { conversionsOf, REST } from '../../../../host/codec/variadic';
import type { Catalog, Entry } from '../../../../host/core/catalog';
import { Refusal } from '../../../../host/core/errors';
import { AT, type Input, type Inputs, isRecord, own } from '../../../../host/core/json';
import type { ListedObject } from '../../../../host/sharing/objects';
import { CTypes } from '../../../../im/c/types';
import { soleField } from '../../../../scl/language/formula';
import type {
  ArrayNode,
  FieldRef,
  Member,
  NodeId,
  PayloadNode,
  PointerNode,
  StructNode,
  UnionNode,
} from '../../../../scl/language/payload';
import { isSharing } from '../../../../scl/language/payload';
import { contentsPass, type Pass } from '../../../../wire/shape';
import { handlesFor } from './handles';

/** What has been typed, by the key of its control. */
export type Draft = Readonly<Record<string, string>>;

export interface Control {
  key: string;
  label: string;
  kind: 'text' | 'address' | 'choice' | 'null' | 'object';
  /** Until something is typed. */
  initial: string;
  options?: string[];
  /** Names for some values, where any other may be typed. */
  names?: string[];
  /** For an address, what the target has given that it takes. */
  handles?(): { address: string; source: string }[];
  /** For a shared object, the pointer that is to take it. */
  pointer?: PointerNode;
  hint?: string;
  /** The options may be combined with `|`. */
  flags?: boolean;
}

export interface Row {
  path: string;
  label: string;
  type: string;
  depth: number;
  controls: Control[];
  note?: string;
}

interface Form {
  rows: Row[];
  /** The arguments of a command, or an `Answer`. */
  value: Inputs;
}

interface Field {
  rows: Row[];
  value(): Input;
  control?: Control;
  children?: (Field | undefined)[];
}

interface Scope {
  members: readonly Member[];
  fields: (Field | undefined)[];
  given: Input;
  outer?: Scope;
}

interface At {
  row: Row;
  pass: Pass;
  scope?: Scope;
  /** For an answer: what the command had here. */
  given: Input;
  pointers: number;
  bits?: number;
  /** In a shared object, where every followed pointer leads to another. */
  isShared?: boolean;
}

/** Deeper pointers start as NULL, and longer arrays with this many rows, so that a large type opens small. */
const OPEN_POINTERS = 3;
const FIRST_ELEMENTS = 4;
const MOST_ELEMENTS = 256;
const FIRST_ROOM = 64;
const AUTO = { initial: '', hint: 'from the data' };

export const textOf = (draft: Draft, { key, initial }: Control): string => draft[key] ?? initial;

const memberOf = (given: Input, { name }: Member): Input =>
  name ? own(isRecord(given) ? given : undefined, name) : given;

const placeOf = (given: Input): string | undefined => (isRecord(given) && AT in given ? `${given[AT]}` : undefined);

/** Plain numbers become JSON numbers, so that a copied command reads well. */
const scalarOf = (text: string): Input =>
  text === '' ? undefined : `${Number(text)}` === text && Math.abs(Number(text)) < 2 ** 53 ? Number(text) : text;

class FormBuilder {
  private readonly types: CTypes;

  constructor(
    private readonly catalog: Catalog,
    private readonly draft: Draft,
  ) {
    this.types = new CTypes(catalog.database.types, new Set(), () => '{…}');
  }

  /** The fields of a record, built in wire order so that discriminants are there for their unions. */
  members(scope: Scope, order: number[], passOf: (index: number) => Pass, parent?: At): Field {
    for (const index of order) {
      const member = scope.members[index];
      const path = [parent?.row.path, member.name].filter(Boolean).join('.');
      const row = this.row(member.node, path, member.name, parent ? parent.row.depth + 1 : 0);
      const at = { row, pass: passOf(index), scope, given: memberOf(scope.given, member), bits: member.bitWidth };
      scope.fields[index] = this.field(member.node, {
        ...at,
        pointers: parent?.pointers ?? 0,
        isShared: parent?.isShared,
      });
    }
    const entries = (): [string, Input][] =>
      scope.members.flatMap(({ name }, index): [string, Input][] => {
        const value = scope.fields[index]?.value();
        return value === undefined ? [] : name ? [[name, value]] : Object.entries(value ?? {});
      });
    return {
      rows: scope.fields.flatMap((field) => field?.rows ?? []),
      children: scope.fields,
      value: () => Object.fromEntries(entries()),
    };
  }

  private row(id: NodeId, path: string, label: string, depth: number): Row {
    const type = this.types.declare(this.catalog.nodes[id].type).replace('SR_BOOL', 'bool').replace('SR_RESTRICT', '');
    return { path, label, type, depth, controls: [] };
  }

  private control(row: Row, purpose: string, rest: Omit<Control, 'key' | 'label'>): Control {
    const control = {
      key: `${row.path}#${purpose}`,
      label: purpose.startsWith('*') || !purpose ? row.path : `${row.path} ${purpose}`,
      ...rest,
    };
    row.controls.push(control);
    return control;
  }

  private field(id: NodeId, at: At): Field | undefined {
    if (at.pass === 'outs' && !this.catalog.holdsOuts(id)) return undefined;
    const node = this.catalog.nodes[id];
    if (node.kind === 'pointer')
      return at.isShared || isSharing(node.usage) ? this.shared(node, at) : this.pointer(node, at);
    if (node.kind === 'array') return this.run(node, at, node.length);
    if (node.kind === 'struct') return this.struct(id, node, at);
    if (node.kind === 'union') return this.union(node, at);
    if (node.kind === 'opaque' && node.from !== undefined) {
      const control = this.control(at.row, '', { kind: 'text', initial: '', hint: 'elements after the beginning' });
      return { rows: [at.row], control, value: () => scalarOf(textOf(this.draft, control).trim()) };
    }
    const objects = node.kind === 'opaque' ? this.catalog.objects.namesFor(node) : [];
    const limited = this.options(node);
    const options = limited && [...new Set([...limited, ...objects])];
    const names = [...new Set([...(('names' in node && node.names) || []).map(({ name }) => name), ...objects])];
    const range = node.kind === 'integer' ? rangeOf(node, at.bits).join(' to ') : undefined;
    const initial = `${placeOf(at.given)?.replace(/^/, AT) ?? at.given ?? options?.[0] ?? (node.kind === 'opaque' ? NULL : 0)}`;
    const kind = options ? 'choice' : node.kind === 'opaque' ? 'address' : 'text';
    const flags = node.kind === 'integer' && isPlainEnum(this.catalog, node);
    const handles = node.kind === 'opaque' ? () => handlesFor(this.catalog, node) : undefined;
    if (node.kind === 'opaque' && node.undecided) at.row.note = 'undecided: only NULL passes';
    const control = this.control(at.row, '', { kind, initial, options, names, handles, hint: range, flags });
    return { rows: [at.row], control, value: () => scalarOf(textOf(this.draft, control).trim()) };
  }

  private options(node: PayloadNode): string[] | undefined {
    if (node.kind === 'callback')
      return node.callees.kind === 'listed' ? [...node.callees.names, NULL] : ['host:0', NULL];
    if ('values' in node && node.values?.length) return [...node.values, ...(node.names ?? [])].map(({ name }) => name);
    return node.kind === 'integer' && node.encoding === 'bool' ? ['false', 'true'] : undefined;
  }

  private resolve(scope: Scope | undefined, { up, path }: FieldRef): { control?: Control; value?: bigint } {
    if (!scope || up > 0) return scope ? this.resolve(scope.outer, { up: up - 1, path }) : {};
    let [field, given, node]: [Field | undefined, Input, PayloadNode | undefined] = [undefined, scope.given, undefined];
    let { members, fields } = scope;
    for (const step of path) {
      field = fields[step === '*' ? 0 : step];
      if (step !== '*') given = memberOf(given, members[step]);
      node = this.catalog.nodes[step === '*' ? (node as PointerNode).element : members[step].node];
      [members, fields] = ['members' in node ? node.members : [], field?.children ?? []];
    }
    const text = `${field?.control ? textOf(this.draft, field.control).trim() : given}`;
    return { control: field?.control, value: node && this.integerOf(node, text) };
  }

  /** As the codec will read it. Its refusal is shown when the form is sent. */
  private integerOf(node: PayloadNode, text: string): bigint | undefined {
    try {
      if (node.kind === 'opaque') return wholeNumber(this.catalog, text, '', node.values);
      return node.kind === 'integer' ? readInteger(this.catalog, node, text, '') : undefined;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  private pointer(node: PointerNode, at: At): Field | undefined {
    const { row, pass } = at;
    const remembered = pass !== 'command' && this.catalog.isRemembered(node);
    if (!remembered && !travels(node, pass)) return undefined;
    if (remembered && (at.given === null || (at.given === undefined && this.catalog.shape.isRecursive(node.element))))
      return { rows: [{ ...row, note: NULL }], value: () => undefined };
    const inner = contentsPass(node.direction, pass);
    const closed = at.pointers >= OPEN_POINTERS || (at.pointers > 0 && this.catalog.shape.isRecursive(node.element));
    const stars = '*'.repeat(row.controls.length);
    const flag = remembered
      ? undefined
      : this.control(row, `is ${stars}NULL`, { kind: 'null', initial: closed ? 'true' : '' });
    if (flag && textOf(this.draft, flag)) return { rows: [row], value: () => null };

    const ref = soleField(remembered ? (node.sized?.filled ?? node.sized?.count) : node.sized?.count);
    const count = ref && this.resolve(at.scope, ref).control;
    const room = { initial: `${Math.min(FIRST_ROOM, node.sized?.max ?? 0)}` };
    if (count?.kind === 'text') Object.assign(count, !inner || (node.string && !remembered) ? room : AUTO);
    if (!inner) return { rows: [{ ...row, note: 'comes back' }], value: () => OUT };

    const given = node.direction === 'OUT' ? undefined : at.given;
    const below = { ...at, pass: inner, given, pointers: at.pointers + 1 };
    if (!isSingle(node)) return this.run(node, below, (node.sized?.max ?? 0) - (node.sized?.terminated ? 1 : 0));
    const pointee = this.field(node.element, below);
    const value = (): Input => {
      const inside = pointee?.value();
      return !remembered && (inside === null || !pointee || (isRecord(inside) && POINTEE in inside))
        ? { [POINTEE]: inside ?? null }
        : (inside ?? '');
    };
    const optional = (): Input => (remembered ? pointee?.value() : value());
    return { rows: pointee?.rows ?? [row], children: [pointee], value: optional };
  }

  /** The whole of an object, to be changed. */
  object(node: PointerNode, name: string, given: Input): Field {
    const row = this.row(node.element, name, name, 0);
    return this.contents(node, { row, pass: 'command', given, pointers: 0 });
  }

  /** It takes an object that is there, or the value of a new one. */
  private shared(node: PointerNode, at: At): Field | undefined {
    const { row, pass, given } = at;
    if (pass === 'command' && node.direction === 'RETURN') return undefined;
    const place = placeOf(given);
    if (pass === 'outs') {
      if (given === null || place) return { rows: [{ ...row, note: place ?? NULL }], value: () => undefined };
      if (node.sized?.filled) Object.assign(this.resolve(at.scope, node.sized.filled).control ?? {}, AUTO);
      return this.contents(node, at);
    }
    const stars = '*'.repeat(row.controls.filter(({ kind }) => kind === 'null').length);
    const isClosed = given === null || (given === undefined && at.isShared);
    const flag = this.control(row, `is ${stars}NULL`, { kind: 'null', initial: isClosed ? 'true' : '' });
    if (textOf(this.draft, flag)) return { rows: [row], value: () => null };
    const object = this.control(row, `${stars}object`, {
      kind: 'object',
      initial: place ?? '',
      // Its data needs the room, where that lies in the same row.
      hint: isSingle(node) && 'members' in this.catalog.nodes[node.element] ? 'a new object' : undefined,
      pointer: node,
    });
    const name = textOf(this.draft, object).trim().replace(/^@/, '');
    const isBlank = !name && node.direction === 'OUT' && !given;
    const size = soleField(node.sized?.count);
    const counter = size && given === undefined ? this.resolve(at.scope, size).control : undefined;
    if (counter?.kind === 'text')
      Object.assign(counter, isBlank ? { initial: `${Math.min(FIRST_ROOM, node.sized?.max ?? 0)}` } : AUTO);
    if (name) return { rows: [row], value: () => ({ [AT]: name }) };
    if (isBlank) return { rows: [{ ...row, note: 'comes back' }], value: () => OUT };
    return this.contents(node, { ...at, given: place ? undefined : given });
  }

  private contents(node: PointerNode, at: At): Field {
    const below = { ...at, pass: 'command', pointers: at.pointers + 1, isShared: true } as const;
    if (!isSingle(node)) return this.run(node, below, node.sized?.max ?? 0);
    const pointee = this.field(node.element, below);
    const isPointer = this.catalog.nodes[node.element].kind === 'pointer';
    const value = (): Input => (isPointer ? { [POINTEE]: pointee?.value() ?? null } : pointee?.value());
    return { rows: pointee?.rows ?? [at.row], value };
  }

  private bytes(row: Row, given: Input, isText: boolean, hint: string): Field {
    const hex = isRecord(given) ? `${given.hex}` : undefined;
    const control = this.control(row, '', {
      kind: 'text',
      initial: hex ?? (typeof given === 'string' ? given : ''),
      hint,
    });
    const form = this.control(row, 'format', {
      kind: 'choice',
      options: ['text', 'hex'],
      initial: isText && !hex ? 'text' : 'hex',
    });
    return {
      rows: [row],
      value: () =>
        textOf(this.draft, form) === 'hex' ? { hex: textOf(this.draft, control) } : textOf(this.draft, control),
    };
  }

  private run(node: PointerNode | ArrayNode, at: At, most: number): Field {
    const { row, given } = at;
    const element = this.catalog.nodes[node.element];
    if (node.string !== undefined && isByte(element))
      return this.bytes(row, given, true, `up to ${node.string - 1} bytes`);
    if (isByte(element) && !element.values)
      return this.bytes(row, given, false, node.kind === 'pointer' ? `up to ${most} bytes` : 'bytes');
    if (node.string !== undefined || element.kind === 'integer' || element.kind === 'float') {
      const initial = Array.isArray(given) ? given.join(', ') : `${given ?? ''}`;
      const control = this.control(row, '', { kind: 'text', initial, hint: node.string ? 'text' : 'as in 1, 2, 3' });
      const text = (): string => textOf(this.draft, control);
      return {
        rows: [row],
        value: () =>
          node.string
            ? text()
            : text()
                .split(/[\s,]+/)
                .filter(Boolean)
                .map(scalarOf),
      };
    }
    const first = Array.isArray(given) ? given.length : node.kind === 'array' ? Math.min(most, FIRST_ELEMENTS) : 1;
    const length = this.control(row, 'length', { kind: 'text', initial: `${first}`, hint: 'elements' });
    const asked = Math.max(0, Number.parseInt(textOf(this.draft, length), 10) || 0);
    row.note = asked > MOST_ELEMENTS ? `only ${MOST_ELEMENTS} are sent` : 'elements';
    const fields = Array.from({ length: Math.min(asked, MOST_ELEMENTS) }, (_, index) => {
      const inner = this.row(node.element, `${row.path}[${index}]`, `[${index}]`, row.depth + 1);
      return this.field(node.element, { ...at, row: inner, given: Array.isArray(given) ? given[index] : undefined });
    });
    return {
      rows: [row, ...fields.flatMap((field) => field?.rows ?? [])],
      value: () => fields.map((field) => field?.value()),
    };
  }

  /** An anonymous record has no row of its own. */
  private record(members: readonly Member[], order: number[], at: At): Field & { scope: Scope } {
    const scope = { members, fields: [], given: at.given, outer: at.scope };
    const isShown = at.row.label !== '' || at.row.controls.length > 0;
    const inner = this.members(
      scope,
      order,
      () => at.pass,
      isShown ? at : { ...at, row: { ...at.row, depth: at.row.depth - 1 } },
    );
    return { ...inner, scope, rows: isShown ? [at.row, ...inner.rows] : inner.rows };
  }

  private struct(id: NodeId, { members, tail }: StructNode, at: At): Field {
    const field = this.record(members, this.catalog.shape.memberOrder(id), at);
    const path = tail?.kind === 'conformant' ? tail.count : tail?.size;
    if (Array.isArray(path)) Object.assign(this.resolve(field.scope, { up: 0, path }).control ?? {}, AUTO);
    if (!tail || tail.array || at.pass === 'outs') return field;
    const row = { path: `${at.row.path}.${EXTRA}`, label: EXTRA, type: '', depth: at.row.depth + 1, controls: [] };
    const extra = this.bytes(row, memberOf(at.given, { name: EXTRA, node: id }), false, 'bytes after the members');
    return {
      ...field,
      rows: [...field.rows, row],
      value: () => ({ ...(field.value() as Inputs), [EXTRA]: extra.value() }),
    };
  }

  private union(node: UnionNode, at: At): Field {
    const { active, members } = node;
    const sent = members.findIndex((member) => member.name && memberOf(at.given, member) !== undefined);
    let index = sent;
    if (active.kind === 'internal' && at.pass !== 'outs') {
      const options = members.map(({ name }, each) => name || `member ${each}`);
      index = options.indexOf(
        textOf(
          this.draft,
          this.control(at.row, 'member', { kind: 'choice', options, initial: options[Math.max(0, sent)] }),
        ),
      );
    } else if (active.kind !== 'internal')
      index = selected(node, active.kind === 'fixed' ? undefined : this.resolve(at.scope, active.discriminant).value);
    if (index < 0) at.row.note = 'no member is active';
    return this.record(members, members[index] ? [index] : [], at);
  }
}

/** A row for each value that a format like printf's takes. */
function valuesAfter(format: string, draft: Draft): { rows: Row[]; values: Input[] } {
  const fields = conversionsOf(format).map(({ text: type, letter }, index) => {
    const path = `${REST}[${index}]`;
    const isText = letter === 's' || letter === 'c';
    const control: Control = {
      key: `${path}#${isText ? 'text' : ''}`,
      label: path,
      kind: 'text',
      initial: isText ? '' : '0',
    };
    const text = textOf(draft, control);
    const isReal = /[efg]/i.test(letter) && text.trim() !== '' && Number.isFinite(Number(text));
    const value = isText ? text : isReal ? Number(text) : (scalarOf(text.trim()) ?? '');
    return { row: { path, label: path, type, depth: 0, controls: [control] }, value };
  });
  return { rows: fields.map(({ row }) => row), values: fields.map(({ value }) => value) };
}

export function commandForm(catalog: Catalog, entry: Entry, draft: Draft): Form {
  const order = catalog.shape.rootOrder(entry).filter((index) => index < entry.parameters.length);
  const scope = { members: rootOf(entry), fields: [], given: undefined };
  const { rows, value } = new FormBuilder(catalog, draft).members(scope, order, () => 'command');
  const args = value() as Inputs;
  const format = formatOf(catalog.database, entry) && args[entry.parameters[entry.parameters.length - 1].name];
  const rest = valuesAfter(typeof format === 'string' ? format : '', draft);
  return { rows: [...rows, ...rest.rows], value: rest.values.length > 0 ? { ...args, [REST]: rest.values } : args };
}

/** `given` is what the object holds. */
export function objectForm(
  catalog: Catalog,
  { name, pointer }: ListedObject,
  draft: Draft,
  given: Input,
): { rows: Row[]; value: Input } {
  const { rows, value } = new FormBuilder(catalog, draft).object(pointer, name, given);
  return { rows, value: value() };
}

/** `args` are those of the call to be answered, if one has come. */
export function answerForm(catalog: Catalog, entry: Entry, draft: Draft, args?: Inputs): Form {
  const scope = { members: rootOf(entry), fields: [], given: args };
  const passOf = (index: number): Pass => (index < entry.parameters.length ? 'outs' : 'values');
  const { rows, value } = new FormBuilder(catalog, draft).members(scope, catalog.shape.rootOrder(entry), passOf);
  const { return: returned, ...out } = value() as Inputs;
  return { rows, value: { return: returned, out } };
}
