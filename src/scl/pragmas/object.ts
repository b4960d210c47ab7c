/** scl_object: the host may pass an address by name. It is that of a variable, or one that a macro stands for. */
import { bare, compatibleTypes, isVoid, layoutOf, note, printType, type Type, type VariableDecl } from '../../c';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { PublishedObject } from '../model';
import { isIdentifier } from '../reading/arguments';
import type { PragmaDefinition } from '../reading/form';
import { readAddressMacro } from '../reading/macro-address';
import type { Arguments } from '../reading/matching';
import type { Reader } from '../reading/reader';

export const sclObject: PragmaDefinition = {
  name: 'scl_object',
  role: 'capture',
  summary: 'Publishes the address of a variable, or one that a macro stands for, so that the host can pass it by name.',
  form: [
    { role: 'name', kind: 'variable' },
    { role: 'type', kind: 'type', optional: true },
    { role: 'length', kind: 'constant', optional: true },
  ],
  read(args, reader) {
    const name = args.get('name');
    const macro = reader.scope.macro(name.text);
    if (args.optional('type')) publish(typedVariable(args, reader), name, reader);
    else if (macro && !macro.parameters && !reader.scope.lookup(reader.name(name))) {
      const { type, address, variable } = readAddressMacro(name, reader);
      // The host's own reading of the macro names the variable, so that needs a stand-in too.
      if (variable) publish({ declaration: reachable(variable, name) }, name, reader);
      publish(
        { declaration: { ...variableOf(name.text, type, reader), loc: macro.loc }, macro: address },
        name,
        reader,
      );
    } else publish({ declaration: declaredVariable(name, reader) }, name, reader);
  },
};

type Published = Omit<PublishedObject, 'pragma'>;

function publish(object: Published, { span }: Argument, { pragma, program }: Reader): void {
  const { qualifiedName: name, type } = object.declaration;
  pragma.subject = name;
  const index = program.objects.findIndex(({ declaration }) => declaration.qualifiedName === name);
  const earlier = program.objects[index];
  if (!earlier) program.objects.push({ ...object, pragma });
  else if (!compatibleTypes(earlier.declaration.type, type)) {
    const notes = [note(earlier.pragma.span, 'It is published here.')];
    refuse('OBJ-2', span, `'${name}' was published with type '${printType(earlier.declaration.type)}'.`, { notes });
  } else if (object.undeclared && !earlier.undeclared) program.objects[index] = { ...object, pragma };
}

function reachable(variable: VariableDecl, { span }: Argument): VariableDecl {
  if (variable.external) return variable;
  return refuse('OBJ-1', span, `'${variable.name}' has no external linkage, so no other file can reach it.`);
}

function declaredVariable(name: Argument, reader: Reader): VariableDecl {
  const declaration = reader.declaration(name, 'OBJ-1', 'variable');
  if (declaration.kind !== 'variable') refuse('OBJ-1', name.span, `'${name.text}' is not a variable.`);
  return reachable(declaration, name);
}

function variableOf(name: string, type: Type, { pragma, program }: Reader): VariableDecl {
  const linkage = program.unit.options.language === 'c' ? 'C' : 'C++';
  const { loc } = pragma.source;
  return {
    kind: 'variable',
    name,
    qualifiedName: name,
    loc,
    start: loc,
    end: loc,
    attributes: [],
    type,
    external: true,
    linkage,
  };
}

function readType(args: Arguments, reader: Reader): Type {
  const argument = args.get('type');
  const type = reader.type(argument, 'OBJ-2');
  if (isVoid(type) || bare(type).kind === 'function')
    refuse('OBJ-2', argument.span, `No variable can have the type '${printType(type)}'.`);
  const length = args.optional('length');
  if (!length) return type;
  if (!layoutOf(type, reader.program.unit.target))
    refuse('OBJ-2', argument.span, `'${printType(type)}' has no size, so there can be no array of it.`);
  return { kind: 'array', type, length: reader.positive(length, 'OBJ-2', 'A length') };
}

/** A header may declare it as well, if it agrees. */
function typedVariable(args: Arguments, reader: Reader): Published {
  const argument = args.get('name');
  const name = reader.name(argument);
  const type = readType(args, reader);
  const { unit } = reader.program;
  const known = unit.scope.lookup(name);
  if (!known) {
    if (!isIdentifier(name)) refuse('OBJ-1', argument.span, `'${argument.text}' is not the name of a variable.`);
    return { declaration: variableOf(name, type, reader), undeclared: true };
  }
  if (known.kind !== 'variable') refuse('OBJ-1', argument.span, `'${argument.text}' is not a variable.`);
  if (!compatibleTypes(known.type, type)) {
    const notes = [note(unit.span(known.loc), 'It is declared here.')];
    const message = `'${name}' is declared with type '${printType(known.type)}', not '${printType(type)}'.`;
    refuse('OBJ-2', args.get('type').span, message, { notes });
  }
  const declaration = reachable(known, argument);
  const [array, given] = [bare(known.type), bare(type)];
  const length = given.kind === 'array' ? given.length : undefined;
  if (array.kind !== 'array' || array.length !== undefined || length === undefined) return { declaration };
  return { declaration: { ...declaration, type: { ...array, length } }, undeclared: true };
}
