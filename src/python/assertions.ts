/** What a test asserts of a result. An address differs from run to run, so it is kept, and never compared. */
import { isSingle } from '../host/codec/cells';
import { NULL } from '../host/codec/scalars';
import { POINTEE } from '../host/codec/show';
import type { Catalog } from '../host/core/catalog';
import { AT, isRecord, type Json, VALUE, type Values } from '../host/core/json';
import type { IntegerNode, NodeId } from '../scl/language/payload';
import { dictOf, floatLiteral, isAddress, memberNode, plainLiteral, type Scope } from './literals';
import { OF_ENUM, spellings } from './names';
import { stringLiteral } from './text';

export interface Keeper extends Scope {
  /** Notes that `expression` gives what later steps know as `text`. */
  keep(text: string, expression: string): void;
}

/** A literal that the value equals, or else what writes the assertions about an expression that gives it. */
type Expectation = string | ((expression: string) => string[]);

function assertionsOf(expected: Expectation, expression: string): string[] {
  if (typeof expected !== 'string') return expected(expression);
  return [`assert ${expression} ${/^(?:None|True|False)$/.test(expected) ? 'is' : '=='} ${expected}`];
}

/** A member of an enum equals its name, as Python spells that. */
function integerLiteral({ values = [], names = [] }: IntegerNode, value: Json): string {
  const spelled = spellings(
    [...values, ...names].map(({ name }) => name),
    OF_ENUM,
  ).get(`${value}`);
  return spelled ? stringLiteral(spelled) : typeof value === 'string' ? value : plainLiteral(value);
}

export class Assertions {
  constructor(
    private readonly catalog: Catalog,
    private readonly keeper: Keeper,
  ) {}

  of(id: NodeId | undefined, value: Json, expression: string): string[] {
    return assertionsOf(this.expect(id, value), expression);
  }

  /** For elements that no pointer's node describes. */
  ofRun(element: NodeId, value: Json, expression: string): string[] {
    return assertionsOf(this.run(element, value), expression);
  }

  private expect(id: NodeId | undefined, value: Json): Expectation {
    if (id === undefined || value === null) return plainLiteral(value);
    const node = this.catalog.nodes[id];
    if (isRecord(value) && AT in value) return (at) => this.reference(id, value as Values, at);
    switch (node.kind) {
      case 'integer':
        return integerLiteral(node, value);
      case 'float':
        if (value === 'NaN') return (at) => [`assert ${this.keeper.use('math')}.isnan(${at})`];
        return value === '-0' ? (at) => [`assert str(${at}) == "-0.0"`] : floatLiteral(Number(value));
      case 'opaque':
      case 'callback':
        if (value === NULL) return 'None';
        if (typeof value !== 'string' || !(isAddress(value) || value.startsWith('target:'))) return plainLiteral(value);
        return (at) => {
          this.keeper.keep(value, at);
          return [`assert ${at} is not None`];
        };
      case 'struct':
      case 'union':
        return this.record(
          Object.entries(value).map(([name, each]) => [name, this.expect(memberNode(this.catalog, node, name), each)]),
        );
      default:
        if (node.kind === 'array' || !isSingle(node))
          return node.string === undefined ? this.run(node.element, value) : plainLiteral(value);
        if (!isRecord(value) || !(POINTEE in value)) return this.expect(node.element, value);
        return (at) => this.of(node.element, value[POINTEE] as Json, `${at}.value`);
    }
  }

  private record(members: [string, Expectation][]): Expectation {
    if (members.every(([, each]) => typeof each === 'string')) return dictOf(members as [string, string][]);
    return (at) => members.flatMap(([name, each]) => assertionsOf(each, `${at}[${stringLiteral(name)}]`));
  }

  private run(element: NodeId, value: Json): Expectation {
    if (!Array.isArray(value)) return plainLiteral(value);
    const items = value.map((each) => this.expect(element, each));
    if (items.every((each) => typeof each === 'string')) return `[${items.join(', ')}]`;
    return (at) => [
      `assert len(${at}) == ${items.length}`,
      ...items.flatMap((each, index) => assertionsOf(each, `${at}[${index}]`)),
    ];
  }

  private reference(id: NodeId, value: Values, at: string): string[] {
    const { keeper } = this;
    const place = `${value[AT]}`;
    // A name with # was made up for this run.
    const isFleeting = place.includes('#') || isAddress(place);
    const known = isFleeting ? keeper.place(place) : `${keeper.use('Reference')}(${stringLiteral(place)})`;
    if (!known) keeper.keep(AT + place, at);
    return [
      known ? `assert ${at} == ${known}` : `assert ${at} is not None`,
      ...(VALUE in value ? this.of(id, value[VALUE], `${at}.value`) : []),
    ];
  }
}
