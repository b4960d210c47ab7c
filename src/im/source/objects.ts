/** The addresses that `scl_object` publishes. The host has a stand-in for each variable, whose address means the real one. */
import type { NamedObject } from '../../database/database';
import { objectId } from '../../wire/hash';
import { askedNames, variablePart } from '../../wire/objects';
import { hex, inNamespaceOf, type Lines, lastName } from '../c/code';
import type { CTypes } from '../c/types';
import { type Side, sourceComment } from './side';

/** Declares a variable that no header does. */
export function declareObject(types: CTypes, { name, type, undeclared }: NamedObject): Lines {
  const storage = undeclared === 'c' ? 'SR_EXTERN_C' : 'extern';
  return undeclared ? inNamespaceOf(name, [`${storage} ${types.declare(type, lastName(name))};`]) : [];
}

/** Defines a macro for a host program, unless its headers have. */
export function defineMacro(types: CTypes, { name, type, macro }: NamedObject): Lines {
  if (!macro) return [];
  const address =
    'address' in macro ? `0x${BigInt(macro.address).toString(16).toUpperCase()}u` : `&${macro.variable}${macro.path}`;
  const pointer = types.isNameable(type) ? types.declare(types.pointerTo(type)) : 'void *';
  return [
    `#ifndef ${name}`,
    `#define ${name} ((${pointer})${'address' in macro ? '(size_t)' : ''}${address})`,
    '#endif',
  ];
}

/** What has the address: the variable, or the part of one that a macro stands for. */
const lvalueOf = (object: NamedObject): string => {
  const part = variablePart(object);
  return part ? part.variable + part.path : object.name;
};

function serveAddresses(side: Side, object: NamedObject): void {
  const lvalue = lvalueOf(object);
  for (const [index, name] of askedNames(side.database, object).entries()) {
    side.controls.push({
      id: `SR_ID(srOP_OBJECT, ${hex(objectId(name))})`,
      lines: [`srPutUnsigned(${side.call}, (srAddress)&${lvalue}${index ? ` + sizeof ${lvalue}[0]` : ''});`],
    });
  }
}

/** The definition of a variable's stand-in. There is none for a type that the host cannot be sure to complete. */
function standIn(side: Side, { name, type: id, undeclared }: NamedObject): Lines | undefined {
  const { types, database } = side;
  const paths = database.objects.flatMap((other) => {
    const part = variablePart(other);
    return part?.variable === name ? part.path : [];
  });
  const [type, bare] = [types.at(id), types.bare(id)];
  if (type.kind === 'array' && type.length === undefined) {
    const length = 1 + Math.max(0, ...paths.map((path) => Number.parseInt(path.slice(1), 10) || 0));
    return [`SR_WEAK ${types.declare(type.type, `${name}[${length}]`)} SR_BLANK;`];
  }
  const definition = `SR_WEAK ${types.declare(id, name)} SR_BLANK;`;
  if (bare.kind === 'basic' && bare.name === 'void') return undefined;
  if ((bare.kind !== 'struct' && bare.kind !== 'union') || bare.body) return [definition];
  if (database.language !== 'c' || !bare.tag || !(undeclared || paths.length > 0)) return undefined;
  // Only a source file of the target's has the members, and only the address matters.
  const completion = `${bare.kind} ${bare.tag} { char ${side.names.prefix}unused; };`;
  if (!side.declarations.includes(completion)) side.declarations.push(completion);
  return [definition];
}

export function addObject(side: Side, object: NamedObject): void {
  side.declarations.push(...declareObject(side.types, object));
  if (side.name === 'target') {
    serveAddresses(side, object);
    return;
  }
  const [id, secondId] = askedNames(side.database, object).map((name) => hex(objectId(name)));
  const definition = object.macro ? [] : standIn(side, object);
  if (!id || !definition) return;
  const lvalue = lvalueOf(object);
  const alias = side.names.global(object.name, 'alias');
  const elements = secondId ? `sizeof ${lvalue}[0], sizeof ${lvalue} / sizeof ${lvalue}[0]` : '0, 1';
  side.served.push([
    sourceComment('The stand-in for', object),
    ...definition,
    `static srAlias ${alias} = {&${lvalue}, ${elements}, ${id}, ${secondId ?? 0}, 0, 0, 0};`,
  ]);
  side.greeting.push(`srResolveAlias(&${side.module}, &${alias});`);
}
