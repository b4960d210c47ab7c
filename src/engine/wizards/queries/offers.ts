/** What the pickers list: only what could fit, the wizard's own header first. */
import {
  bare,
  baseName,
  compatibleTypes,
  type Declaration,
  isInteger,
  isRecord,
  layoutOf,
  printType,
  type RecordType,
  type Type,
  type Unit,
} from '../../../c';
import { discriminantOf, type Field, fieldCandidates, type Model } from '../../../scl';
import { typeRoot } from '../../../scl/fields/root';
import { printSteps } from '../../../scl/fields/spelling';
import { calleeOf, pointeeOf, recordOf } from '../../../scl/fields/type-facts';
import { asHeldBy } from '../../../scl/fields/values';
import { takesSelf } from '../../../scl/pragmas/brew-class';
import { declarationsIn, macrosIn } from '../../catalog';
import { constantOf, numberText } from '../../constants';
import { descendants, typeTextOf } from '../../fields';
import { nameOf, TYPE_FOLDERS } from '../../outline/nodes';
import { spanOf } from '../../outline/outline';
import type { Session } from '../../session';
import { matcherOf } from '../../words';
import type { Choices, Offer, OfferKind, Offers, WizardState } from '../choices';
import { anchorOf, Qualifying } from '../qualify';
import type { Sitting } from '../wizard';
import { sittingOf } from './sitting';

const MOST_OFFERS = 400;
/** Among a header's constants, these come first when a size is wanted. */
const SIZE_NAME = /MAX|SIZE|LEN|COUNT/i;
/** Fields beyond this many are listed without asking the compiler; the preview still checks the one chosen. */
const MOST_TRIED = 40;

class Offering {
  private readonly model: Model;
  private readonly unit: Unit;
  /** The subject's own header, then the user's others, then the system's. */
  private readonly headers: string[];
  private readonly field?: Field;

  constructor(
    private readonly sitting: Sitting<Choices[keyof Choices]>,
    private readonly state: WizardState,
    private readonly wanted: (name: string) => boolean,
  ) {
    const { model, node } = sitting.subject;
    this.model = model;
    this.unit = model.unit;
    const own = spanOf(node)?.file ?? model.unit.path;
    const others = model.unit.files.filter(({ path }) => path !== own);
    this.headers = [
      own,
      ...[...others.filter(({ system }) => !system), ...others.filter(({ system }) => system)].map(({ path }) => path),
    ];
    this.field = sitting instanceof Qualifying ? sitting.subject.field : node.field?.();
  }

  of(kind: OfferKind): Iterable<Offer> {
    switch (kind) {
      case 'size':
        return this.constants((value, type) => isInteger(type) && value > 0n && value < 2n ** 31n, SIZE_NAME);
      case 'value':
        return this.values();
      case 'count':
      case 'filled':
      case 'discriminant':
      case 'tailField':
        return this.fields(kind);
      case 'castType':
        return this.types((type) => this.castText(type));
      case 'enumType':
        return this.types((type) => (bare(type).kind === 'enum' ? '' : undefined));
      case 'payloadType':
        return this.types((type) => (layoutOf(type, this.unit.target) ? '' : undefined));
      case 'payloadField':
        return this.payloadFields();
      case 'response':
        return this.responses();
      default:
        return this.routines(kind);
    }
  }

  private *constants(fits: (value: bigint, type: Type) => boolean, likely?: RegExp): Iterable<Offer> {
    for (const header of this.headers) {
      const folders = [baseName(header)];
      const macros = macrosIn(this.unit, header).filter(({ name }) => this.wanted(name));
      for (const macro of new Set([...macros.filter(({ name }) => likely?.test(name)), ...macros])) {
        const constant = constantOf(macro);
        if (constant && fits(constant.value, constant.type))
          yield { folders, name: macro.name, detail: numberText(constant.value) };
      }
      for (const type of declarationsIn(this.unit, header)) {
        for (const { qualifiedName: name, value, type: own } of type.kind === 'enum' ? type.enumerators : []) {
          if (this.wanted(name) && fits(value, own))
            yield { folders: [...folders, nameOf(type) || '(enum)'], name, detail: numberText(value) };
        }
      }
    }
  }

  /** For a union they are its discriminant's values, as the wizard's present choice would have it. */
  private values(): Iterable<Offer> {
    const { sitting, state } = this;
    const isUnion = state.kind === 'union' && sitting instanceof Qualifying;
    const union = isUnion ? sitting.attempt({ ...state.choices, mapped: false }).field : undefined;
    const holder = isUnion ? union && discriminantOf(union) : this.field;
    const listed = isUnion ? holder?.values?.value : undefined;
    if (holder?.kind === 'opaque' && !listed) return this.addresses(holder.type);
    if (!listed)
      return this.constants(
        (value, type) => isInteger(type) && (!holder || asHeldBy(holder, String(value)) !== undefined),
      );
    const offer = ({ name, value }: (typeof listed)[number]): Offer => ({
      folders: [],
      name,
      detail: numberText(BigInt(value)),
    });
    return listed.filter(({ name }) => this.wanted(name)).map(offer);
  }

  /** The constants of a pointer's own type, such as a chip's ports; failing those, any. */
  private addresses(pointer: Type): Iterable<Offer> {
    const pointee = pointeeOf(pointer) ?? pointer;
    const own = [...this.constants((_, type) => !isInteger(type) && compatibleTypes(pointeeOf(type) ?? type, pointee))];
    return own.length > 0 ? own : this.constants(() => true);
  }

  private fields(kind: 'count' | 'filled' | 'discriminant' | 'tailField'): Offer[] {
    const { sitting, state, field } = this;
    if (!field || !(sitting instanceof Qualifying)) return [];
    const role = kind === 'tailField' ? 'tail' : kind === 'filled' ? 'count' : kind;
    const trial = (text: string): object => {
      if (kind === 'discriminant') return { mode: 'discriminated', discriminant: text, mapped: false };
      if (kind === 'tailField') return state.kind === 'conform' ? { count: text, max: '1' } : { size: text, max: '' };
      return kind === 'count' ? { sizing: 'variable', max: '1', count: text, filled: '' } : { max: '1', filled: text };
    };
    return fieldCandidates(field, role, anchorOf(field, state.reach))
      .filter(({ text }) => this.wanted(text))
      .map(({ text, field }, index) => ({
        folders: [],
        name: text,
        detail: typeTextOf(field),
        refusal: index < MOST_TRIED ? sitting.attempt({ ...state.choices, ...trial(text) }).objection : undefined,
      }));
  }

  /** What to write after a type's name so that the subject can be cast to it; undefined if it cannot. */
  private castText(type: Type): string | undefined {
    const from = this.field?.declared ?? type;
    const inner = bare(type);
    const { target } = this.unit;
    if (isInteger(from)) {
      const sameSize = layoutOf(type, target)?.size === layoutOf(from, target)?.size;
      return inner.kind === 'enum' || (sameSize && (isInteger(type) || inner.kind === 'pointer')) ? '' : undefined;
    }
    if (isInteger(type) || inner.kind === 'pointer') return '';
    if (inner.kind === 'union' && inner.fields.every((member) => pointeeOf(member.type))) return '';
    return layoutOf(type, target) ? ' *' : undefined;
  }

  private *types(suffixFor: (type: Type) => string | undefined): Iterable<Offer> {
    for (const kind of ['enum', 'union', 'struct', 'typedef'] as const) {
      for (const header of this.headers) {
        for (const type of declarationsIn(this.unit, header)) {
          if (type.kind !== kind || !this.wanted(nameOf(type)) || !nameOf(type) || isMereAlias(type)) continue;
          const suffix = suffixFor(type);
          const name = nameOf(type);
          const text = `${type.name ? printType(type, '', this.unit.options.language) : name}${suffix}`;
          if (suffix !== undefined) yield { folders: [TYPE_FOLDERS[kind]], name, text, detail: baseName(header) };
        }
      }
    }
  }

  private payloadFields(): Offer[] {
    const { scope } = this.unit;
    const type = scope.parseType(scope.tokenize((this.state.choices as Choices['capture']).command));
    if (!type.ok) return [];
    const top = this.model.fieldsOf(typeRoot(type.value));
    return descendants(top)
      .filter((field) => field.name && !isRecord(field.bare) && !field.path.includes('*'))
      .map((field) => ({ folders: [], name: printSteps('', top, field), detail: typeTextOf(field) }))
      .filter(({ name }) => this.wanted(name));
  }

  private responses(): Offer[] {
    return this.model.interfaces
      .filter((each) => each.kind === 'message' && each.exchange === 'response' && this.wanted(each.name))
      .map(({ name }) => ({ folders: [], name, detail: 'one-way response' }));
  }

  private *routines(kind: 'candidate' | 'test' | 'fixture' | 'lifecycle'): Iterable<Offer> {
    const record = this.testRecord();
    if (kind === 'fixture' && record) {
      const members = [
        ...record.fields.filter(({ type }) => calleeOf(type)),
        ...record.methods.filter(({ method }) => method?.role === 'method'),
      ];
      for (const { name, type } of members) if (this.wanted(name)) yield { folders: [], name, detail: printType(type) };
      return;
    }
    const captured = new Set(this.model.interfaces.map(({ name }) => name));
    const callee = this.field && calleeOf(this.field.type);
    for (const header of this.headers) {
      for (const each of declarationsIn(this.unit, header)) {
        if (each.kind !== 'function' || !this.wanted(each.qualifiedName)) continue;
        const name = each.qualifiedName;
        const free = each.external && !captured.has(name);
        const fits =
          kind === 'candidate'
            ? callee && compatibleTypes(each.type, callee)
            : free &&
              (kind === 'lifecycle' ? record && takesSelf(each.type, record) : each.type.parameters.length === 0);
        const note = kind === 'candidate' && !captured.has(name) ? ', will be captured' : '';
        if (fits) yield { folders: [baseName(header)], name, detail: printType(each.type) + note };
      }
    }
  }

  private testRecord(): RecordType | undefined {
    const { captured } = this.sitting.subject.node;
    if (captured?.kind === 'test') return captured.form.kind === 'list' ? undefined : captured.form.record;
    return recordOf(this.field?.type);
  }
}

/** A typedef that only gives a record or enum its name, under which that is listed already. */
function isMereAlias(type: Declaration): boolean {
  return type.kind === 'typedef' && 'qualifiedName' in type.type && nameOf(type.type) === type.qualifiedName;
}

export function offers(session: Session, state: WizardState, kind: OfferKind, search: string): Offers {
  const sitting = sittingOf(session, state);
  const wanted = matcherOf(search);
  const isNumber = (kind === 'value' || kind === 'size') && /^-?(\d+|0x[\da-f]+)$/i.test(search);
  const items: Offer[] = isNumber ? [{ folders: [], name: search, detail: 'as a number' }] : [];
  for (const offer of sitting ? new Offering(sitting, state, wanted).of(kind) : []) {
    if (items.length === MOST_OFFERS) return { items, more: true };
    items.push(offer);
  }
  return { items, more: false };
}
