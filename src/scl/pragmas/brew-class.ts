/** scl_brew_class: the function pointers of a struct are its methods, and each becomes an interface. */
import { bare, decay, type FunctionType, type Loc, namedFields, type RecordType, type Span, type Type } from '../../c';
import { interfaceRoot } from '../fields/root';
import { calleeOf, elementOf, membersOf, pointeeOf, recordOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { checkPrototype } from './function';

export interface FunctionMember {
  name: string;
  type: FunctionType;
  loc: Loc;
}

export function functionMembers(record: RecordType): FunctionMember[] {
  return namedFields(record).flatMap(({ field: { name, type, loc } }) => {
    const callee = calleeOf(type);
    return callee ? { name, type: callee, loc } : [];
  });
}

export function takesSelf({ parameters }: FunctionType, record: RecordType): boolean {
  return parameters.length > 0 && recordOf(pointeeOf(decay(parameters[0].type))) === record;
}

export const sclBrewClass: PragmaDefinition = {
  name: 'scl_brew_class',
  role: 'capture',
  summary: 'Makes an interface, named <type>_<member>, of each function pointer in a struct.',
  form: [
    { role: 'type', kind: 'type' },
    { role: 'methods', kind: 'member', optional: true, repeats: true },
  ],
  read(args, reader) {
    const { pragma, program } = reader;
    const { span, text } = args.get('type');
    const type = reader.type(args.get('type'), 'BREW-1');
    const record = recordOf(type);
    // Even if the pragma turns out wrong, so that its methods draw no warnings as data.
    if (record) program.brewClasses.add(record);
    const named = type.kind === 'typedef' || (program.unit.options.language === 'c++' && type === record);
    if (!named || !('name' in type) || record?.kind !== 'struct') {
      refuse('BREW-1', span, `A Brew class is a typedef of a struct, which '${text}' is not.`);
    }
    pragma.subject = type.name;
    const slots = functionMembers(record);
    if (slots.length === 0) refuse('BREW-1', span, `'${text}' has no function pointers.`);

    const listed = args.all('methods');
    const methods = listed.length > 0 ? readMethods(listed, slots, reader) : slots;
    const places: Span[] = methods.map((_, index) => listed[index]?.span ?? span);
    for (const [index, method] of methods.entries()) {
      const name = `${type.name}_${method.name}`;
      if (!takesSelf(method.type, record)) {
        refuse('BREW-2', places[index], `The first parameter of '${method.name}' must point at '${text}'.`);
      }
      if (reader.isTaken(name))
        refuse('BREW-4', places[index], `The method would be named '${name}', which is in use.`);
      checkPrototype(method.type, name, places[index], reader);
    }
    for (const { name: member, type: signature, loc } of methods) {
      const name = `${type.name}_${member}`;
      program.capture({
        kind: 'method',
        name,
        member,
        pragma,
        loc,
        root: interfaceRoot('method', name, signature, loc),
      });
    }
    reader.later(() => {
      const casts = program.store.inOrder.flatMap(({ property, value }) =>
        property === 'cast' ? (value as Type) : [],
      );
      const captured = program.interfaces.flatMap(({ kind, root }) => (kind === 'function' ? root.type : []));
      if (captured.length > 0 && refersTo([...captured, ...casts], record)) return;
      refuse('BREW-3', span, `No captured function refers to '${text}', so the host could never obtain an object.`);
    });
  },
};

function readMethods(listed: Argument[], slots: FunctionMember[], reader: Reader): FunctionMember[] {
  const methods: FunctionMember[] = [];
  for (const argument of listed) {
    const slot = slots.find(({ name }) => name === reader.name(argument));
    if (!slot) refuse('BREW-4', argument.span, `'${argument.text}' is not a function pointer of the struct.`);
    if (methods.includes(slot)) refuse('BREW-4', argument.span, `'${argument.text}' is listed twice.`);
    methods.push(slot);
  }
  return methods;
}

function refersTo(start: Type[], record: RecordType): boolean {
  const types = new Set(start.map(bare));
  for (const type of types) {
    const parts =
      type.kind === 'function'
        ? [type.returns, ...type.parameters.map((each) => each.type)]
        : type.kind === 'struct' || type.kind === 'union'
          ? membersOf(type).map((each) => each.type)
          : [elementOf(type)];
    for (const part of parts) if (part) types.add(bare(part));
  }
  return types.has(record);
}
