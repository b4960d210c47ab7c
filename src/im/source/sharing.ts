/** The tables that describe shared objects to the runtime, the arena, and what each call does for them. */

import type { FunctionInterface } from '../../database/database';
import type { NodeId, PointerNode, TypeId } from '../../scl/language/payload';
import type { WireHashes } from '../../wire/hash';
import { type Kind, type Part, passingOf } from '../../wire/kinds';
import { rootMembers } from '../../wire/shape';
import { mostElements } from '../../wire/tally';
import { Body } from '../c/body';
import { comment, hex, type Lines, paragraphs, stringLiteral } from '../c/code';
import { roomOf } from '../marshal/counts';
import { type Place, storageType } from '../marshal/place';
import { fieldAt, follow, numberAt, recordScope } from '../marshal/scope';
import { flagsText } from '../marshal/shared';
import type { Need, Scope, Verb } from '../marshal/walk';
import { Unsupported } from '../options/problems';
import { BARE_METAL_SHARING } from './changes';
import type { Side } from './side';

const NO_COUNT_OUTSIDE: Scope = () => {
  throw new Unsupported('a member of a shared object takes its count or discriminant from outside its own struct');
};

/** A part as generated code reaches it. */
interface Reached {
  /** For `offsetof`; empty if the part is the whole element. */
  designator: string;
  /** From the element, or from the first element of the innermost array of structs. */
  place: Place;
  scope: Scope;
  /** What must hold for the unions around it to have it active. */
  conditions: string[];
}

class KindTable {
  private readonly body: Body;
  private readonly answers: Lines[] = [];
  private readonly rows: Lines = [];
  private readonly type: TypeId;
  /** A struct that has the element as its first member, where that is no struct itself. */
  private readonly holder: string;
  private readonly isRecord: boolean;

  constructor(
    private readonly side: Side,
    private readonly kind: Kind,
  ) {
    const node = side.shape.nodes[kind.element];
    if (node.kind === 'struct' && node.tail) throw new Unsupported('a struct of varying size cannot be shared');
    if (!Number.isFinite(kind.leaves)) throw new Unsupported('a shared object has more than 4096 members');
    this.body = new Body(side.names.prefix);
    this.type = side.types.unqualified(storageType(node));
    this.isRecord = 'members' in node;
    this.holder = this.isRecord ? side.types.declare(this.type) : side.names.global('holder');
  }

  private name(word: string): string {
    return `${this.side.names.prefix}${word}`;
  }

  private pointerTo(type: TypeId, designator: string): string {
    const { types } = this.side;
    const base = designator
      ? `(void *)((char *)${this.name('element')} + offsetof(${this.holder}, ${designator}))`
      : this.name('element');
    return `(${types.declare(types.pointerTo(types.unqualified(type)))})${base}`;
  }

  private reach({ steps }: Part, repeat?: Part): Reached {
    const { routines, shape } = this.side;
    const { places } = routines;
    let id = this.kind.element;
    let at: Reached = {
      designator: this.isRecord ? '' : this.name('only'),
      place: places.behind(this.pointerTo(this.type, ''), this.type),
      scope: NO_COUNT_OUTSIDE,
      conditions: [],
    };
    for (const [depth, step] of steps.entries()) {
      const node = shape.nodes[id];
      if (node.castFrom !== undefined) throw new Unsupported('a shared object has a member that is cast to a union');
      if (node.kind === 'array') {
        id = node.element;
        const type = storageType(shape.nodes[id]);
        at = { ...at, designator: `${at.designator}[0]`, place: places.element(at.place, type, '0') };
        if (depth + 1 !== repeat?.steps.length) continue;
        if (at.conditions.length > 0) throw new Unsupported("a shared union's member holds an array of structs");
        at = { ...at, place: places.behind(this.pointerTo(type, at.designator), type), scope: NO_COUNT_OUTSIDE };
      } else if ('members' in node && step !== '[]') {
        const { place: record, designator } = at;
        const member = node.members[step];
        const scope = recordScope(
          routines,
          (index) => fieldAt(node.members[index].node, places.member(record, node.members[index]), 'values'),
          at.scope,
        );
        const conditions = [...at.conditions, ...this.conditionOf(id, at, step)];
        at = {
          designator: [designator, member.name].filter(Boolean).join('.'),
          place: places.member(record, member),
          scope: this.direct(scope),
          conditions,
        };
        id = member.node;
      }
    }
    return at;
  }

  private direct(scope: Scope): Scope {
    return (need: Need) => {
      if (need.path.includes('*')) throw new Unsupported('a member of a shared object has its count behind a pointer');
      return scope(need);
    };
  }

  private conditionOf(id: NodeId, { place, scope }: Reached, index: number): string[] {
    const { routines, shape } = this.side;
    const node = shape.nodes[id];
    if (node.kind !== 'union' || node.active.kind === 'fixed') return [];
    const { active } = node;
    const selector =
      active.kind === 'internal'
        ? numberAt(routines, follow(routines, fieldAt(id, place, 'values'), active.discriminant), { role: 'selector' })
        : scope({ role: 'selector', ...active.discriminant });
    return [`(${active.values[index].map((value) => `${selector} == ${value}`).join(' || ') || '0'})`];
  }

  private question(lines: Lines): number {
    const known = this.answers.findIndex((each) => each.join() === lines.join());
    return known < 0 ? this.answers.push(lines) : known + 1;
  }

  private pointerColumns(
    node: PointerNode,
    { scope }: Reached,
  ): { most: number; kind: number; question: number; flags: string } {
    if (node.usage === 'POOL' || node.usage === 'MALLOC')
      throw new Unsupported(`a shared object has a ${node.usage} pointer`);
    const isReturned = node.direction === 'RETURN' || node.direction === 'INRETURN';
    const ends = [...(node.direction === 'RETURN' ? [] : ['BY_HOST']), ...(isReturned ? ['BY_TARGET', 'LASTING'] : [])];
    return {
      most: mostElements(node),
      kind: this.side.routines.sharing.kinds.indexOf(node),
      question: node.sized?.count ? this.question([`return (srInt)${roomOf(scope, node, false)};`]) : 0,
      flags: flagsText([...new Set([...passingOf(node).filter((name) => name !== 'ENDING'), ...ends])]),
    };
  }

  private accessor(part: Part, { place, scope }: Reached): number {
    const { routines } = this.side;
    const { body } = this;
    const value = this.name('value');
    if (part.sort === 'CALLBACK') {
      const moved = (verb: Verb): Lines =>
        routines.transfer({ marshaler: routines, body, verb, pass: 'command', scope }, part.node, place);
      return this.question([`if (${value}) {`, ...moved('get'), '} else {', ...moved('put'), '}', 'return 0;']);
    }
    body.readsAnyBits = true;
    const stored = routines.places.store(body, place, `*${value}`, part.sort === 'SIGNED');
    return this.question([`if (${value}) {`, ...stored, '}', `return (srInt)${place.text};`]);
  }

  private add(part: Part, repeat?: Part): void {
    const { shape, routines } = this.side;
    const at = this.reach(part, repeat);
    const { designator, place, conditions } = at;
    const node = shape.nodes[part.node];
    if (node.kind === 'pointer' && !routines.places.isPointer(place.type))
      throw new Unsupported('an integer that is cast to a pointer cannot be shared');
    const where = place.bitWidth === undefined ? `SR_PLACE(${this.holder}, ${designator})` : '0, 0';
    const guard =
      conditions.length > 0 && part.sort !== 'REPEAT' ? this.question([`return ${conditions.join(' && ')};`]) : 0;
    const row = (more: number, inner: number, question: number, flags: string | number): string =>
      `{${where}, ${part.count}, ${more}UL, ${inner}, ${question}, ${guard}, srIS_${part.sort}, ${flags}},`;
    if (part.sort === 'REPEAT') {
      const index = this.rows.push('') - 1;
      for (const each of part.inner) this.add(each, part);
      this.rows[index] = row(part.leaves, this.rows.length - index - 1, 0, 0);
    } else if (node.kind === 'pointer') {
      const { most, kind, question, flags } = this.pointerColumns(node, at);
      this.rows.push(row(most, kind, question, flags));
    } else if (node.kind === 'opaque' && node.undecided !== undefined && this.side.name === 'host') {
      const refusal = `srCheckUndecided(${this.side.call}, 1, ${stringLiteral(node.undecided.replace(/\.$/, ''))});`;
      this.rows.push(
        row(0, 0, this.question([`SR_AT(${this.side.call}, "${designator}");`, refusal, 'return 0;']), 'srUNDECIDED'),
      );
    } else
      this.rows.push(
        row(0, 0, part.sort === 'CALLBACK' || place.bitWidth ? this.accessor(part, at) : 0, place.bitWidth ?? 0),
      );
  }

  /** Adds its definitions to `into`, and gives its row among the kinds. */
  write(into: Lines[]): string {
    const { names, types, call } = this.side;
    const spelled = types.declare(this.type);
    const word = spelled.replace(/^(?:struct|union) /, '');
    for (const part of this.kind.parts) this.add(part);
    const [parts, ask] = [
      this.rows.length > 0 ? names.global(word, 'parts') : 0,
      this.answers.length > 0 ? names.global(word, 'ask') : 0,
    ];
    const signature = `static srInt ${ask}(srCall *${call}, void *${this.name('element')}, unsigned ${this.name('question')}, const srInt *${this.name('value')})`;
    const cases = this.answers.flatMap((lines, index) => [`case ${index + 1}:`, ...lines]);
    const statements = [
      `(void)${call};`,
      ...['element', 'value'].map((word) => `(void)${this.name(word)};`),
      `switch (${this.name('question')}) {`,
      ...cases,
      'default:',
      'return 0;',
      '}',
    ];
    into.push([
      ...(this.isRecord ? [] : [`typedef struct { ${types.declare(this.type, this.name('only'))}; } ${this.holder};`]),
      ...(ask ? this.body.define(signature, statements) : []),
      ...(parts ? [`static const srPart ${parts}[] = {`, ...this.rows, '};'] : []),
    ]);
    return `{sizeof(${spelled}), ${types.alignmentOf(this.type)}, ${this.kind.leaves}, ${this.rows.length}, ${parts}, ${ask}}, ${comment(spelled)}`;
  }
}

export function addSharing(
  side: Side,
  hashes: WireHashes,
  attempt: (entry: FunctionInterface, generate: () => void) => void,
): void {
  const { names, call, shape, database } = side;
  const { sharing } = side.routines;
  if (sharing.kinds.all.length === 0) return;
  const groups: Lines[] = [];
  const rows: Lines = [];
  for (const kind of sharing.kinds.all) {
    const holders = shape.holdersOf((node) => node === shape.nodes[kind.element]);
    const user = database.functions.find((entry) => rootMembers(entry).some((id) => holders.has(id)));
    if (user) attempt(user, () => rows.push(new KindTable(side, kind).write(groups)));
  }
  const subject = hex(hashes.sharing ?? 0);
  const [kinds, arena, setup, state] = ['kinds', 'arena', 'setup', 'state'].map((word) => names.global('shared', word));
  const signature = `static srSharing *${sharing.state.replace('()', '(void)')}`;
  side.declarations.push(`${signature};`);
  side.served.push(
    paragraphs(
      ...groups,
      ['/* The types of the shared objects. */', `static const srKind ${kinds}[] = {`, ...rows, '};'],
      [
        `static srUInt ${arena}[SR_ARENA_SIZE / sizeof(srUInt)];`,
        `static const srSharingSetup ${setup} = {${kinds}, ${rows.length}, ${subject}, ${arena}, sizeof ${arena}};`,
        `static srSharing ${state} = SR_SHARING(${setup}, ${side.name === 'host' ? 1 : 0});`,
      ],
      [signature, '{', side.name === 'host' ? `return srOwnSharing(&${state});` : `return &${state};`, '}'],
    ),
  );
  side.staticBytes += BARE_METAL_SHARING.arena;
  if (side.name === 'target')
    side.serveOnce(`SR_ID(srOP_SHARE, ${subject})`, `srServeShare(${call}, ${sharing.state});`);
}
