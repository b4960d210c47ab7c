/**
 * Applies the rules to each function, and then to the structs and callbacks that the functions reach. A struct is
 * looked at once, after every function, since what its pointers may do depends on all the places where it lies.
 */
import { type FunctionDecl, isRecord, pointerTo, type RecordType, type Type, typedefChain } from '../c';
import { type Field, functionRoot, type Model, type Root, typeRoot } from '../scl';
import { interfaceRoot } from '../scl/fields/root';
import { calleeOf, elementOf, recordOf, withoutArrays } from '../scl/fields/type-facts';
import { effectOfDefault, untilDecided } from './defaults';
import type { Role } from './evidence/roles';
import {
  type Group,
  isDecided,
  isDecidedOpaque,
  memberGroup,
  parameterGroup,
  type Slot,
  slotOf,
} from './evidence/slots';
import { has, TEXT } from './evidence/words';
import { asAddress } from './rules/addresses';
import { callbackAlias, keptAsNumber } from './rules/callbacks';
import { proposeFor } from './rules/choice';
import { type Context, pragma } from './rules/context';
import { pairCounts } from './rules/counts';
import { proposeFormat } from './rules/formats';
import { proposeHandle, proposeObjects } from './rules/handles';
import { proposeMember } from './rules/members';
import { measure, type Pointer } from './rules/pointers';
import { proposeResult } from './rules/results';
import { looksLikeMany } from './rules/shapes';
import { proposeShared } from './rules/sharing';
import type { Place, Site } from './rules/site';
import { endsInOpenArray, proposeTail } from './rules/tails';
import { proposeUnion } from './rules/unions';
import { proposeValues } from './rules/values';
import { type Finding, isConfident, type Proposal, type Suggestion } from './suggestion';

/** A function, callback or type, with what it leads to. */
interface Owner {
  name: string;
  suggestions: Suggestion[];
  reaches: Set<Owner>;
  /** The suggestion that declares it, for a callback. */
  needs: string[];
}

interface Reached extends Pick<Place, 'sent' | 'returned' | 'unset'> {
  owner: Owner;
  root: Root;
  record: RecordType;
  role: Role;
  /** Its members have been looked at, or need not be. */
  seen: boolean;
  /** It is passed by value too. */
  isCopied?: boolean;
}

const GATHERED = ['sent', 'returned', 'unset'] as const;
const COMMAND: Place = { sent: true, returned: false, unset: false, inState: false };
const RESPONSE: Place = { ...COMMAND, sent: false, returned: true };

/** Nested structs can multiply without bound. Past this many, members keep their defaults and their warnings. */
const MOST_STATE_FIELDS = 3000;

export class Walk {
  readonly suggestions = new Map<string, Suggestion>();
  /** What each suggestion is about, by its id. */
  readonly fields = new Map<string, Field>();
  private readonly records = new Map<RecordType, Reached>();
  private readonly groups = new Map<FunctionDecl, Group>();
  private readonly callbacks = new Map<string, Owner>();
  private readonly functions: Owner[] = [];
  private readonly names = new Set<string>();
  private stateFieldsLeft = 0;

  constructor(
    private readonly model: Model,
    private readonly context: Context,
  ) {
    for (const { name } of model.interfaces) this.names.add(name);
  }

  groupOf(declaration: FunctionDecl): Group {
    const { unit, bodies } = this.context;
    const group =
      this.groups.get(declaration) ??
      parameterGroup(this.model.fieldsOf(functionRoot(declaration)), 'function', {
        comment: unit.documentation(declaration, true),
        attributes: declaration.attributes,
        summary: bodies.summaryOf(declaration),
        definition: bodies.definitionOf(declaration),
      });
    this.groups.set(declaration, group);
    return group;
  }

  function(declaration: FunctionDecl): void {
    const group = this.groupOf(declaration);
    const owner = this.start(functionRoot(declaration));
    if (declaration.type.variadic) this.variadic(group, owner, proposeFormat(declaration, group, this.context));
    else this.group(group, owner);
  }

  /** One that is not like printf is never called, so there is nothing to say of its parameters. */
  private variadic(group: Group, owner: Owner, format: Proposal | undefined): void {
    if (!format) return;
    this.group({ ...group, slots: group.slots.slice(0, -1) }, owner);
    if (format.pragmas.length > 0) this.add(owner, group.slots[group.slots.length - 1].field, format);
  }

  /** A message or method that a pragma has declared. */
  interface(root: Root): void {
    const owner = this.start(root);
    const top = this.model.fieldsOf(root);
    if (root.kind !== 'message') this.group(parameterGroup(top, 'function', { attributes: [] }), owner);
    else for (const payload of top.parts()) this.reach(payload.type, owner, payload.inResponse ? RESPONSE : COMMAND);
  }

  private start({ name }: Root): Owner {
    const owner = newOwner(name);
    this.functions.push(owner);
    return owner;
  }

  finish(): Suggestion[] {
    for (let again = true; again; ) {
      again = false;
      for (const reached of this.records.values()) {
        if (reached.seen) continue;
        reached.seen = again = true;
        this.record(reached);
      }
    }
    for (const start of this.functions) {
      const owners = new Set([start]);
      for (const owner of owners) {
        for (const each of owner.suggestions) each.functions.add(start.name);
        for (const next of owner.reaches) owners.add(next);
      }
    }
    return [...this.suggestions.values()];
  }

  private add(
    owner: Owner,
    field: Field,
    proposal: Proposal | undefined,
    needs: string[] = [],
  ): Suggestion | undefined {
    if (!proposal) return undefined;
    const { address, specifier: target, loc } = field;
    const id = proposal.topic === 'union' || proposal.topic === 'values' ? `${address} ${proposal.topic}` : address;
    const place = loc ?? field.lineage.findLast((each) => each.loc !== undefined)?.loc;
    const suggestion: Suggestion = {
      ...proposal,
      id,
      address,
      target,
      owner: owner.name,
      loc: place,
      functions: new Set(),
      sites: this.context.bodies.citedIn(proposal.reason),
      undecided: isConfident(proposal) ? undefined : untilDecided(field, proposal.reason),
      ...effectOfDefault(field, proposal),
      needs: [...owner.needs, ...needs],
    };
    this.suggestions.set(id, suggestion);
    this.fields.set(id, field);
    owner.suggestions.push(suggestion);
    return suggestion;
  }

  /** Notes that a struct travels, or that pointers to it are handles. Gives the id of the suggestion that says so. */
  private reach(declared: Type, from: Owner, place: Place, byPointer = false): string[] {
    const type = withoutArrays(declared);
    const record = recordOf(type);
    const role = this.context.survey.roleOf(type);
    const named =
      typedefChain(type)[0] ??
      (record?.name ? record : undefined) ??
      (record?.typedefName ? this.context.unit.scope.lookup(record.typedefName) : undefined);
    if (!record || !role || !named) return [];
    let reached = this.records.get(record);
    if (!reached) {
      const root = typeRoot(named as Type);
      reached = {
        owner: newOwner(root.name),
        root,
        record,
        role: role.value,
        sent: false,
        returned: false,
        unset: false,
        seen: role.value === 'handle',
      };
      this.records.set(record, reached);
    }
    from.reaches.add(reached.owner);
    if (role.value === 'handle' && byPointer) return this.handle(reached, role);
    if (role.value === 'shared') {
      if (byPointer) return this.handle(reached, role);
      if (!reached.isCopied) Object.assign(reached, { isCopied: true, seen: false });
      return [];
    }
    const isNews = reached.role === 'handle' || GATHERED.some((key) => place[key] && !reached[key]);
    if (isNews) reached.seen = false;
    // A handle's struct that is passed by value is plain data there.
    if (reached.role === 'handle') reached.role = 'data';
    for (const key of GATHERED) reached[key] ||= place[key];
    return [];
  }

  private handle({ owner, root, record }: Reached, role: Finding<Role>): string[] {
    const field = this.model.fieldsOf(typeRoot(pointerTo(root.type)));
    const { context } = this;
    const isGiven = isDecided(slotOf(field, 0));
    if (role.value === 'shared') {
      const isNew = !isGiven && !this.suggestions.has(field.address);
      if (isNew) Object.assign(this.add(owner, field, proposeShared(field.specifier, role)) ?? {}, { loc: record.loc });
    } else if (!this.suggestions.has(field.address) && (!isGiven || field.kind === 'opaque')) {
      const added = this.add(
        owner,
        field,
        isGiven ? proposeObjects(record, context) : proposeHandle(field, record, role, context),
      );
      if (added) Object.assign(added, { loc: record.loc }, isGiven && { optional: true });
    }
    const suggestion = this.suggestions.get(field.address);
    return !isGiven && suggestion && isConfident(suggestion) ? [field.address] : [];
  }

  private group(group: Group, owner: Owner, place = COMMAND): void {
    const { context } = this;
    const siteOf = (slot: Slot): Site => ({ slot, group, context, returned: place.returned });
    const open = group.slots.filter((slot) => slot.isPointer && slot.element !== 'function');
    const addresses = new Map(open.map((slot) => [slot, asAddress(siteOf(slot))?.reason]));
    const isSubject = ({ index, pointee }: Slot): boolean => {
      const record = recordOf(pointee);
      return index === 0 && record !== undefined && context.survey.usesOf(record).methods > 1;
    };
    const buffers = open.filter((slot) => {
      const role = context.survey.roleOf(slot.pointee)?.value ?? 'data';
      return (
        !addresses.get(slot) && (role === 'data' || (role === 'shared' && looksLikeMany(slot) && !isSubject(slot)))
      );
    });
    const counts = pairCounts(group, buffers);
    const pointers = measure(open.map(siteOf), counts);
    const partners = new Set([...counts.values()].filter(isConfident).flatMap(({ value, filled }) => [value, filled]));
    const later: Slot[] = [];
    for (const slot of group.slots) {
      if (!slot.isPointer) this.value(slot, group, owner, place);
      else if (slot.element === 'function') this.callback(slot, group, owner, place);
      else if (partners.has(slot) || (slot.element === 'integer' && !counts.has(slot))) later.push(slot);
      else this.pointer(pointers.get(slot) ?? siteOf(slot), owner, place, addresses.get(slot));
    }
    const { result } = group;
    if (result?.isPointer && result.element !== 'function') {
      const proposal = isDecided(result) ? undefined : proposeResult({ slot: result, group, context, returned: true });
      this.add(owner, result.field, proposal);
      if (result.pointee && !isDecidedOpaque(result) && (!proposal || isConfident(proposal)))
        this.reach(result.pointee, owner, RESPONSE, true);
    } else if (result?.isPointer) this.callback(result, group, owner, RESPONSE);
    else if (result) this.value(result, group, owner, RESPONSE);
    // A count by pointer gets its direction with its buffer.
    for (const slot of later) {
      const own = `scl_ptr(${slot.field.specifier},`;
      const isSet = owner.suggestions.some(
        (each) => isConfident(each) && each.pragmas.some((text) => text.startsWith(own)),
      );
      if (!isSet && !(slot.isConst && partners.has(slot)))
        this.pointer(pointers.get(slot) ?? siteOf(slot), owner, place, addresses.get(slot));
    }
  }

  private pointer(pointer: Pointer, owner: Owner, place: Place, address?: string): void {
    const { slot, group } = pointer;
    const { field, pointee, element } = slot;
    if (!pointee || isDecidedOpaque(slot)) return;
    const target = field.specifier;
    const role = this.context.survey.roleOf(pointee);
    const proposal = proposeFor(pointer, place, address);
    const record = recordOf(pointee);
    const own =
      proposal && isConfident(proposal) ? proposal.pragmas.find((text) => text.includes(`(${target},`)) : undefined;
    const direction = /"(\w+)"/.exec(own ?? '')?.[1] ?? field.direction?.value.direction;
    const comesBack = direction === 'OUT' || direction === 'RETURN';
    const inner: Place = {
      sent: place.sent && !comesBack,
      returned: place.returned || comesBack,
      unset: place.unset || direction === 'INOUT',
      inState: false,
    };
    const isFollowed = !proposal?.pragmas[0]?.startsWith('scl_ptr_opaque');
    const beyond = element === 'pointer' ? elementOf(pointee) : pointee;
    const isHandle = element === 'pointer' && field.parts().some((part) => isDecidedOpaque(slotOf(part, 0)));
    const needs = beyond && isFollowed && !isHandle ? this.reach(beyond, owner, inner, true) : [];
    this.add(owner, field, proposal, needs);
    if (record?.kind === 'union' && role?.value === 'data' && isFollowed)
      this.add(owner, field.parts()[0], proposeUnion(field.parts()[0], slot, group, this.context));
  }

  private value(slot: Slot, group: Group, owner: Owner, place: Place): void {
    const { field } = slot;
    const { context } = this;
    if (field.bare.kind === 'array') {
      const isLast = slot === group.slots.at(-1) && field.parent && !field.parent.parent;
      const holder = recordOf(field.parent?.type);
      const isName =
        slot.element === 'char' &&
        has(slot.words, TEXT) &&
        (field.bare.length ?? 0) > 1 &&
        !place.unset &&
        !place.inState &&
        !field.shape &&
        holder?.kind === 'struct';
      if (isLast && !place.inState && holder && endsInOpenArray(holder))
        this.add(owner, field, proposeTail(slot, group, context));
      else if (isName) {
        const pragmas = [pragma('string', field.specifier, field.bare.length)];
        this.add(owner, field, {
          topic: 'string',
          confidence: 'medium',
          reason: 'It is an array of characters, named like text.',
          pragmas,
        });
      } else if (slot.element === 'pointer' || slot.element === 'record' || slot.element === 'other') {
        const element = { ...slotOf(field.parts()[0], 0), words: slot.words };
        this.group({ ...group, slots: [element], result: undefined }, owner, place);
      }
    } else if (isRecord(field.bare)) {
      const union = field.bare.kind === 'union' && this.add(owner, field, proposeUnion(field, slot, group, context));
      const sharing =
        place.sharing && union && !isConfident(union) ? { ...place.sharing, isInOpenUnion: true } : place.sharing;
      // What a struct's pointers mean inside a state is not what they mean elsewhere.
      if ((field.bare.name || field.bare.typedefName) && !place.inState) this.reach(field.type, owner, place);
      else this.members(field, group.name, owner, { ...place, sharing });
    } else if (slot.name && !place.inState) this.add(owner, field, proposeValues(slot, group, context));
  }

  private members(holder: Field, name: string, owner: Owner, place: Place): void {
    if (place.inState) this.stateFieldsLeft -= holder.parts().length;
    if (place.inState && this.stateFieldsLeft < 0) return;
    const group = memberGroup(holder, name);
    if (holder.bare.kind === 'struct') this.group(group, owner, place);
    else for (const slot of group.slots) this.group({ ...group, slots: [slot] }, owner, place);
  }

  private callback(slot: Slot, group: Group, from: Owner, place: Place): void {
    const { field } = slot;
    const { unit } = this.context;
    const type = calleeOf(field.type);
    const given = field.shape?.value;
    if (!type || (isDecided(slot) && (given?.kind !== 'callback' || given.callees.kind !== 'any'))) return;
    const alias = callbackAlias(slot);
    let name = given?.kind === 'callback' && given.callees.kind === 'any' ? given.callees.name : '';
    let needs: string[] = [];
    if (!name) {
      const site = { slot, group, context: this.context, returned: !place.sent };
      const kept = (group.kind === 'record' && proposeMember(site, place)) || keptAsNumber(site, type);
      if (this.add(from, field, kept)) return;
      name = this.unusedName(`${field.specifier.match(/\w+/g)?.join('_')}`);
      const reason = `It is a function pointer. '${name}' stands for whichever function is passed.`;
      needs = [
        this.add(from, field, {
          topic: 'callback',
          confidence: 'high',
          reason,
          pragmas: [pragma('ptr_flist', field.specifier, `"${name}"`)],
        })?.id ?? '',
      ];
    }
    const known = this.callbacks.get(name);
    const owner = known ?? { ...newOwner(name), needs: [...from.needs, ...needs] };
    from.reaches.add(owner);
    // A callback may take another of its own type.
    if (known || owner.needs.length > 3) return;
    this.callbacks.set(name, owner);
    const top = this.model.fieldsOf(interfaceRoot('function', name, type, field.loc ?? 0));
    const inner = parameterGroup(top, 'callback', {
      comment: alias && unit.documentation(alias, true),
      attributes: [],
    });
    this.group({ ...inner, words: slot.words }, owner);
  }

  private unusedName(stem: string): string {
    const { scope } = this.context.unit;
    const base = /(?:callback|cb)$/i.test(stem) ? stem : `${stem}_callback`;
    let name = base;
    for (let count = 2; this.names.has(name) || scope.lookup(name) || scope.macro(name); count++)
      name = `${base}${count}`;
    this.names.add(name);
    return name;
  }

  private record({ owner, root, record, role, sent, returned, unset, isCopied }: Reached): void {
    // It is looked at again when it turns up in a new kind of place.
    for (const { id, pragmas, topic } of owner.suggestions) {
      if (id.endsWith(' *')) continue;
      this.suggestions.delete(id);
      const callback = topic === 'callback' ? /"(\w+)"/.exec(pragmas[0])?.[1] : undefined;
      if (callback === undefined) continue;
      for (const each of this.callbacks.get(callback)?.suggestions ?? []) this.suggestions.delete(each.id);
      this.callbacks.delete(callback);
      this.names.delete(callback);
    }
    const top = this.model.fieldsOf(root);
    this.stateFieldsLeft = MOST_STATE_FIELDS;
    const sharing = { isLent: !!this.context.survey.usesOf(record).giver, isCopied };
    const place: Place =
      role === 'shared'
        ? { ...COMMAND, unset: true, inState: true, sharing }
        : { sent, returned, unset, inState: role === 'state' };
    this.members(top, root.name.replace(/^(?:struct|union) /, ''), owner, place);
  }
}

const newOwner = (name: string): Owner => ({ name, suggestions: [], reaches: new Set(), needs: [] });
