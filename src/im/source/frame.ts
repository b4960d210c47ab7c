/** The variables of a generated function that stand for an interface's parameters and result. */
import type { ParameterList } from '../../scl/language/payload';
import { rootMembers } from '../../wire/shape';
import { Body } from '../c/body';
import type { Lines } from '../c/code';
import { storageType } from '../marshal/place';
import { NO_SCOPE, recordScope } from '../marshal/scope';
import type { Field, Verb } from '../marshal/walk';
import { FEW_NOTES } from './memory';
import type { Side } from './side';

export class Frame {
  readonly body: Body;
  readonly arguments: string[];
  readonly result: string | undefined;
  private readonly fields: Field[];

  constructor(
    private readonly side: Side,
    private readonly list: ParameterList,
  ) {
    const { names, routines, shape, types } = side;
    this.body = new Body(names.prefix);
    this.arguments = side.parameterNames(list);
    this.result = list.returns === undefined ? undefined : `${names.prefix}result`;
    this.fields = rootMembers(list).map((id, index) => {
      const isResult = index === this.arguments.length;
      const place = routines.places.variable(
        this.arguments[index] ?? this.result,
        types.unqualified(storageType(shape.nodes[id])),
      );
      return { id, place, sent: !isResult, returned: isResult, guards: [] };
    });
  }

  /** Declares the parameters as locals, and gives the statements that clear those that a "get" may not wholly set. */
  declareArguments(): Lines {
    return this.fields.slice(0, this.arguments.length).flatMap((field) => this.declare(field, true));
  }

  /** With `cleared`, the result is zero until something is received into it. */
  declareResult(cleared: boolean): Lines {
    const field = this.fields[this.arguments.length];
    if (!field) return [];
    const zeroing = this.declare(field, cleared);
    return cleared && zeroing.length === 0
      ? this.side.routines.places.assign(this.body, field.place, this.zero(field))
      : zeroing;
  }

  /** Declares a call of the function's own, for a proxy or a tracer, and gives what gives it room for its notes. */
  declareCall(notes: number): Lines {
    this.body.declare(`srCall ${this.side.call}[1]`);
    if (notes <= FEW_NOTES) return [];
    const array = this.body.local('notes', (name) => `srNote ${name}[${notes}]`);
    return [`srNotesIn(${this.side.call}, ${array}, ${notes});`];
  }

  /** Runs `callee` with the arguments, and keeps its result. */
  invoke(callee: string, passed = this.arguments): Lines {
    const call = `${callee}(${passed.join(', ')})`;
    const field = this.fields[this.arguments.length];
    const resume = this.side.name === 'host' ? ['srResumeDevice();'] : [];
    if (!field) return [`${call};`, ...resume];
    const { types, names } = this.side;
    if (!types.hasConstPart(field.place.type)) return [`${this.result} = ${call};`, ...resume];
    const made = `${names.prefix}made`;
    return [
      '{',
      `${types.declare(field.place.type, made)} = ${call};`,
      `srCopy(&${this.result}, &${made}, sizeof ${made});`,
      '}',
      ...resume,
    ];
  }

  get returnStatement(): Lines {
    return this.result ? [`return ${this.result};`] : [];
  }

  command(verb: Verb): Lines {
    return this.walk(verb, (field) => (field.sent ? 'command' : undefined));
  }

  response(verb: Verb): Lines {
    return this.walk(verb, (field) => (field.sent ? 'outs' : 'values'));
  }

  /** The result, without what comes back through pointers. */
  resultAlone(verb: Verb): Lines {
    return this.walk(verb, (field) => (field.sent ? undefined : 'values'));
  }

  private walk(verb: Verb, passOf: (field: Field) => 'command' | 'values' | 'outs' | undefined): Lines {
    const marshaler = this.side.routines;
    const scope = recordScope(marshaler, (index) => this.fields[index], NO_SCOPE);
    return this.side.shape.rootOrder(this.list).flatMap((index) => {
      const { id, place } = this.fields[index];
      const pass = passOf(this.fields[index]);
      const lines = pass ? marshaler.transfer({ marshaler, body: this.body, verb, pass, scope }, id, place) : [];
      const parameter = this.list.parameters.at(index);
      const name = parameter ? parameter.name || `arg${index + 1}` : 'return';
      return lines.length > 0 ? [`SR_AT(${this.side.call}, "${name}");`, ...lines] : [];
    });
  }

  private zero({ place }: Field): string {
    return this.side.types.bare(place.type).kind === 'enum' ? 'SR_AS(0)' : '0';
  }

  private declare({ id, place }: Field, cleared: boolean): Lines {
    const { types, shape } = this.side;
    this.body.declare(types.declare(place.type, place.text) + (types.hasConstPart(place.type) ? ' SR_BLANK' : ''));
    const { kind } = shape.nodes[id];
    return cleared && (kind === 'struct' || kind === 'union') ? [`srZero(&${place.text}, sizeof ${place.text});`] : [];
  }
}
